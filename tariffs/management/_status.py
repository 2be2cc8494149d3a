"""What the `status` command finds."""

from collections.abc import Iterator
from datetime import date, datetime
from typing import Literal, NamedTuple

from django.urls import reverse
from django.utils import timezone

from gascompare import _jobs
from tariffs._collecting import overview
from tariffs.admin import attention
from tariffs.admin.filters import LONG_UNCHECKED
from tariffs.catalogue.cache import recent_catalogue
from tariffs.presentation._tariff_gaps import endings
from tariffs.pricing.catalogue import Catalogue

_KEEPS_FAILING_FROM = 2


class Observation(NamedTuple):
    level: Literal["Problem", "Note", "OK"]
    text: str

    def __str__(self) -> str:
        return f"{self.level}: {self.text}"


def about_prices(today: date) -> Iterator[Observation]:
    catalogue = recent_catalogue()
    yield _about_age(catalogue, today)
    ending = {message for area in catalogue.areas for message in endings(catalogue, area, today)}
    spot_url = reverse("admin:tariffs_spotassumption_changelist")
    for message, url in attention.tasks(catalogue, today):
        # Drafts, ending offers and missing bands are staff's work, but make no bill wrong.
        yield Observation("Problem" if message in ending or url == spot_url else "Note", message)
    for label, count in overview.waiting_counts().items():
        yield Observation("Note", f"Waiting in the inbox: {label}: {count}.")


def _about_age(catalogue: Catalogue, today: date) -> Observation:
    health = attention.market_health(catalogue, today)
    if not health["lists"]:
        return Observation("Problem", "No price list is on offer.")
    return Observation(
        "Problem" if health["stale"] else "OK",
        f"Price lists on offer not checked for over {LONG_UNCHECKED.days} days: "
        f"{health['stale']} of {health['lists']}.",
    )


def about_job(job: _jobs.Job, now: datetime) -> Observation:
    name, history = f"`{job.command}`", _jobs.history(job)
    if history is None:
        return Observation("Problem", f"Nothing is known of {name}: {job.path} can't be read.")
    succeeded_at, failures = history
    if succeeded_at is None:
        past = f"has never succeeded. Failed runs: {failures}" if failures else "has never run"
        return Observation("Problem", f"{name} {past}.")
    last = f"last succeeded on {timezone.localtime(succeeded_at):%Y-%m-%d at %H:%M}"
    if failures >= _KEEPS_FAILING_FROM:
        return Observation("Problem", f"{name} has failed {failures} times in a row. It {last}.")
    if now - succeeded_at > job.has_stopped_after:
        return Observation("Problem", f"{name} has stopped. It {last}.")
    if failures:
        return Observation("Note", f"{name} failed on its latest run. It {last}.")
    return Observation("OK", f"{name} {last}.")
