"""The band above 63 MWh, which may have a capacity price, a monthly fee, both or neither."""

from collections import Counter
from dataclasses import replace
from decimal import Decimal
from itertools import permutations

from tariffs.pricing.money import plain
from tariffs.pricing.prices import Band
from tariffs.wording import formats

from . import _vocabulary as words
from .arithmetic import PER_THOUSAND_M3_ABOVE, WITH_VAT, Known, per_mwh, without_twins
from .columns import LOWEST_PRICE, as_capacity, as_price
from .readings import MISSING, NO_CHARGE, BandReading, Found
from .scan import Figure
from .tables import Section


def _is_a_price(figure: Figure) -> bool:
    value = figure.value
    return LOWEST_PRICE <= value <= PER_THOUSAND_M3_ABOVE or (
        Decimal("0.45") <= value < 6 and figure.places > 2
    )


def distribution_among(
    band: BandReading,
    figures: list[Figure],
    prices: set[Decimal],
    extras: list[Decimal],
    vat_factor: Decimal,
) -> Band | None:
    """The regulated prices in a row that no known tariff covers."""
    net = without_twins(figures, vat_factor)
    printed = {price.value: price for price in map(per_mwh, net)}
    parts = prices | {as_price(figure.value) for figure in net if _is_a_price(figure)}
    found = {
        (price, lower, total.value)
        for price in parts
        for lower in printed
        for total in printed.values()
        if 50 < lower < LOWEST_PRICE
        and any(total.is_about(price + lower + extra) for extra in extras)
    }
    if len(found) != 1:
        return None
    [(_price, distribution, _total)] = found
    rest = {
        as_capacity(f.value): f
        for f in net
        if not _is_a_price(f) and f.value > 40 and per_mwh(f).value != distribution
    }
    sums = {total for a, b, total in permutations(rest, 3) if abs(a + b - total) < WITH_VAT}
    # In the lists that we have seen, the regulator's capacity price is the finer and the higher.
    capacity = min(
        rest.keys() - sums,
        key=lambda value: (value.as_tuple().exponent, -value),
        default=None,
    )
    return Band(band.from_mwh, band.to_mwh, distribution, None, capacity)


def _heading_of(value: Decimal, section: Section) -> str:
    pairs = zip(section.headings, section.columns, strict=True)
    return next((heading for heading, cells in pairs if heading and value in cells), section.header)


def with_leftovers(
    band: BandReading,
    figures: list[Figure],
    known: Known,
    section: Section | None,
    *,
    capacity_is_settled: bool,
) -> BandReading:
    """Places the figures that no sum has used. More than one way to do it leaves the band open."""
    left = without_twins(known.unexplained(figures), known.vat_factor)
    left = [figure for figure in left if figure.value]
    if band.price.is_missing:
        prices = {as_price(figure.value) for figure in left if _is_a_price(figure)}
        band = replace(band, price=Found(prices.pop()) if len(prices) == 1 else MISSING)
        left = [figure for figure in left if not _is_a_price(figure)]
    counts = Counter(figure.value for figure in left)
    if not counts:
        capacity = NO_CHARGE if band.capacity.value is None else band.capacity
        return replace(band, fee=NO_CHARGE, capacity=capacity)
    if len(counts) > 1 or _is_a_price(left[0]):
        return replace(band, fee=MISSING, is_complete=False)
    value = plain(left[0].value)
    if capacity_is_settled:
        # Distribution has no monthly fee here, so the supplier's is printed again as the total.
        proof = f"{formats.price(value)} + 0 = {formats.price(value)}"
        fee = Found(value, True, proof) if len(left) > 1 else Found(value)
        return replace(
            band, fee=fee, capacity=NO_CHARGE if band.capacity.value is None else band.capacity
        )
    header = _heading_of(left[0].value, section) if section else ""
    per_m3, monthly = (bool(words.found(unit, header)) for unit in (words.PER_M3, words.PER_MONTH))
    if left[0].places > 2 or value > PER_THOUSAND_M3_ABOVE or (per_m3 and not monthly):
        return replace(band, fee=MISSING, capacity=Found(as_capacity(value)))
    return replace(band, fee=Found(value), capacity=MISSING, is_complete=not per_m3)
