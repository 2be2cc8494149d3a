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


def median_total(totals: Sequence[Decimal]) -> Decimal | None:
    return to_haler(median(totals)) if totals else None


def middle_half(basis: Basis, points: Sequence[Decimal]) -> list[Span | None]:
    """The lower and upper quartile of all offers' totals, unfiltered, at each consumption."""
    query = basis.query
    # The same for every visitor of an area and day, whatever they consume or pay now.
    terms = ("category", "ztp", "tax_exempt", "existing", "kwh_per_m3", "spot", "year_ahead")
    market = replace(
        Query(query.area, query.day, Decimal(0)), **{name: getattr(query, name) for name in terms}
    )
    shared = replace(basis, query=market)
    return [basis.catalogue.remembered(_quartiles, shared.at(point)) for point in points]


def _quartiles(basis: Basis) -> Span | None:
    totals = totals_on(basis, select(basis.catalogue, basis.query).available)
    priced = [total for total in totals if total is not None]
    if len(priced) < _QUARTILES_NEED:
        return None
    lower, _middle, upper = quantiles(priced, method="inclusive")
    return to_haler(lower), to_haler(upper)
