"""What an import would do, and the interface that the commands and the admin share."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from tariffs.editing import undo
from tariffs.models import ImportRecord
from tariffs.spreadsheets import Cell

from .table import Readers, Report

NEW, CHANGED, UNCHANGED = "new", "changed", "unchanged"
ENDED, CHECKED = "ended", "checked"
STATUS_NAMES = {
    ENDED: gettext_lazy("ended"),
    CHANGED: gettext_lazy("changed"),
    NEW: gettext_lazy("new"),
    CHECKED: gettext_lazy("only checked"),
}
BATCH = 500


@dataclass(frozen=True, slots=True)
class Entry:
    status: str
    title: str
    value: Any
    pk: int | None = None
    changes: list[str] = field(default_factory=list)
    withdraw: bool = False

    @property
    def status_name(self) -> str:
        return str(STATUS_NAMES.get(self.status, self.status))


@dataclass(frozen=True)
class Plan:
    entries: list[Entry]
    report: Report
    alarm: str = ""  # a warning that stops the command too, unless it is forced
    highlights: list[str] = field(default_factory=list)

    @property
    def errors(self) -> list[str]:
        return _by_row(self.report.errors)

    @property
    def warnings(self) -> list[str]:
        return [self.alarm] * bool(self.alarm) + _by_row(self.report.warnings)

    @property
    def to_write(self) -> list[Entry]:
        return [entry for entry in self.entries if entry.status != UNCHANGED]

    @property
    def listed(self) -> list[Entry]:
        """What a preview shows, in order."""
        return self.to_write

    @property
    def counts(self) -> Counter[str]:
        return Counter(entry.status for entry in self.entries)

    @property
    def summary(self) -> str:
        counts = self.counts
        numbers = {status: counts[status] for status in (NEW, CHANGED, UNCHANGED)}
        return _("New: %(new)s, changed: %(changed)s, unchanged: %(unchanged)s.") % numbers


def counts_in_words(counts: dict[str, int]) -> str:
    return ", ".join(
        f"{name}: {counts[key]}" for key, name in STATUS_NAMES.items() if counts.get(key)
    )


def _by_row(messages: list[tuple[int, str]]) -> list[str]:
    return [text for _row, text in sorted(messages, key=lambda message: message[0])]


class Importer:
    """Reading is slow and needs no lock. Planning and writing share one locked transaction."""

    kind: str
    optional: tuple[str, ...] = ()  # columns that a file may leave out
    market_on: date | None = None
    record: ImportRecord | None = None  # of the last write

    def columns(self) -> Readers:
        raise NotImplementedError

    def read(self, content: bytes, report: Report) -> Any:
        raise NotImplementedError

    def plan(self, read: Any, report: Report) -> Plan:
        raise NotImplementedError

    def write_batch(self, entries: list[Entry], file_name: str, user: Any) -> list[int] | None:
        """Returns the primary keys of the rows written."""
        raise NotImplementedError

    def export(self, only: QuerySet[Any] | None = None) -> Iterator[list[Cell]]:
        """The header, then the rows that import as what is published now."""
        raise NotImplementedError

    def write(self, plan: Plan, file_name: str, user: Any = None) -> Iterator[tuple[int, int]]:
        """Yields how many entries are written, and out of how many."""
        entries = plan.to_write
        if not entries:
            return
        record = self.record = ImportRecord.objects.create(
            kind=self.kind, name=file_name, user=user, market_on=self.market_on, counts=plan.counts
        )
        with undo.recording_names(record):
            for start in range(0, len(entries), BATCH):
                batch = entries[start : start + BATCH]
                with undo.recording_rows(record, [e.pk for e in batch if e.pk]) as written:
                    written += self.write_batch(batch, file_name, user) or []
                yield start + len(batch), len(entries)
