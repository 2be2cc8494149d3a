"""What makes two sheets the same one, and their public ids."""

from dataclasses import asdict
from datetime import date
from decimal import Decimal
from hashlib import sha256
from itertools import groupby
from json import dumps

from django.utils.text import slugify

from tariffs.pricing.money import plain
from tariffs.pricing.prices import NO_TEXT, Band, PriceList, Step, Tariff

from .sheets import OPTIONAL_LIST_FIELDS

Sheet = PriceList | Tariff
Key = tuple[str, ...]

_OPTIONAL = (*OPTIONAL_LIST_FIELDS, "steps", "bonus_condition")
_UNSET = (None, False, (), NO_TEXT)


def key_of(sheet: Sheet) -> Key:
    start = sheet.valid_from.isoformat()
    if isinstance(sheet, Tariff):
        return sheet.area, start
    areas, categories = (" ".join(sorted(codes)) for codes in (sheet.areas, sheet.categories))
    return *sheet.product_key, areas, categories, start


def steps_of(sheet: Sheet) -> tuple[Step, ...]:
    return sheet.steps if isinstance(sheet, PriceList) else ()


def slug_words(name: str) -> str:
    return slugify(name.replace("/", " "))[:80].strip("-_") or "list"


def slug_for(price_list: PriceList) -> str:
    """The same on every install. The hash separates "Benefit" from "Benefit+", and the areas."""
    words = slug_words(f"{price_list.supplier} {price_list.product}")
    digest = sha256("\n".join(key_of(price_list)).encode()).hexdigest()[:6]
    return f"{words}-{price_list.valid_from:%Y%m%d}-{digest}"


def prices_and_terms(price_list: PriceList) -> tuple[object, ...]:
    """Equal for two lists that make the same offer, however their bands are cut."""
    terms = (
        "pricing",
        "fixation_months",
        "contract_months",
        "open_to",
        "fixed_until",
        "contract_until",
    )
    extras = price_list.ztp_discount_czk_per_mwh or 0, price_list.bonus_czk or 0
    steps = [(step.valid_from, _merged(step.bands)) for step in price_list.steps]
    return _merged(price_list.bands), steps, extras, *(getattr(price_list, name) for name in terms)


def _merged(bands: tuple[Band, ...]) -> tuple[object, ...]:
    def prices(band: Band) -> tuple[object, ...]:
        return band.czk_per_mwh, band.czk_per_month or 0, band.czk_per_m3_capacity or 0

    return tuple((same, [*run][-1].to_mwh) for same, run in groupby(bands, key=prices))


def fingerprint(sheet: Sheet) -> str:
    """Changes whenever a value does. The product's note and a verification are not values of it."""
    values = {
        name: value
        for name, value in asdict(sheet).items()
        if not name.startswith(("note", "verified"))
        and (name not in _OPTIONAL or value not in _UNSET)
    }
    return sha256(dumps(values, default=_as_json, sort_keys=True).encode()).hexdigest()


def _as_json(value: frozenset[str] | Decimal | date) -> list[str] | str:
    if isinstance(value, frozenset):
        return sorted(value)
    return str(plain(value) if isinstance(value, Decimal) else value)
