"""Supplier price lists, in and out."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from tariffs.catalogue.identity import Key, key_of
from tariffs.catalogue.load import read_areas
from tariffs.catalogue.renames import Renames
from tariffs.editing.store import PRICE_LISTS
from tariffs.models.offers import Caveat, OpenTo, Pricing, Supplier
from tariffs.pricing.prices import BUSINESS, CATEGORIES, HOUSEHOLD, Area, Band, PriceList, Text
from tariffs.spreadsheets import Cell
from tariffs.validation import Problem
from tariffs.validation.names import KnownSuppliers

from . import cells
from ._comebacks import with_comebacks_marked
from ._leftovers import CAVEAT_DATES, Succession, warn_of_caveat_dates
from .plan import NEW, Entry, Plan
from .sheets import BAND_COLUMNS, STEP_COLUMN, Group, SheetImporter
from .table import FileRow, Readers, Report

MOST_NAMES_COMPARED = 200  # fuzzy matching is slow, and the market has about fifty suppliers
CATEGORY_NAMES = {
    **dict.fromkeys((HOUSEHOLD, "domácnost", "domácnosti"), HOUSEHOLD),
    **dict.fromkeys(
        (BUSINESS, "small business", "maloodběr", "maloodběratel", "maloodběratelé"), BUSINESS
    ),
}
_TERMS = ("pricing", "fixation_months", "contract_months", "open_to")
_CONDITIONS = ("bonus_condition", "bonus_condition_cs")
# An export has these only if one of its lists needs them.
_RARE_COLUMNS = (STEP_COLUMN, "fixed_until", "contract_until", "bonus_czk", *_CONDITIONS)
# What a list keeps through an import, because no file can hold it.
_NO_COLUMN = ("id", "supplier", "product", "source", "note", "note_above_mwh", "known_from")


class OfferImporter(SheetImporter):
    kind = "offers"
    store = PRICE_LISTS
    key_columns = ("supplier", "product", "areas", "categories", "valid_from")
    optional: tuple[str, ...] = (
        *_TERMS,
        *("valid_to", "checked_on", "czk_per_m3_capacity", "ztp_discount_czk_per_mwh"),
        *("reference", "caveats", "source_url", *_RARE_COLUMNS, *CAVEAT_DATES),
    )
    about_overlaps = gettext_lazy(
        "Some lists overlap published ones. If the file holds what is on offer now, import it as "
        "the whole market (in a command: --market-on DATE), which ends the old lists for you."
    )
    about_corrections = gettext_lazy(
        "Lists whose prices are corrected back to their first day, in shared links too: %(count)s. "
        "If the supplier has changed its prices, import the file as the whole market instead "
        "(in a command: --market-on DATE)."
    )

    def __init__(self) -> None:
        self.absent: frozenset[str] = frozenset()
        self._today = timezone.localdate()
        self._renames = Renames(())
        self._compared: set[str] = set()

    @cached_property
    def _suppliers(self) -> KnownSuppliers:
        return KnownSuppliers(Supplier.objects.values_list("name", flat=True))

    @cached_property
    def areas(self) -> tuple[Area, ...]:
        return read_areas()

    def columns(self) -> Readers:
        return {
            "supplier": cells.required(cells.text),
            "product": cells.required(cells.text),
            "areas": cells.areas(self.areas),
            "categories": cells.named_codes(CATEGORY_NAMES),
            "valid_from": cells.required(cells.day),
            "valid_to": cells.day,
            "checked_on": cells.required(cells.day),
            "pricing": cells.code(Pricing.values),
            "fixation_months": cells.required(cells.whole_number),
            "contract_months": cells.whole_number,
            "open_to": cells.code(OpenTo.values),
            **BAND_COLUMNS,
            "ztp_discount_czk_per_mwh": cells.number(),
            "reference": cells.flag,
            "caveats": cells.code_list(Caveat.values),
            "source_url": cells.text,
            **dict.fromkeys((STEP_COLUMN, "fixed_until", "contract_until"), cells.day),
            "bonus_czk": cells.number(thousands_possible=True),
            **dict.fromkeys(_CONDITIONS, cells.text),
            **dict.fromkeys(CAVEAT_DATES, cells.day),
        }

    def rows(self, content: bytes, report: Report) -> Iterator[FileRow]:
        for row in super().rows(content, report):
            self.absent = frozenset(self.optional) - row.values.keys()
            yield row

    def sheet(self, values: dict[str, Any], bands: tuple[Band, ...]) -> PriceList:
        fields = {
            name: value
            for name, value in values.items()
            if name not in (*BAND_COLUMNS, STEP_COLUMN)
        }
        fields["bonus_condition"] = Text(*(fields.pop(name, "") for name in _CONDITIONS))
        return PriceList(
            id="", bands=bands, **{"valid_to": None, "checked_on": self._today} | fields
        )

    def completed(self, old: PriceList, new: PriceList) -> PriceList:
        """Where the file has no column, the old list's value holds."""
        kept = {name: getattr(old, name) for name in self.absent if hasattr(old, name)}
        if "czk_per_m3_capacity" in self.absent:
            capacity = {band.from_mwh: band.czk_per_m3_capacity for band in old.bands}
            kept["bands"] = tuple(
                replace(band, czk_per_m3_capacity=capacity.get(band.from_mwh)) for band in new.bands
            )
        for months, day in (
            ("fixation_months", "fixed_until"),
            ("contract_months", "contract_until"),
        ):
            if getattr(new, months) or getattr(new, day):  # the file's term takes the other's place
                kept = {name: value for name, value in kept.items() if name not in (months, day)}
        if not self.absent >= set(_CONDITIONS) or (
            "bonus_czk" not in self.absent and not new.bonus_czk
        ):
            kept.pop("bonus_condition", None)
        new = replace(new, **kept)
        running = old.since(new.valid_from) if STEP_COLUMN in self.absent and old.steps else None
        return replace(new, steps=running.steps) if running and running.bands == new.bands else new

    def over(self, old: PriceList, new: PriceList) -> PriceList:
        new = self.completed(old, new)
        discontinued = old.discontinued and new.valid_to == old.valid_to
        return replace(new, discontinued=discontinued, **{n: getattr(old, n) for n in _NO_COLUMN})

    def key_after_renaming(self, stored: dict[Key, tuple[int, Any]]) -> Callable[[Any], Key]:
        self._renames = Renames(sheet for _pk, sheet in stored.values())
        return lambda sheet: key_of(self.as_new(sheet))

    def as_new(self, sheet: PriceList) -> PriceList:
        return self._renames.applied(sheet)

    def plan(self, read: list[Group], report: Report) -> Plan:
        plan = super().plan(read, report)
        self.warn_of_assumed_terms([e.value for e in plan.entries if e.status == NEW], report)
        return plan

    def _reviewed(
        self, entries: list[Entry], planned: list[Any], published: dict[int, Any], report: Report
    ) -> list[Entry]:
        successions = (Succession(group.first.number, old, new) for group, _pk, old, new in planned)
        warn_of_caveat_dates(successions, report)
        return with_comebacks_marked(entries, published.values(), report)

    def warn_of_assumed_terms(self, new: list[PriceList], report: Report) -> None:
        if new and (absent := [name for name in _TERMS if name in self.absent]):
            message = _(
                "The file has no column %(columns)s. So a new product such as %(name)s counts as "
                "a stated price for everyone, with no fixation and no commitment, unless another "
                "column says otherwise."
            )
            facts = {"columns": ", ".join(absent), "name": new[0].name}
            report.add_for_file(message % facts, is_warning=True)

    def doubts_about_new(self, sheet: PriceList) -> list[Problem]:
        if sheet.supplier in self._compared or len(self._compared) >= MOST_NAMES_COMPARED:
            return []
        self._compared.add(sheet.supplier)
        return self._suppliers.lookalikes(sheet.supplier)

    def cells_of(self, sheet: PriceList) -> dict[str, Cell]:
        return {name: getattr(sheet, name, None) for name in PriceList.__slots__} | {
            "areas": " ".join(area.code for area in self.areas if area.code in sheet.areas),
            "categories": " ".join(code for code in CATEGORIES if code in sheet.categories),
            "reference": "yes" if sheet.reference else "no",
            "caveats": " ".join(sheet.caveats),
            **dict(zip(_CONDITIONS, sheet.bonus_condition, strict=True)),
        }

    def exported_columns(self, sheets: list[PriceList]) -> list[str]:
        needed = any(s.steps or s.fixed_until or s.contract_until or s.bonus_czk for s in sheets)
        dated = any(getattr(sheet, name) for sheet in sheets for name in CAVEAT_DATES)
        left_out = [*(() if needed else _RARE_COLUMNS), *(() if dated else CAVEAT_DATES)]
        return [name for name in self.columns() if name not in left_out]
