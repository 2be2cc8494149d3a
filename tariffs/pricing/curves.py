"""Cost against consumption. Every point is a real bill."""

from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import pairwise

from .basis import SMALL_BUSINESS_MAX_MWH, Basis
from .current import Current
from .pricer import JUST_ABOVE, jump_points, totals_on
from .prices import PriceList

# Most household lists end here; showing more would squeeze the bands that people are in.
USUAL_RANGE_MWH = Decimal(63)
# Kč per kWh bends, so it needs points inside the bands, closest together near zero.
_BEND_POINTS = tuple(
    Decimal(kwh) / 1000
    for kwh in (250, 400, 700, 1200, 3000, 5000, 10_000, 20_000, 35_000, 100_000)
)
_PER_KWH_PLACES = 4
_ROUND_ENDS = tuple(map(Decimal, (1, 2, 5, 10, 20, 30, 45, 63, 100, 200, 400, 630)))

Values = list[Decimal | None]


@dataclass(frozen=True, slots=True)
class Curve:
    price_list: PriceList
    totals: Values  # None where the list can't be priced
    differences: Values  # from the first curve
    czk_per_kwh: Values


@dataclass(frozen=True, slots=True)
class Curves:
    points: list[Decimal]  # MWh; each inner edge is followed by a point just above it
    edges: list[Decimal]
    curves: list[Curve]


def _range_end(basis: Basis) -> Decimal:
    if basis.mwh <= USUAL_RANGE_MWH:
        return USUAL_RANGE_MWH
    return max(basis.mwh, min(SMALL_BUSINESS_MAX_MWH, basis.mwh * 3))


def fitted_end(basis: Basis) -> Decimal:
    """A round consumption that puts the visitor's own near the middle."""
    limit = USUAL_RANGE_MWH if basis.mwh <= USUAL_RANGE_MWH else SMALL_BUSINESS_MAX_MWH
    wanted = min(basis.mwh * 2, limit)
    return max(basis.mwh, next(end for end in _ROUND_ENDS if end >= wanted))


def whole_end(basis: Basis) -> Decimal:
    """The end of the usual bands or, for those who are near or past it, of the regulated ones."""
    if fitted_end(basis) < USUAL_RANGE_MWH:
        return USUAL_RANGE_MWH
    top = basis.tariff.bands[-1].to_mwh or SMALL_BUSINESS_MAX_MWH
    return max(basis.mwh, min(top, SMALL_BUSINESS_MAX_MWH))


def drawable_list(basis: Basis, current: Current) -> PriceList:
    """Typed prices say nothing of other bands, so their list ends with the visitor's band."""
    if not current.typed:
        return current.price_list
    band, typed = basis.regulated_band(), current.price_list.bands[0]
    bounded = replace(typed, from_mwh=band.from_mwh, to_mwh=band.to_mwh)
    return replace(current.price_list, bands=(bounded,))


def _points(basis: Basis, edges: list[Decimal], end: Decimal, bends: bool) -> list[Decimal]:
    points = {Decimal(0), basis.mwh, end, *edges}
    points |= {edge + JUST_ABOVE for edge in edges if edge < end}
    points |= {point for point in _BEND_POINTS if bends and point < end}
    return sorted(points)


def curves_for(
    basis: Basis, price_lists: list[PriceList], end: Decimal | None = None, *, bends: bool = True
) -> Curves:
    """`bends` adds the points that only Kč per kWh needs."""
    end = end or _range_end(basis)
    edges = [edge for edge in jump_points(basis, price_lists) if edge <= end]
    points = _points(basis, edges, end, bends)
    columns = [totals_on(basis.at(point), price_lists) for point in points]
    rows = [list(totals) for totals in zip(*columns, strict=True)]
    curves = [
        Curve(price_list, totals, differences(totals, rows[0]), per_kwh(totals, points))
        for price_list, totals in zip(price_lists, rows, strict=True)
    ]
    return Curves(points, edges, curves)


def breaks(curves: Curves) -> set[int]:
    """The indexes of the points that start a new band, where a drawn line must be lifted."""
    edges = set(curves.edges)
    pairs = enumerate(pairwise(curves.points), 1)
    return {index for index, (before, _) in pairs if before in edges}


def differences(totals: Values, base: Values) -> Values:
    return [
        None if total is None or other is None else total - other
        for total, other in zip(totals, base, strict=True)
    ]


def per_kwh(totals: Values, points: list[Decimal]) -> Values:
    return [
        None
        if total is None or mwh < _BEND_POINTS[0]
        else round(total / (mwh * 1000), _PER_KWH_PLACES)
        for total, mwh in zip(totals, points, strict=True)
    ]
