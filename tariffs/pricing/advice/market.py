"""Where an offer stands among all of them."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from statistics import median, quantiles

from ..availability import select
from ..basis import Basis
from ..money import to_haler
from ..pricer import totals_on
from ..query import Query

Span = tuple[Decimal, Decimal]
# With fewer offers, "the middle half" says nothing.
_QUARTILES_NEED = 4
_POINTS_REMEMBERED = 1024


def median_total(totals: Sequence[Decimal]) -> Decimal | None:
    return to_haler(median(totals)) if totals else None


def for_anyone(basis: Basis) -> Basis:
    """Without what is the visitor's own: their consumption, filters and current prices."""
    query = basis.query
    terms = ("category", "ztp", "tax_exempt", "existing", "kwh_per_m3", "spot", "year_ahead")
    market = Query(query.area, query.day, Decimal(0), **{n: getattr(query, n) for n in terms})
    return replace(basis, query=market, mwh=Decimal(0))


def middle_half(basis: Basis, points: Sequence[Decimal], own: list[Decimal]) -> list[Span | None]:
    """The quartiles of all offers' totals at each point. `own` are those at the visitor's."""
    shared = for_anyone(basis)
    return [
        _quartiles(own)
        if point == basis.mwh
        else basis.catalogue.remembered(_quartiles_on, shared.at(point), most=_POINTS_REMEMBERED)
        for point in points
    ]


def _quartiles_on(basis: Basis) -> Span | None:
    return _quartiles(totals_on(basis, select(basis.catalogue, basis.query).available))


def _quartiles(totals: Sequence[Decimal | None]) -> Span | None:
    priced = [total for total in totals if total is not None]
    if len(priced) < _QUARTILES_NEED:
        return None
    lower, _middle, upper = quantiles(priced, method="inclusive")
    return to_haler(lower), to_haler(upper)
