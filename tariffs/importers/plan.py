"""What an import would do, and the interface that the commands and the admin share."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from django.utils.translation import gettext as _

from tariffs.spreadsheets import Cell

from .table import Readers, Report

NEW, CHANGED, UNCHANGED = "new", "changed", "unchanged"
BATCH = 500


@dataclass(frozen=True, slots=True)
class Entry:
    status: str
    title: str
    value: Any
    pk: int | None = None
    changes: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Plan:
    entries: list[Entry]
    report: Report

    @property
    def errors(self) -> list[str]:
        return _by_row(self.report.errors)

    @property
    def warnings(self) -> list[str]:
        return _by_row(self.report.warnings)

    @property
    def to_write(self) -> list[Entry]:
        return [entry for entry in self.entries if entry.status != UNCHANGED]

    @property
    def summary(self) -> str:
        counts = Counter(entry.status for entry in self.entries)
        numbers = {status: counts[status] for status in (NEW, CHANGED, UNCHANGED)}
        return _("New: %(new)s, changed: %(changed)s, unchanged: %(unchanged)s.") % numbers


def _by_row(messages: list[tuple[int, str]]) -> list[str]:
    return [text for _row, text in sorted(messages, key=lambda message: message[0])]


class Importer:
    """Reading is slow and needs no lock. Planning and writing share one locked transaction."""

    kind: str

    def columns(self) -> Readers:
        raise NotImplementedError

    def read(self, content: bytes, report: Report) -> Any:
        raise NotImplementedError

    def plan(self, read: Any, report: Report) -> Plan:
        raise NotImplementedError

    def write_batch(self, entries: list[Entry], file_name: str, user: Any) -> None:
        raise NotImplementedError

    def export(self) -> Iterator[list[Cell]]:
        """The header, then the rows that import as what is published now."""
        raise NotImplementedError

    def write(self, plan: Plan, file_name: str, user: Any = None) -> Iterator[tuple[int, int]]:
        """Yields how many entries are written, and out of how many."""
        entries = plan.to_write
        for start in range(0, len(entries), BATCH):
            self.write_batch(entries[start : start + BATCH], file_name, user)
            yield min(start + BATCH, len(entries)), len(entries)
