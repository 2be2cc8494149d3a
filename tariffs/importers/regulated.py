"""Regulated tariffs, in and out."""

from dataclasses import replace
from typing import Any

from tariffs.catalogue.load import read_areas
from tariffs.catalogue.sheets import TARIFF_FIELDS, tariff_from
from tariffs.editing.store import TARIFFS
from tariffs.pricing.prices import Band, Tariff
from tariffs.spreadsheets import Cell

from . import cells
from .sheets import BAND_COLUMNS, SheetImporter
from .table import Readers


class RegulatedImporter(SheetImporter):
    kind = "regulated"
    store = TARIFFS
    key_columns = ("area", "valid_from")

    def columns(self) -> Readers:
        return {
            "area": cells.one_area(read_areas()),
            "valid_from": cells.required(cells.day),
            "valid_to": cells.day,
            **BAND_COLUMNS,
            "market_operator_czk_per_mwh": cells.required(cells.number()),
            "capacity_divisor": cells.required(cells.number()),
            "kwh_per_m3": cells.required(cells.number()),
            "source": cells.text,
        }

    def sheet(self, values: dict[str, Any], bands: tuple[Band, ...]) -> Tariff:
        return tariff_from(values, values["area"], bands)

    def over(self, old: Tariff, new: Tariff) -> Tariff:
        return replace(new, source=old.source) if old.source.en == new.source.en else new

    def cells_of(self, sheet: Tariff) -> dict[str, Cell]:
        shared = {name: getattr(sheet, name) for name in TARIFF_FIELDS}
        return shared | {"area": sheet.area, "source": sheet.source.en}
