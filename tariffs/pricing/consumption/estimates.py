"""How far an estimated consumption may be out, and whether that matters."""

from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from ..advice.leaders import leaders
from ..comparison import Comparison
from ..crossings import Interval
from ..money import rounded
from .sources import Advance, Home

SPREAD = Fraction(3, 10)


class Range(NamedTuple):
    low_kwh: Decimal
    high_kwh: Decimal
    others_lead: list[Interval]  # where another offer would be recommended
    is_priced: bool  # all the way up

    @property
    def recommendation_holds(self) -> bool:
        return self.is_priced and not self.others_lead


def range_of(comparison: Comparison) -> Range | None:
    """None unless the consumption is an estimate."""
    if not isinstance(comparison.query.source, Home | Advance):
        return None
    basis, lead = comparison.basis, comparison.advice.lead
    low, high = (Fraction(basis.mwh) * (1 + side * SPREAD) for side in (-1, 1))
    inside = [
        Interval(max(low, interval.start), min(high, interval.end), interval.winners)
        for interval in leaders(comparison, sound_only=bool(comparison.advice.best))
        if interval.start < high and interval.end > low
    ]
    return Range(
        rounded(low * 1000, 0),
        rounded(high * 1000, 0),
        [interval for interval in inside if lead and lead.price_list not in interval.winners],
        is_priced=sum(interval.end - interval.start for interval in inside) == high - low,
    )
