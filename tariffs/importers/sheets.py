"""Importing sheets from a table with one row per band."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from decimal import Decimal
from functools import cached_property
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from tariffs.catalogue.identity import Key, Sheet, key_of, steps_of
from tariffs.catalogue.load import read_taxes
from tariffs.editing import history
from tariffs.editing.differences import AreaNames, area_names, differences, title
from tariffs.editing.store import Store
from tariffs.models import Status
from tariffs.pricing.prices import Band, Tax
from tariffs.reading.numbers import write_number
from tariffs.spreadsheets import Cell
from tariffs.validation import Problem, Timelines, check
from tariffs.validation.bands import band_errors

from .groups import BAND_COLUMNS as BAND_COLUMNS
from .groups import STEP_COLUMN as STEP_COLUMN
from .groups import Group as Group
from .groups import groups_of
from .plan import CHANGED, NEW, UNCHANGED, Entry, Importer, Plan
from .table import FileRow, Report, read_rows


class SheetImporter(Importer):
    store: Store
    key_columns: tuple[str, ...]
    about_overlaps: Any = ""  # advice that leads the errors if there are any
    about_corrections: Any = ""  # and advice if prices change for days already past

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

    def rows(self, content: bytes, report: Report) -> Iterator[FileRow]:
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
        return groups_of(self.rows(content, report), self.key_columns, report)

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
        published = self.store.published()
        stored = {key_of(sheet): (pk, sheet) for pk, sheet in published.items()}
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
        entries = self._reviewed(entries, planned, published, report)
        return Plan(entries, report, highlights=self._about_corrections(planned))

    def _reviewed(
        self, entries: list[Entry], planned: list[Any], published: dict[int, Any], report: Report
    ) -> list[Entry]:
        """A last look at the whole plan, for the warnings that only one kind of sheet has."""
        return entries

    def _about_corrections(self, planned: list[Any]) -> list[str]:
        today = timezone.localdate()
        count = sum(
            old.valid_from < today and (old.bands, steps_of(old)) != (new.bands, steps_of(new))
            for _group, _pk, old, new in planned
            if old
        )
        if not count or not self.about_corrections:
            return []
        return [self.about_corrections % {"count": count}]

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
            band_values = (band.from_mwh, band.to_mwh, *prices, band.czk_per_m3_capacity)
            values = shared | dict(zip(BAND_COLUMNS, band_values, strict=True)) | {STEP_COLUMN: day}
            yield [values[name] for name in columns]


def _unambiguous(price: Decimal | None) -> Decimal | None:
    return None if price is None else Decimal(write_number(price))
