"""A table's rows, gathered into the sheets that they belong to."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from itertools import pairwise
from typing import Any

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from tariffs.catalogue.sheets import in_steps
from tariffs.pricing.prices import Band, Step
from tariffs.validation import Problem
from tariffs.validation.problems import band_label

from . import cells
from .table import FileRow, Report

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

    first: FileRow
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

    def add(self, row: FileRow, report: Report) -> None:
        values, first = row.values, self.first
        for name in values.keys() - BAND_COLUMNS.keys() - {STEP_COLUMN} - row.failed - first.failed:
            if values[name] != first.values[name] and not _same_name(name, row, first):
                report.add(row.number, name, _differs_from(first))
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


def _same_name(column: str, row: FileRow, other: FileRow) -> bool:
    is_name = column in ("supplier", "product")
    return is_name and row.values[column].casefold() == other.values[column].casefold()


def groups_of(rows: Iterable[FileRow], key_columns: tuple[str, ...], report: Report) -> list[Group]:
    groups: dict[tuple[Any, ...], Group] = {}
    order = []
    for row in rows:
        parts = (row.values[name] for name in key_columns)
        key = tuple(part.casefold() if isinstance(part, str) else part for part in parts)
        if key not in groups:
            groups[key] = Group(row)
        groups[key].add(row, report)
        order.append(key)
    for group in groups.values():
        group.band_rows.sort(key=lambda entry: entry[0].from_mwh or 0)
    for keys in pairwise(order):
        differing = [name for name, a, b in zip(key_columns, *keys, strict=True) if a != b]
        if len(differing) == 1 and all(key in groups for key in keys):
            whole, stray = sorted(keys, key=lambda group_key: -len(groups[group_key].band_rows))
            if _fills_in(groups[whole], groups[stray]):
                _take_in(groups[whole], groups.pop(stray), differing[0], report)
    return list(groups.values())


def _fills_in(whole: Group, stray: Group) -> bool:
    """Neighbours whose bands don't overlap are one list, with a slip in some rows."""
    if not (whole.is_readable and stray.is_readable and stray.bands):
        return False
    bands = whole.bands + stray.bands
    if any(band.from_mwh is None for band in bands):
        return False
    pairs = pairwise(sorted(bands, key=lambda band: band.from_mwh))
    return all(a.to_mwh is not None and a.to_mwh <= b.from_mwh for a, b in pairs)


def _take_in(whole: Group, stray: Group, column: str, report: Report) -> None:
    report.add(stray.first.number, column, _differs_from(whole.first))
    whole.band_rows = sorted(whole.band_rows + stray.band_rows, key=lambda row: row[0].from_mwh)


def _differs_from(row: FileRow) -> str:
    return _("It differs from row %(row)s, which belongs to the same prices.") % {"row": row.number}
