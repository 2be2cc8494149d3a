"""A folder of backups, each named after the moment it was made."""

import re
import time
from datetime import UTC, datetime
from pathlib import Path

from ._files import DRAFT_PREFIX
from .backups import _applied_migrations, _is_backup, write_backup

# In UTC, so that the names sort by age when the clocks go back.
_NAME = "gascompare-%Y-%m-%dT%H%M%SZ.gz"
_NAME_PATTERN = re.compile(r"gascompare-\d{4}-\d\d-\d\dT\d{6}Z\.gz", re.ASCII)
_DRAFT_IS_ABANDONED_AFTER_SECONDS = 24 * 3600


def write_dated(folder: Path) -> tuple[Path, int]:
    """The new file, and its number of rows."""
    _applied_migrations()  # an empty database must not leave even a folder
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    path = folder / datetime.now(UTC).strftime(_NAME)
    return path, write_backup(path)


def remove_older(newest: Path, keep: int) -> list[Path]:
    """Leaves `keep` backups, counting `newest`, and whatever `write_dated` did not write."""
    files = [path for path in newest.parent.iterdir() if path.is_file() and not path.is_symlink()]
    dated = (path for path in files if _NAME_PATTERN.fullmatch(path.name))
    older = sorted((path for path in dated if path < newest and _is_backup(path)), reverse=True)
    removed = older[keep - 1 :] + list(filter(_is_abandoned_draft, files))
    for path in removed:
        path.unlink(missing_ok=True)
    return removed


def _is_abandoned_draft(path: Path) -> bool:
    """A killed run leaves one."""
    oldest = time.time() - _DRAFT_IS_ABANDONED_AFTER_SECONDS
    return path.name.startswith(DRAFT_PREFIX) and path.stat().st_mtime < oldest
