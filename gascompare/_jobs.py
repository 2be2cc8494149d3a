"""How each scheduled job last went. It is kept in files, which work when the database doesn't."""

import json
import logging
import os
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import NamedTuple

from django.conf import settings

from ._error_mail import mail_error
from ._files import replacing

logger = logging.getLogger(__name__)


class Job(NamedTuple):
    name: str
    command: str
    has_stopped_after: timedelta

    @property
    def path(self) -> Path:
        return settings.DATA_DIR / f"job-{self.name}.json"


BACKUP = Job("backup", "backup --into", timedelta(days=2))
MARKET_DATA = Job("fetch_market_data", "fetch_market_data", timedelta(days=4))
COLLECT = Job("collect", "collect", timedelta(days=8))
JOBS = (BACKUP, MARKET_DATA, COLLECT)


class History(NamedTuple):
    succeeded_at: datetime | None = None
    failures_since: int = 0


def history(job: Job) -> History | None:
    """None if the record can't be read."""
    try:
        stored = json.loads(job.path.read_text())
        moment = stored["succeeded_at"]
        succeeded_at = datetime.fromisoformat(moment).astimezone(UTC) if moment else None
        return History(succeeded_at, int(stored["failures_since"]))
    except FileNotFoundError:
        return History()
    except (OSError, ValueError, LookupError, TypeError):
        return None


@contextmanager
def watched(job: Job) -> Iterator[None]:
    try:
        yield
    except Exception as error:
        before = history(job) or History()
        _record(job, History(before.succeeded_at, before.failures_since + 1))
        mail_error(f"{job.name} failed", error, f"The scheduled command `{job.command}` failed.")
        raise
    _record(job, History(datetime.now(UTC)))


def _record(job: Job, latest: History) -> None:
    try:
        with replacing(job.path) as file:
            os.fchmod(file.fileno(), 0o644)  # after a run by root, the service must still read it
            file.write(json.dumps(latest._asdict(), default=datetime.isoformat).encode())
    except OSError as error:
        logger.warning("The outcome of %s was not recorded: %s", job.name, error)
