"""Each kind of figure that a visitor types, with the units it may and may not have."""

import re
from dataclasses import replace
from decimal import ROUND_HALF_UP, Decimal
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from tariffs.pricing.money import plain, to_haler
from tariffs.pricing.query import UNIT_NAMES
from tariffs.pricing.units import looks_per_kwh

from .numbers import Misread, read_number, tidy, write_number
from .quantities import Quantity, read_quantity

_ENERGY = ("kwh", "mwh", "m3", "gj")
_POWER = {"kw": "kWh", "mw": "MWh"}
_MONEY = ("czk", "haler", "eur")
_VAT = ("with_vat", "without_vat")
_RATES = ("quarter", "month", "week", "day")
_TIMES_A_YEAR = {"month": 12, "year": 1, "quarter": 4, "day": 365}
_GJ_PER_MWH = Decimal("3.6")
# A m³ holds ten kWh. Between these limits a bare price could be for either.
_PER_M3_FROM, _PER_KWH_UP_TO = 5, 8


class Price(NamedTuple):
    czk: Decimal
    unit: str = ""  # what one such price buys: kwh, mwh or m3
    with_vat: bool | None = None  # None: the text doesn't say


def read_consumption(
    text: str, chosen_unit: str, *, for_period: bool = False
) -> tuple[Decimal, str]:
    """A year's gas, or a period's, and its unit. A unit in the text wins over the chosen one."""
    figure = read_quantity(text, "6000 kWh" if for_period else _("15000 kWh a year"))
    if figure.among(*_MONEY):
        raise figure.refuse(
            _("“%(value)s” is money. Enter how much gas you use in a year, in kWh, MWh or m³.")
        )
    if for_period and figure.among(*_RATES):
        raise figure.refuse(_("“%(value)s” may be a rate. Enter all the gas used in the period."))
    if not for_period and figure.among(*_RATES, "span"):
        raise figure.refuse(
            _(
                "“%(value)s” is not for a year, and winter takes far more gas than summer. "
                "Choose “Part of a year, or meter readings” and give its dates."
            )
        )
    _refuse_power(figure, "")
    unit = _only(figure, _ENERGY, also=("year", "span")) or chosen_unit
    if not figure.meanings:  # a suggestion names its unit
        figure = replace(figure, suffix=f" {UNIT_NAMES[unit]}")
    number = figure.number(thousands_possible=unit != "mwh")
    if number < 0:
        raise ValidationError(_("Consumption can't be negative."))
    if unit == "gj":
        whole_kwh = (number * 1000 / _GJ_PER_MWH).to_integral_value(ROUND_HALF_UP)
        return plain(whole_kwh / 1000), "mwh"
    return number, unit


def read_gas_price(text: str) -> Price:
    figure = _read_money(text, "1289,26 Kč/MWh")
    _refuse_power(figure, "Kč/")
    unit = _only(figure, _ENERGY, also=("czk", "haler", *_VAT))
    if not unit and not figure.among("haler", "thousand"):
        _refuse_ambiguous_price(figure)
    czk = _amount(figure, thousands_possible=unit not in ("kwh", "m3"))
    if not unit and "haler" in figure.meanings:
        raise figure.refuse(_("“%(value)s” has no unit. Is it %(meant)s?"), figure.typed + "/kWh")
    if not unit and looks_per_kwh(czk):
        raise figure.refuse(
            _(
                "“%(value)s” is too little for Kč/MWh. Is it per kWh or per m³? "
                "Add the unit from your invoice, probably %(meant)s."
            ),
            *(_keeping_vat(figure, name) for name in _likely_units(czk)),
        )
    if unit == "gj":
        return Price(czk * _GJ_PER_MWH, "mwh", _says_vat(figure))
    return Price(czk, unit or "mwh", _says_vat(figure))


def _likely_units(czk: Decimal) -> list[str]:
    if not looks_per_kwh(czk):
        return ["Kč/MWh"]
    likely = {"Kč/kWh": czk <= _PER_KWH_UP_TO, "Kč/m³": czk >= _PER_M3_FROM}
    return [name for name, fits in likely.items() if fits]


def _refuse_ambiguous_price(figure: Quantity) -> None:
    """`1,289` is either thousands for a MWh or a small price for a smaller unit."""
    try:
        figure.number()
    except Misread:
        small = figure.number(thousands_possible=False)
        meant = [
            _keeping_vat(replace(figure, digits=_as_typed(czk, unit)), unit)
            for czk in (small * 1000, small)
            for unit in _likely_units(czk)
        ]
        message = _("“%(value)s” can mean %(meant)s. Write the one you mean.")
        raise figure.refuse(message, *meant) from None


def _as_typed(czk: Decimal, unit: str) -> str:
    text = write_number(czk, ",")
    return text if unit == "Kč/MWh" else f"{plain(czk):f}".replace(".", ",")


def read_monthly_fee(text: str) -> Price:
    figure = _read_money(text, "135 Kč")
    period = _only(figure, tuple(_TIMES_A_YEAR), also=("czk", *_VAT))
    czk = _amount(figure)
    if period not in ("", "month"):
        czk = to_haler(czk * _TIMES_A_YEAR[period] / 12)
    return Price(czk, "", _says_vat(figure))


def read_sum(text: str) -> Decimal:
    """Crowns paid once."""
    figure = _read_money(text, "3000 Kč")
    _only(figure, ("czk",), also=("with_vat",))
    return _amount(figure)


def read_advance(text: str) -> Decimal:
    return read_monthly_fee(text).czk


def read_meter(text: str) -> Decimal:
    figure = read_quantity(text, "1878 m³")
    _only(figure, ("m3",), also=())
    return _amount(figure)


def read_floor_area(text: str) -> Decimal:
    return read_number(re.sub(r"m[2²]$", "", tidy(text), flags=re.IGNORECASE))


def read_conversion_factor(text: str) -> Decimal:
    figure = read_quantity(text, "10,55")
    _only(figure, ("kwh",), also=("m3",))
    return figure.number(thousands_possible=False)


def _read_money(text: str, example: str) -> Quantity:
    figure = read_quantity(text, example)
    if "eur" in figure.meanings:
        raise figure.refuse(_("“%(value)s” is in euros. Enter it in Czech crowns."))
    return figure


def _amount(figure: Quantity, *, thousands_possible: bool = True) -> Decimal:
    number = figure.number(thousands_possible=thousands_possible)
    if number < 0:
        raise ValidationError(_("It can't be negative."))
    return plain(number / 100) if "haler" in figure.meanings else number


def _says_vat(figure: Quantity) -> bool | None:
    said = _only(figure, _VAT, also=tuple(figure.meanings))
    return said == "with_vat" if said else None


def _keeping_vat(figure: Quantity, unit: str) -> str:
    words = {True: _("with VAT"), False: _("without VAT"), None: ""}[_says_vat(figure)]
    return figure.in_unit(f"{unit} {words}".strip())


def _refuse_power(figure: Quantity, prefix: str) -> None:
    for unit in figure.among(*_POWER):
        message = _("“%(value)s” has a unit of power, not of energy. Did you mean %(meant)s?")
        raise figure.refuse(message, _keeping_vat(figure, prefix + _POWER[unit]))


def _only(figure: Quantity, units: tuple[str, ...], also: tuple[str, ...]) -> str:
    """The one of `units` that the figure has, if any. Words in neither list are refused."""
    found = figure.among(*units)
    if len(found) > 1 or figure.meanings - {*units, *also, "thousand"}:
        raise figure.refuse(
            _("The unit in “%(value)s” doesn't fit this field. It is probably another figure.")
        )
    return found[0] if found else ""
