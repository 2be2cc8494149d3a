"""What makes two sheets the same one, and their public ids."""

from dataclasses import asdict
from datetime import date
from decimal import Decimal
from hashlib import sha256
from json import dumps

from django.utils.text import slugify

from tariffs.pricing.money import plain
from tariffs.pricing.prices import PriceList, Tariff

Sheet = PriceList | Tariff
Key = tuple[str, ...]


def key_of(sheet: Sheet) -> Key:
    start = sheet.valid_from.isoformat()
    if isinstance(sheet, Tariff):
        return sheet.area, start
    areas, categories = (" ".join(sorted(codes)) for codes in (sheet.areas, sheet.categories))
    return *sheet.product_key, areas, categories, start


def slug_for(price_list: PriceList) -> str:
    """The same on every install. The hash separates "Benefit" from "Benefit+", and the areas."""
    words = slugify(f"{price_list.supplier} {price_list.product}".replace("/", " "))
    digest = sha256("\n".join(key_of(price_list)).encode()).hexdigest()[:6]
    return f"{words[:80].strip('-_') or 'list'}-{price_list.valid_from:%Y%m%d}-{digest}"


def fingerprint(sheet: Sheet) -> str:
    """Changes whenever a value does. The product's note is not the list's own."""
    values = {name: value for name, value in asdict(sheet).items() if not name.startswith("note")}
    return sha256(dumps(values, default=_as_json, sort_keys=True).encode()).hexdigest()


def _as_json(value: frozenset[str] | Decimal | date) -> list[str] | str:
    if isinstance(value, frozenset):
        return sorted(value)
    return str(plain(value) if isinstance(value, Decimal) else value)
