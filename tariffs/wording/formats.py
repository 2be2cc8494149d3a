"""Figures and dates for reading. No-break spaces keep each on one line."""

from collections.abc import Iterable
from datetime import date
from decimal import ROUND_HALF_UP, Decimal

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from tariffs.pricing.prices import Band, Text
from tariffs.pricing.query import UNIT_NAMES as UNIT_NAMES
from tariffs.pricing.query import Query

NBSP = "\N{NO-BREAK SPACE}"
DASH = "–"


def is_czech() -> bool:
    return get_language() == "cs"


def _localised(digits: str) -> str:
    spaced = digits.replace(",", NBSP).replace("-", "−")
    return spaced.replace(".", ",") if "." in spaced and is_czech() else spaced


def number(value: Decimal | None, places: int | None = None) -> str:
    """Without trailing zeros; rounded if `places` is given."""
    if value is None:
        return DASH
    if places is not None:
        value = value.quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP)
    digits = f"{value:,f}"
    return _localised(digits.rstrip("0").rstrip(".") if "." in digits else digits)


def price(value: Decimal | None) -> str:
    """A unit price: at least two decimals, and never rounded."""
    if value is None:
        return DASH
    return _localised(f"{value:,.2f}") if value == round(value, 2) else number(value)


def czk(value: Decimal | None) -> str:
    return DASH if value is None else f"{_localised(f'{value:,.2f}')}{NBSP}Kč"


def crowns(value: Decimal | None) -> str:
    """Whole crowns, for rankings."""
    return DASH if value is None else f"{number(value, 0)}{NBSP}Kč"


def czk_each(values: Iterable[Decimal | None]) -> list[str]:
    """As `czk`, for a whole table's row: asking for the language costs more than formatting."""
    texts = (DASH if value is None else f"{value:,.2f}{NBSP}Kč" for value in values)
    return _localised("|".join(texts)).split("|")


def signed_czk(value: Decimal | None) -> str:
    return f"+{czk(value)}" if value and value > 0 else czk(value)


def czk_per_mwh(value: Decimal | None) -> str:
    return f"{price(value)}{NBSP}Kč/\N{WORD JOINER}MWh"


def mwh(value: Decimal | None, places: int | None = None) -> str:
    return f"{number(value, places)}{NBSP}MWh"


def amount(value: Decimal | None, unit: str) -> str:
    return f"{number(value)}{NBSP}{UNIT_NAMES[unit]}"


def consumption(query: Query) -> str:
    return amount(query.consumption, query.unit)


def day(value: date | None) -> str:
    if value is None:
        return DASH
    if is_czech():
        return f"{value.day}.{NBSP}{value.month}.{NBSP}{value.year}"
    return f"{value.day}{NBSP}{value:%b}{NBSP}{value.year}"


def period(start: date, end: date | None) -> str:
    return f"{day(start)} – {day(end)}" if end else _("from %(date)s") % {"date": day(start)}


def edges(from_mwh: Decimal, to_mwh: Decimal | None) -> str:
    if to_mwh is None:
        return _("above %(consumption)s") % {"consumption": mwh(from_mwh)}
    return f"{number(from_mwh)}–{mwh(to_mwh)}"


def band(value: Band) -> str:
    return edges(value.from_mwh, value.to_mwh)


def text(value: Text | None) -> str:
    if not value:  # a template gives None for what is missing
        return ""
    if value.en == value.cs:
        return value.en
    return (value.cs or value.en) if is_czech() else (value.en or value.cs)


def section(cited: str) -> str:
    """A section of a law. Czech writes "11a(4)–(7)" as "11a odst. 4 až 7"."""
    cited = cited.replace(", ", f", §{NBSP}")
    if not is_czech():
        return cited
    return cited.replace(")–(", " až ").replace("(", f" odst.{NBSP}").replace(")", "")
