"""Who leads at which consumption. It is the same whatever the visitor's own, so it is kept."""

from decimal import Decimal

from ..availability import select
from ..basis import SMALL_BUSINESS_MAX_MWH, Basis
from ..comparison import Comparison
from ..crossings import Interval, cheapest_intervals
from ..filters import Filters
from ..year_ahead import YearAhead
from .flags import Judge
from .market import for_anyone


def leaders(comparison: Comparison, *, sound_only: bool) -> list[Interval]:
    basis, judge = comparison.basis, comparison.judge
    # Only a consumption beyond the usual range matters: it lengthens the range.
    shared = for_anyone(basis).at(basis.mwh if basis.mwh > SMALL_BUSINESS_MAX_MWH else Decimal(0))
    judged_by = (judge.current_supplier, judge.market_is_stale) if sound_only else None
    return basis.catalogue.remembered(_leaders, shared, basis.query.filters, judged_by, most=128)


def _leaders(basis: Basis, filters: Filters, judged_by: tuple[str, bool] | None) -> list[Interval]:
    contenders = list(filter(filters.admit, select(basis.catalogue, basis.query).available))
    judge = Judge(YearAhead(basis.at(Decimal(0))), *judged_by) if judged_by else None
    return cheapest_intervals(basis, contenders, judge)
