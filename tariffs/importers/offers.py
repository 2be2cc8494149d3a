"""Supplier price lists, in and out."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import Any

from tariffs.catalogue.identity import Key, key_of, slug_for
from tariffs.catalogue.load import read_areas
from tariffs.editing.store import PRICE_LISTS
from tariffs.models.offers import Caveat, OpenTo, Pricing, Supplier
from tariffs.pricing.prices import BUSINESS, CATEGORIES, HOUSEHOLD, NO_TEXT, Area, Band, PriceList
from tariffs.spreadsheets import Cell
from tariffs.validation import Problem
from tariffs.validation.names import KnownSuppliers

from . import cells
from .sheets import BAND_COLUMNS, SheetImporter
from .table import Readers

MOST_NAMES_COMPARED = 200  # fuzzy matching is slow, and the market has about fifty suppliers
CATEGORY_NAMES = {
    **dict.fromkeys((HOUSEHOLD, "domácnost", "domácnosti"), HOUSEHOLD),
    **dict.fromkeys(
        (BUSINESS, "small business", "maloodběr", "maloodběratel", "maloodběratelé"), BUSINESS
    ),
}


class OfferImporter(SheetImporter):
    kind = "offers"
    store = PRICE_LISTS
    key_columns = ("supplier", "product", "areas", "categories", "valid_from")

    def __init__(self) -> None:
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
        }

    def sheet(self, values: dict[str, Any], bands: tuple[Band, ...]) -> PriceList:
        own = {name: value for name, value in values.items() if name not in BAND_COLUMNS}
        return PriceList(id="", bands=bands, **own)

    def over(self, old: PriceList, new: PriceList) -> PriceList:
        kept = ("id", "supplier", "product", "note", "note_above_mwh")
        # The source in words vouches for the old prices only.
        source = old.source if old.bands == new.bands else NO_TEXT
        return replace(new, source=source, **{name: getattr(old, name) for name in kept})

    def key_after_renaming(self, stored: dict[Key, tuple[int, Any]]) -> Callable[[Any], Key]:
        # An id is made from the first names, and outlives them.
        keys = {sheet.id: key for key, (_pk, sheet) in stored.items()}

        def find(sheet: PriceList) -> Key:
            key = keys.get(slug_for(sheet), ())
            return key if key[2:] == key_of(sheet)[2:] else ()

        return find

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
        }
