"""Quantity × price = amount, found among a row's figures."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import combinations, islice
from typing import NamedTuple

from .rows import Figure, Row

TOLERANCE = Decimal("0.05")
_MOST_FIGURES = 8
_MOST_READINGS = 16
_QUANTITY_HEADING = r"mnozstvi|pocet"
PRICE_HEADING = r"jedn\w*\.? cena|cena (?:za|/)|za jednotku|kc ?/|sazba(?! dph)"


class Product(NamedTuple):
    first: Figure
    second: Figure
    amount: Figure
    scale: Decimal  # 1/1000 for kWh at a price per MWh

    @property
    def miss(self) -> Decimal:
        return abs(abs(self.first.value * self.second.value * self.scale) - abs(self.amount.value))


def _products(row: Row, figures: list[Figure]) -> Iterator[Product]:
    usable = [f for f in figures if f.unit != "percent"][-_MOST_FIGURES:]
    scales = [Decimal(1)]
    scales += [Decimal("0.001")] * ("kwh" in row.units) + [Decimal(1000)] * ("per_kwh" in row.units)
    for first, second, amount in combinations(usable, 3):
        is_money = amount.unit in ("", "czk") and amount.places <= 2
        if is_money and "m3" not in (first.unit, second.unit):
            yield from (Product(first, second, amount, scale) for scale in scales)


def best_product(row: Row) -> Product | None:
    """One that holds, in the likeliest reading that has one. Failing that, the nearest."""
    for figures in islice(row.readings(), _MOST_READINGS):
        cut = [figure for figure in figures if figure not in row.figures]
        holding = [
            own
            for own in _products(row, figures)
            if own.miss <= TOLERANCE
            and sum(figure not in own for figure in cut) <= len(cut) // 2
            and all(figure in own or figure.places or figure.value == 21 for figure in cut)
            and (own.amount.value or not figures[-1].value)
            and (own.amount.places or own.amount not in cut)
        ]
        if holding:
            # Of a price with and without VAT, the lower; of zeros, those beside the amount.
            return min(
                holding,
                key=lambda own: (
                    abs(own.amount.value),
                    -own.amount.start,
                    -own.second.start,
                    -own.first.start,
                ),
            )
    return min(
        (own for own in _products(row, row.figures) if own.first.value and own.amount.value),
        key=lambda own: own.miss / abs(own.amount.value),
        default=None,
    )


def price_is_first(found: Product, heading: Row | None, *, in_kwh: bool) -> bool:
    for figure, is_first in ((found.first, True), (found.second, False)):
        if figure.unit.startswith(("per_", "czk")):
            return is_first
    if found.first.unit or found.second.unit:
        return not found.first.unit
    quantity, price = (heading and heading.says(own) for own in (_QUANTITY_HEADING, PRICE_HEADING))
    if quantity and price:
        return price.start() < quantity.start()
    if in_kwh:
        return found.first.value < 10 <= found.second.value and found.scale == 1
    return found.first.places <= 2 < found.second.places


def is_a_charge(row: Row, found: Product, *, named: bool, units: list[str]) -> bool:
    """A line that doesn't multiply out must look like a charge in other ways."""
    if found.miss <= TOLERANCE:
        return (found.amount.places == 2 and (named or bool(units))) or (named and "czk" in units)
    net, vat, gross = (figure.value for figure in found[:3])
    if found.amount.places != 2 or ("percent" in units[:2] and not named) or net + vat == gross:
        return False
    is_near = found.miss <= abs(found.amount.value) / 2
    has_quantity = bool({"mwh", "kwh", "month", "day"} & {*units})
    return (is_near and (named or has_quantity)) or (has_quantity and units.count("czk") == 2)
