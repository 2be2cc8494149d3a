"""Quantity × price = amount, found among a row's figures."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import combinations, islice
from typing import NamedTuple

from . import _vocabulary as words
from ._vocabulary import PRICE_HEADING as PRICE_HEADING
from .rows import Figure, TextRow

TOLERANCE = Decimal("0.05")
# Only for telling a row's columns apart. The checks take the rate from the dated data.
_USUAL_VAT = Decimal("0.21")
_MOST_COUNTED = 100  # months or MWh, on a line that could be taken for a total
_MOST_FIGURES = 8
_MOST_READINGS = 16


class Product(NamedTuple):
    first: Figure
    second: Figure
    amount: Figure
    scale: Decimal  # 1/1000 for kWh at a price per MWh

    @property
    def miss(self) -> Decimal:
        return abs(abs(self.first.value * self.second.value * self.scale) - abs(self.amount.value))

    @property
    def holds(self) -> bool:
        """As far as the rounding of its figures lets us tell."""
        first, second = self.first, self.second
        slack = first.rounding * abs(second.value) + second.rounding * abs(first.value)
        return self.miss <= slack * self.scale + self.amount.rounding + TOLERANCE


def _products(figures: list[Figure], units: list[str]) -> Iterator[Product]:
    usable = [figure for figure in figures if figure.unit != "percent"][-_MOST_FIGURES:]
    scales = [Decimal(1)]
    scales += [Decimal("0.001")] * ("kwh" in units) + [Decimal(1000)] * ("per_kwh" in units)
    for first, second, amount in combinations(usable, 3):
        is_money = amount.unit in ("", "czk") and amount.places <= 2
        if is_money and "m3" not in (first.unit, second.unit):
            yield from (Product(first, second, amount, scale) for scale in scales)


def _without_vat_columns(figures: list[Figure]) -> list[Figure]:
    """Drops each figure that is an earlier one's VAT, or that one with VAT."""
    kept: list[Figure] = []
    for figure in figures:
        twins = (kept[-1].value * share for share in (_USUAL_VAT, 1 + _USUAL_VAT)) if kept else ()
        is_twin = any(abs(abs(figure.value) - abs(twin)) <= 4 * figure.rounding for twin in twins)
        if figure.unit != "percent" and not (is_twin and figure.value and figure.places):
            kept.append(figure)
    return kept


def _is_cut_cleanly(product: Product, figures: list[Figure], row: TextRow) -> bool:
    """Where a space is taken to separate columns, the pieces must be columns of the product."""
    pieces = [figure for figure in figures if figure not in row.figures]
    return (
        sum(piece not in product for piece in pieces) <= len(pieces) // 2
        and all(piece in product or piece.places or piece.value == 21 for piece in pieces)
        and bool(product.amount.value or not figures[-1].value)
        and bool(product.amount.places or product.amount not in pieces)
    )


def _is_near_when_cut(product: Product, row: TextRow) -> bool:
    """ "12 188,65" may be a count and a price. An amount's thousands are never a count."""
    is_side_by_side = product.first not in row.figures and product.second not in row.figures
    is_near = product.miss <= abs(product.amount.value) / 4
    return is_near and is_side_by_side and product.amount in row.figures


def _place(product: Product) -> tuple[Decimal, int, int, int]:
    """Of a price with and without VAT, the lower; of zeros, those beside the amount."""
    first, second, amount, _scale = product
    return abs(amount.value), -amount.start, -second.start, -first.start


def _is_a_total_with_vat(row: TextRow) -> bool:
    """A base, its VAT and their sum, of which one may be wrong."""
    if len(row.values) != 3 or not all(figure.is_money for figure in row.values):
        return False
    net, vat, gross = (abs(figure.value) for figure in row.values)
    return net / 12 < vat < net / 3 and net < gross < 2 * net and net > _MOST_COUNTED


def best_product(row: TextRow, heading_units: list[str] | None = None) -> Product | None:
    """One that is exact, in the likeliest reading that has one. Failing that, the nearest."""
    units = row.units + (heading_units or [])
    readings = list(islice(row.readings(), _MOST_READINGS))
    for figures in readings:
        exact = [
            product
            for product in _products(figures, units)
            if product.miss <= TOLERANCE and _is_cut_cleanly(product, figures, row)
        ]
        if exact:
            return min(exact, key=_place)
    if _is_a_total_with_vat(row):
        return None
    inexact = [
        product
        for figures in readings
        for product in _products(_without_vat_columns(figures), units)
        if product.first.value and product.amount.value and _is_cut_cleanly(product, figures, row)
        if figures == row.figures or product.holds or _is_near_when_cut(product, row)
    ]
    return min(inexact, key=lambda product: _unlikeliness(product, row), default=None)


def _unlikeliness(product: Product, row: TextRow) -> tuple[bool, bool, Decimal]:
    """Whole figures that are near beat pieces of figures that happen to be nearer."""
    share = product.miss / abs(product.amount.value)
    is_whole = all(figure in row.figures for figure in product[:3])
    return not (is_whole and (product.holds or share < Decimal("0.4"))), not product.holds, share


def price_is_first(found: Product, heading: TextRow | None, *, in_kwh: bool) -> bool:
    for figure, is_first in ((found.first, True), (found.second, False)):
        if figure.unit.startswith(("per_", "czk")):
            return is_first
    if found.first.unit or found.second.unit:
        return not found.first.unit
    quantity, price = (
        heading and heading.says(label) for label in (words.QUANTITY_HEADING, "cena|sazba|kc ?/")
    )
    if quantity and price:
        return price.start() < quantity.start()
    if in_kwh:
        return found.first.value < 10 <= found.second.value and found.scale == 1
    return found.first.places <= 2 < found.second.places


def is_a_charge(row: TextRow, found: Product, *, named: bool, units: list[str]) -> bool:
    """A line that doesn't multiply out must look like a charge in other ways."""
    if found.holds:
        return (found.amount.places == 2 and (named or bool(units))) or (named and "czk" in units)
    net, vat, gross = (figure.value for figure in found[:3])
    if not found.amount.is_money or ("percent" in units[:2] and not named) or net + vat == gross:
        return False
    is_near = found.miss <= abs(found.amount.value) / 2
    has_quantity = bool({"mwh", "kwh", "month", "day"} & {*units})
    is_plain = len(_without_vat_columns([value for value in row.values if value.value])) == 3
    return (is_near and (named or has_quantity)) or (has_quantity and named and is_plain)
