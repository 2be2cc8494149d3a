"""Importing sheets from a table with one row per band."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any

from django.db.models import QuerySet
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from tariffs.catalogue.identity import Key, Sheet, key_of, steps_of
from tariffs.catalogue.load import read_taxes
from tariffs.catalogue.sheets import in_steps
from tariffs.editing import history
from tariffs.editing.differences import AreaNames, area_names, differences, title
from tariffs.editing.store import Store
from tariffs.models import Status
from tariffs.pricing.prices import Band, Step, Tax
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
STEP_COLUMN = "step_from"
_EDGE_COLUMNS = {"from_mwh": "band_from_mwh", "to_mwh": "band_to_mwh", "bands": "band_from_mwh"}


@dataclass
class Group:
    """The rows of one sheet."""

    first: Row
    band_rows: list[tuple[Band, int, frozenset[str]]] = field(default_factory=list)
    step_rows: list[tuple[date, Band, frozenset[str]]] = field(default_factory=list)

    @property
    def is_readable(self) -> bool:
        return not any(failed for *_values, failed in self.band_rows + self.step_rows)

    @property
    def bands(self) -> tuple[Band, ...]:
        return tuple(band for band, _number, _failed in self.band_rows)

    @property
    def steps(self) -> tuple[Step, ...]:
        rows = sorted(self.step_rows, key=lambda row: row[1].from_mwh or 0)
        return in_steps((day, band) for day, band, _failed in rows)[1]

    def add(self, row: Row, report: Report) -> None:
        values, first = row.values, self.first
        for name in values.keys() - BAND_COLUMNS.keys() - {STEP_COLUMN} - row.failed - first.failed:
            if values[name] != first.values[name] and not _same_name(name, row, first):
                message = _("It differs from row %(row)s, which belongs to the same prices.")
                report.add(row.number, name, message % {"row": first.number})
        failed = row.failed
        if "band_to_mwh" in failed:
            # Otherwise the unread edge would pass for "no limit", and report false overlaps.
            values, failed = values | {"band_from_mwh": None}, failed | {"band_from_mwh"}
        prices: list[Any] = [values.get(name) for name in BAND_COLUMNS]
        if values.get(STEP_COLUMN) or STEP_COLUMN in failed:
            self.step_rows.append((values[STEP_COLUMN], Band(*prices), failed))
        else:
            self.band_rows.append((Band(*prices), row.number, failed))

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
    about_overlaps: Any = ""  # advice that leads the errors if there are any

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

    def as_new(self, sheet: Any) -> Any:
        """A sheet that is not stored yet, as it will be."""
        return sheet

    def rows(self, content: bytes, report: Report) -> Iterator[Row]:
        return read_rows(content, self.columns(), report, self.optional)

    @cached_property
    def area_names(self) -> AreaNames:
        return area_names()

    @cached_property
    def taxes(self) -> tuple[Tax, ...]:
        return read_taxes()

    def entry(self, status: str, sheet: Sheet, pk: int | None, old: Sheet | None = None) -> Entry:
        changes = differences(old, sheet, self.area_names) if old else []
        return Entry(status, title(sheet, self.area_names), sheet, pk, changes)

    def read(self, content: bytes, report: Report) -> list[Group]:
        groups: dict[tuple[Any, ...], Group] = {}
        for row in self.rows(content, report):
            parts = (row.values[name] for name in self.key_columns)
            key = tuple(part.casefold() if isinstance(part, str) else part for part in parts)
            if key not in groups:
                groups[key] = Group(row)
            groups[key].add(row, report)
        for group in groups.values():
            group.band_rows.sort(key=lambda entry: entry[0].from_mwh or 0)
        return list(groups.values())

    def readable(self, read: list[Group], report: Report) -> Iterator[tuple[Group, Any]]:
        """The sheets whose cells could all be read. The others' bands are still checked."""
        for group in read:
            if group.is_readable:
                sheet = self.sheet(group.first.values, group.bands)
                yield group, replace(sheet, steps=group.steps) if group.step_rows else sheet
            elif not group.first.failed & set(self.key_columns):
                for problem in band_errors(group.bands):
                    group.report(problem, report)

    def plan(self, read: list[Group], report: Report) -> Plan:
        stored = {key_of(sheet): (pk, sheet) for pk, sheet in self.store.published().items()}
        renamed = self.key_after_renaming(stored)
        planned = []
        for group, sheet in self.readable(read, report):
            key = key_of(sheet)
            pk, old = stored.pop(key if key in stored else renamed(sheet), (None, None))
            planned.append((group, pk, old, self.over(old, sheet) if old else self.as_new(sheet)))
        timelines = Timelines([*(s for _pk, s in stored.values()), *(s for *_rest, s in planned)])
        entries, overlaps = [], False
        for group, pk, old, sheet in planned:
            if sheet == old:
                entries.append(self.entry(UNCHANGED, sheet, pk))
                continue
            problems = check(sheet, timelines, old, taxes=self.taxes) + (
                [] if old else self.doubts_about_new(sheet)
            )
            if all(problem.is_warning for problem in problems):
                entries.append(self.entry(CHANGED if old else NEW, sheet, pk, old))
            for problem in problems:
                group.report(problem, report)
                overlaps |= problem.code == "overlap"
        if overlaps and self.about_overlaps:
            report.add_for_file(str(self.about_overlaps))
        return Plan(entries, report)

    def write_batch(self, entries: list[Entry], file_name: str, user: Any) -> list[int]:
        pks = self.store.write([(entry.pk, entry.value) for entry in entries])
        if withdrawn := [entry.pk for entry in entries if entry.withdraw]:
            self.store.model.objects.filter(pk__in=withdrawn).update(status=Status.WITHDRAWN)
        origin = _("Imported from %(file)s.") % {"file": file_name}
        comments = [f"{origin} {'; '.join(entry.changes)}".strip() for entry in entries]
        history.record(self.store, dict(zip(pks, comments, strict=True)), user)
        return pks

    def exported_columns(self, sheets: list[Any]) -> list[str]:
        return list(self.columns())

    def export(self, only: QuerySet[Any] | None = None) -> Iterator[list[Cell]]:
        rows = self.store.model.objects.published()
        sheets = self.store.read(rows if only is None else rows.filter(pk__in=only.values("pk")))
        columns = self.exported_columns(list(sheets.values()))
        yield [*columns]
        for sheet in sheets.values():
            yield from self._rows(sheet, columns)

    def _rows(self, sheet: Sheet, columns: list[str]) -> Iterator[list[Cell]]:
        shared = self.cells_of(sheet)
        later = [(step.valid_from, band) for step in steps_of(sheet) for band in step.bands]
        for day, band in [(None, band) for band in sheet.bands] + later:
            prices = (_unambiguous(band.czk_per_mwh), _unambiguous(band.czk_per_month))
            own = (band.from_mwh, band.to_mwh, *prices, band.czk_per_m3_capacity)
            values = shared | dict(zip(BAND_COLUMNS, own, strict=True)) | {STEP_COLUMN: day}
            yield [values[name] for name in columns]


def _unambiguous(price: Decimal | None) -> Decimal | None:
    return None if price is None else Decimal(write_number(price))
