"""Importing sheets from a table with one row per band."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from tariffs.catalogue.identity import Key, Sheet, key_of
from tariffs.editing import history
from tariffs.editing.differences import differences, title
from tariffs.editing.store import Store
from tariffs.pricing.prices import Band
from tariffs.reading.numbers import write_number
from tariffs.spreadsheets import Cell
from tariffs.validation import Problem, Timelines, check
from tariffs.validation.bands import band_errors
from tariffs.validation.problems import band_label

from . import cells
from .plan import CHANGED, NEW, UNCHANGED, Entry, Importer, Plan
from .table import Report, Row, read_rows

BAND_COLUMNS = {
    "band_from_mwh": cells.number(),
    "band_to_mwh": cells.number(),
    "czk_per_mwh": cells.number(thousands_possible=True),
    "czk_per_month": cells.number(thousands_possible=True),
    "czk_per_m3_capacity": cells.number(),
}
_EDGE_COLUMNS = {"from_mwh": "band_from_mwh", "to_mwh": "band_to_mwh", "bands": "band_from_mwh"}


@dataclass
class Group:
    """The rows of one sheet."""

    first: Row
    band_rows: list[tuple[Band, int, frozenset[str]]] = field(default_factory=list)

    @property
    def is_readable(self) -> bool:
        return not any(failed for _band, _number, failed in self.band_rows)

    @property
    def bands(self) -> tuple[Band, ...]:
        return tuple(band for band, _number, _failed in self.band_rows)

    def add(self, row: Row, report: Report) -> None:
        values, first = row.values, self.first
        for name in values.keys() - BAND_COLUMNS.keys() - row.failed - first.failed:
            if values[name] != first.values[name] and not _same_name(name, row, first):
                message = _("It differs from row %(row)s, which belongs to the same prices.")
                report.add(row.number, name, message % {"row": first.number})
        failed = row.failed
        if "band_to_mwh" in failed:
            # Otherwise the unread edge would pass for "no limit", and report false overlaps.
            values, failed = values | {"band_from_mwh": None}, failed | {"band_from_mwh"}
        self.band_rows.append((Band(*(values[name] for name in BAND_COLUMNS)), row.number, failed))

    def report(self, problem: Problem, report: Report) -> None:
        column = _EDGE_COLUMNS.get(problem.field, problem.field)
        number, message = self.first.number, problem.message
        if problem.band is not None:
            band, number, failed = self.band_rows[problem.band]
            if column in failed:
                return
            if band.from_mwh is not None:
                message = f"{capfirst(band_label((band,), 0))}: {message}"
        report.add(number, column, message, is_warning=problem.is_warning)


def _same_name(column: str, row: Row, other: Row) -> bool:
    is_name = column in ("supplier", "product")
    return is_name and row.values[column].casefold() == other.values[column].casefold()


class SheetImporter(Importer):
    store: Store
    key_columns: tuple[str, ...]

    def sheet(self, values: dict[str, Any], bands: tuple[Band, ...]) -> Any:
        raise NotImplementedError

    def over(self, old: Any, new: Any) -> Any:
        """`new`, with what `old` has that the file's columns can't hold."""
        raise NotImplementedError

    def cells_of(self, sheet: Any) -> dict[str, Cell]:
        raise NotImplementedError

    def key_after_renaming(self, stored: dict[Key, tuple[int, Any]]) -> Callable[[Any], Key]:
        """Finds the stored key of a sheet that the file still has under an old name."""
        return key_of

    def doubts_about_new(self, sheet: Any) -> list[Problem]:
        return []

    def read(self, content: bytes, report: Report) -> list[Group]:
        groups: dict[tuple[Any, ...], Group] = {}
        for row in read_rows(content, self.columns(), report):
            parts = (row.values[name] for name in self.key_columns)
            key = tuple(part.casefold() if isinstance(part, str) else part for part in parts)
            if key not in groups:
                groups[key] = Group(row)
            groups[key].add(row, report)
        for group in groups.values():
            group.band_rows.sort(key=lambda entry: entry[0].from_mwh or 0)
        return list(groups.values())

    def plan(self, read: list[Group], report: Report) -> Plan:
        stored = {key_of(sheet): (pk, sheet) for pk, sheet in self.store.published().items()}
        renamed = self.key_after_renaming(stored)
        planned = []
        for group in read:
            if group.is_readable:
                sheet = self.sheet(group.first.values, group.bands)
                key = key_of(sheet)
                pk, old = stored.pop(key if key in stored else renamed(sheet), (None, None))
                planned.append((group, pk, old, self.over(old, sheet) if old else sheet))
            elif not group.first.failed & set(self.key_columns):
                for problem in band_errors(group.bands):
                    group.report(problem, report)
        timelines = Timelines([*(s for _pk, s in stored.values()), *(s for *_rest, s in planned)])
        entries = []
        for group, pk, old, sheet in planned:
            if sheet == old:
                entries.append(Entry(UNCHANGED, title(sheet), sheet, pk))
                continue
            problems = check(sheet, timelines, old) + ([] if old else self.doubts_about_new(sheet))
            if all(problem.is_warning for problem in problems):
                changes = differences(old, sheet) if old else []
                entries.append(Entry(CHANGED if old else NEW, title(sheet), sheet, pk, changes))
            for problem in problems:
                group.report(problem, report)
        return Plan(entries, report)

    def write_batch(self, entries: list[Entry], file_name: str, user: Any) -> None:
        pks = self.store.write([(entry.pk, entry.value) for entry in entries])
        origin = _("Imported from %(file)s.") % {"file": file_name}
        comments = [f"{origin} {'; '.join(entry.changes)}".strip() for entry in entries]
        history.record(self.store, dict(zip(pks, comments, strict=True)), user)

    def export(self) -> Iterator[list[Cell]]:
        columns = list(self.columns())
        yield [*columns]
        for sheet in self.store.published().values():
            yield from self._rows(sheet, columns)

    def _rows(self, sheet: Sheet, columns: list[str]) -> Iterator[list[Cell]]:
        shared = self.cells_of(sheet)
        for band in sheet.bands:
            prices = (_unambiguous(band.czk_per_mwh), _unambiguous(band.czk_per_month))
            own = (band.from_mwh, band.to_mwh, *prices, band.czk_per_m3_capacity)
            values = shared | dict(zip(BAND_COLUMNS, own, strict=True))
            yield [values[name] for name in columns]


def _unambiguous(price: Decimal | None) -> Decimal | None:
    return None if price is None else Decimal(write_number(price))
