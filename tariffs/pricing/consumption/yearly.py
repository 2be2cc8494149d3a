"""From any source to the year's consumption."""

from bisect import bisect_right
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from ..advice.market import median_total
from ..availability import select
from ..basis import SMALL_BUSINESS_MAX_MWH, Basis, CannotPrice, basis_for
from ..catalogue import Catalogue
from ..current import current_list
from ..money import KWH_PER_MWH, MONTHS, rounded
from ..pricer import totals_on
from ..query import Query
from .periods import yearly_kwh
from .sources import Advance, Home, Measured

_UNPRICED = Decimal("Infinity")


def worked_out(catalogue: Catalogue, query: Query) -> Query:
    """The query with the consumption that its source gives. Raises CannotPrice."""
    match query.source:
        case Measured(amount, unit, period):
            query = replace(query, consumption=amount, unit=unit)
            if period is None:
                return query
            kwh = yearly_kwh(catalogue, basis_for(catalogue, query).kwh, period)
        case Home() as home:
            kwh = rounded(Fraction(sum(home.kwh_by_use.values())), 0)
        case Advance(czk):
            kwh = _bought_by(basis_for(catalogue, replace(query, year_ahead=False)), czk * MONTHS)
        case None:
            return query
    return replace(query, consumption=kwh, unit="kwh")


def _bought_by(basis: Basis, czk: Decimal) -> Decimal:
    """The whole kWh at which the current product, or else the median offer, costs this."""
    current = current_list(basis)
    price_lists = [current] if current else select(basis.catalogue, basis.query).available

    def cost(kwh: int) -> Decimal:
        totals = totals_on(basis.at(kwh / KWH_PER_MWH), price_lists)
        middle = median_total([total for total in totals if total is not None])
        return _UNPRICED if middle is None else middle

    most = int(SMALL_BUSINESS_MAX_MWH * KWH_PER_MWH)
    above = bisect_right(range(most + 1), czk, key=cost)
    if above > most or cost(above) == _UNPRICED:
        raise CannotPrice("advance_unpriced")
    if not above:
        raise CannotPrice("advance_too_low")
    return Decimal(min(above - 1, above, key=lambda kwh: abs(cost(kwh) - czk)))
