"""Price lists and regulated tariffs, read with a constant number of queries."""

import json
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import fields, replace
from datetime import date
from decimal import Decimal
from functools import lru_cache
from hashlib import sha256
from typing import Any

from django.db.models import F, QuerySet, TextField
from django.db.models.functions import Cast

from tariffs import models
from tariffs.pricing.money import plain
from tariffs.pricing.prices import BUSINESS, HOUSEHOLD, Band, PriceList, Step, Tariff, Text

BAND_FIELDS = tuple(field.name for field in fields(Band))
CATEGORY_FIELDS = {HOUSEHOLD: "for_households", BUSINESS: "for_businesses"}
# Fields that a row and its value share by name.
LIST_FIELDS = (
    "valid_from",
    "valid_to",
    "checked_on",
    "pricing",
    "fixation_months",
    "contract_months",
    "open_to",
    "ztp_discount_czk_per_mwh",
    "reference",
    "source_url",
)
# Empty for most lists. They count in a fingerprint only when set, so stored ones stay valid.
OPTIONAL_LIST_FIELDS = (
    *("rise_expected_on", "supply_starts_on", "known_from", "discontinued"),
    *("fixed_until", "contract_until", "bonus_czk"),
)
TARIFF_FIELDS = (
    "valid_from",
    "valid_to",
    "market_operator_czk_per_mwh",
    "capacity_divisor",
    "kwh_per_m3",
)

_Columns = Mapping[str, Any]


@lru_cache(maxsize=256)
def _shared(value: Any) -> Any:
    """Thousands of lists repeat a few values; one object for each keeps a worker small."""
    return value


def tidied(value: Any) -> Any:
    return plain(value) if isinstance(value, Decimal) else value


def source_of(row: _Columns) -> Text:
    return Text(_shared(row.get("source", "")), _shared(row.get("source_cs", "")))


def band_from(row: _Columns) -> Band:
    return Band(*(tidied(row.get(name)) for name in BAND_FIELDS))


def in_steps(rows: Iterable[tuple[date | None, Band]]) -> tuple[tuple[Band, ...], tuple[Step, ...]]:
    """The first prices and the later steps, from bands in order, each with its step's day."""
    by_day = defaultdict(list)
    for day, band in rows:
        by_day[day].append(band)
    first = tuple(by_day.pop(None, ()))
    return first, tuple(Step(day, tuple(by_day[day])) for day in sorted(filter(None, by_day)))


def price_list_from(
    row: _Columns, areas: frozenset[str], bands: tuple[Band, ...], steps: tuple[Step, ...] = ()
) -> PriceList:
    """`row` holds a list's model fields, `supplier_name`, `product_name` and the product's note."""
    return PriceList(
        id=row.get("slug") or "",
        supplier=row["supplier_name"],
        product=row["product_name"],
        areas=_shared(areas),
        categories=_shared(frozenset(c for c, name in CATEGORY_FIELDS.items() if row[name])),
        bands=bands,
        steps=steps,
        bonus_condition=Text(row.get("bonus_condition", ""), row.get("bonus_condition_cs", "")),
        caveats=tuple(row["caveats"].split()),
        source=source_of(row),
        note=Text(row.get("note", ""), row.get("note_cs", "")),
        note_above_mwh=tidied(row.get("note_above_mwh")),
        **{name: tidied(row[name]) for name in LIST_FIELDS},
        **{name: tidied(row[name]) for name in OPTIONAL_LIST_FIELDS if row.get(name)},
    )


def tariff_from(row: _Columns, area: str, bands: tuple[Band, ...]) -> Tariff:
    shared = {name: tidied(row[name]) for name in TARIFF_FIELDS}
    return Tariff(area=area, bands=bands, source=source_of(row), **shared)


def as_text(name: str) -> Cast:
    """A decimal column, read as text. Django's own conversion is most of the time of a load."""
    return Cast(name, TextField())


@lru_cache(maxsize=4096)
def _number(text: str | None) -> Any:
    return text and plain(Decimal(text))


def _bands_by_sheet(rows: QuerySet[Any]) -> dict[int, list[Band]]:
    bands = defaultdict(list)
    for sheet, *texts in rows.values_list("sheet_id", *map(as_text, BAND_FIELDS)).iterator():
        bands[sheet].append(Band(*map(_number, texts)))
    return bands


def _prices_digest(price_list: PriceList) -> str:
    """What a verification is bound to. Any edit of a price or a band's edge changes it."""
    steps = [(None, price_list.bands), *price_list.steps]
    prices = [
        (day, [[tidied(getattr(band, name) or 0) for name in BAND_FIELDS] for band in bands])
        for day, bands in steps
    ]
    return sha256(json.dumps([price_list.pricing, prices], default=str).encode()).hexdigest()


def _verified(price_list: PriceList, row: _Columns) -> PriceList:
    holds = row["verified_on"] and row["verified_prices"] == _prices_digest(price_list)
    return replace(price_list, verified_on=row["verified_on"]) if holds else price_list


def read_price_lists(rows: QuerySet[models.PriceList]) -> dict[int, PriceList]:
    """By primary key."""
    rows = rows.order_by("pk")
    bands = defaultdict(list)
    band_rows = models.PriceBand.objects.filter(sheet__in=rows).order_by("from_mwh")
    columns: list[Any] = ["sheet_id", "step_from", *map(as_text, BAND_FIELDS)]
    for sheet, day, *texts in band_rows.values_list(*columns).iterator():
        bands[sheet].append((day, Band(*map(_number, texts))))
    areas = defaultdict(set)
    links = models.PriceList.areas.through.objects.filter(pricelist__in=rows)
    for pk, code in links.values_list("pricelist_id", "area__code"):
        areas[pk].add(code)
    values = rows.annotate(
        supplier_name=F("product__supplier__name"),
        product_name=F("product__name"),
        note=F("product__note"),
        note_cs=F("product__note_cs"),
        note_above_mwh=F("product__note_above_mwh"),
        verified_on=F("verification__verified_on"),
        verified_prices=F("verification__prices"),
    ).values()
    return {
        row["id"]: _verified(
            price_list_from(row, frozenset(areas[row["id"]]), *in_steps(bands[row["id"]])), row
        )
        for row in values.iterator()
    }


def read_tariffs(rows: QuerySet[models.RegulatedTariff]) -> dict[int, Tariff]:
    """By primary key."""
    bands = _bands_by_sheet(models.RegulatedBand.objects.filter(sheet__in=rows))
    values = rows.order_by("area__code", "valid_from").annotate(area_code=F("area__code")).values()
    return {
        row["id"]: tariff_from(row, row["area_code"], tuple(bands[row["id"]])) for row in values
    }


Row = _Columns  # the released name
