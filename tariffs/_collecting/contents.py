"""What a document holds, in a form that can be stored with it and so be read only once."""

from dataclasses import dataclass, field, fields
from datetime import date
from decimal import Decimal
from typing import Any

import orjson
from django.utils import translation

from tariffs.documents.price_lists.facts import says_no_upper_limit
from tariffs.documents.price_lists.reader import read_price_lists
from tariffs.documents.price_lists.readings import BandReading, Found, ListReading
from tariffs.pricing.catalogue import Catalogue
from tariffs.pricing.prices import Band, Tariff
from tariffs.reading.refusal import Refused

from .messages import LANGUAGES, Message
from .vocabulary import is_titled_as_a_gas_list

_DAYS = ("valid_from", "valid_to", "fixed_until")


@dataclass(frozen=True, slots=True)
class Contents:
    lists: list[ListReading] = field(default_factory=list)  # refused ones too
    refusal: Message = field(default_factory=dict)  # why a gas price list gave no usable list
    has_no_upper_limit: bool = False

    @property
    def is_of_interest(self) -> bool:
        return bool(self.lists or self.refusal)


def contents_of(text: str, catalogue: Catalogue, today: date) -> Contents:
    lists, cause = _read(text, catalogue, today, LANGUAGES[0])
    has_tariff = any(reading.tariff or reading.new_tariff for reading in lists)
    if not (has_tariff or is_titled_as_a_gas_list(text) or any(not r.refusal for r in lists)):
        return Contents()
    refusal = {name: _read(text, catalogue, today, name)[1] for name in LANGUAGES} if cause else {}
    return Contents(lists, refusal, says_no_upper_limit(text))


def _read(
    text: str, catalogue: Catalogue, today: date, language: str
) -> tuple[list[ListReading], str]:
    with translation.override(language):
        try:
            lists = read_price_lists(text, catalogue, today).lists
        except Refused as refusal:
            return [], str(refusal)
    # A distributor's tariff is not a supplier's list that we failed to read.
    causes = [r.refusal for r in lists if r.refusal and not _is_a_bare_tariff(r)]
    return lists, " ".join(dict.fromkeys(causes))


def _is_a_bare_tariff(reading: ListReading) -> bool:
    return reading.refusal == translation.gettext(
        "This is a distributor's tariff. It holds no supplier's prices."
    )


def _plain(value: object) -> object:
    return list(value) if isinstance(value, tuple) else str(value)


def as_json(contents: Contents) -> dict[str, Any]:
    return dict(orjson.loads(orjson.dumps(contents, default=_plain)))


def from_json(stored: dict[str, Any]) -> Contents:
    return Contents(**stored | {"lists": list(map(_reading, stored["lists"]))})


def _number(text: str | None) -> Any:
    return None if text is None else Decimal(text)


def _day(text: str | None) -> Any:
    return text and date.fromisoformat(text)


def _band(stored: dict[str, Any]) -> BandReading:
    figures = {
        name: Found(_number(stored[name][0]), *stored[name][1:])
        for name in ("price", "fee", "capacity")
    }
    edges = {name: _number(stored[name]) for name in ("from_mwh", "to_mwh")}
    return BandReading(**stored | edges | figures)


def _tariff(stored: dict[str, Any] | None) -> Tariff | None:
    if stored is None:
        return None
    numbers = ("market_operator_czk_per_mwh", "capacity_divisor", "kwh_per_m3")
    bands = (Band(*(_number(band[f.name]) for f in fields(Band))) for band in stored["bands"])
    return Tariff(
        stored["area"],
        _day(stored["valid_from"]),
        _day(stored["valid_to"]),
        bands=tuple(bands),
        **{name: _number(stored[name]) for name in numbers},
    )


def _reading(stored: dict[str, Any]) -> ListReading:
    typed = {
        "bands": list(map(_band, stored["bands"])),
        "later_prices": [list(map(_band, step)) for step in stored["later_prices"]],
        "step_days": list(map(_day, stored["step_days"])),
        "tariff": _tariff(stored["tariff"]),
        "new_tariff": _tariff(stored["new_tariff"]),
        **{name: _day(stored[name]) for name in _DAYS},
    }
    return ListReading(**stored | typed)
