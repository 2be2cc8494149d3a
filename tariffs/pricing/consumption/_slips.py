"""What a consumption may have been, when it is too much for a household or below zero."""

from dataclasses import replace
from decimal import Decimal

from ..basis import Basis, to_mwh
from ..money import KWH_PER_MWH, plain
from ..prices import CAPACITY_ABOVE_MWH, HOUSEHOLD
from ..units import TOO_FEW_KWH, likelier_units
from .sources import Measured

_HOUSEHOLD_MOST_MWH = 150
# How many of a meter's digits may be red decimals.
_DECIMALS = (2, 3, 1)
_MISTAKEN_FOR = {"kwh": (), "m3": ("kwh",), "mwh": ("kwh", "m3")}


def is_beyond_a_household(basis: Basis) -> bool:
    return basis.query.category == HOUSEHOLD and basis.mwh > _HOUSEHOLD_MOST_MWH


def doubts_consumption(basis: Basis) -> bool:
    query = basis.query
    return not query.confirm and bool(likelier_units(query) or is_beyond_a_household(basis))


def likely_meant(basis: Basis) -> list[Measured]:
    """The figure in another unit, or with its last digits as decimals, where that is usual."""
    query = basis.query
    typed = query.source or Measured(query.consumption, query.unit)
    if not is_beyond_a_household(basis) or not isinstance(typed, Measured) or likelier_units(query):
        return []

    def mwh(measured: Measured) -> Decimal:
        return to_mwh(measured.amount, measured.unit, basis.kwh_per_m3)

    units = () if typed.readings else _MISTAKEN_FOR[typed.unit]
    to_a_year = basis.mwh / mwh(typed)
    return [
        meant
        for meant in (*(replace(typed, unit=unit) for unit in units), *_with_decimals(typed))
        if TOO_FEW_KWH / KWH_PER_MWH <= mwh(meant) * to_a_year <= CAPACITY_ABOVE_MWH
    ]


def _with_decimals(typed: Measured) -> list[Measured]:
    if any(figure % 1 for figure in typed.readings or (typed.amount,)):
        return []  # the comma is there already
    return [_shifted(typed, places) for places in _DECIMALS]


def _shifted(typed: Measured, places: int) -> Measured:
    def shift(figure: Decimal) -> Decimal:
        return plain(figure.scaleb(-places))

    readings = typed.readings and (shift(typed.readings[0]), shift(typed.readings[1]))
    return replace(typed, amount=shift(typed.amount), readings=readings)


def rolled_over(start: Decimal, end: Decimal) -> Decimal:
    """The second reading, had the counter one more digit than the first reading shows."""
    return end + Decimal(10) ** len(str(int(start)))
