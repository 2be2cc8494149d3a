"""Scaling a period's consumption to a year, as decree 349/2015, annex 15 B, does."""

from decimal import Decimal
from fractions import Fraction

from ..basis import CannotPrice
from ..catalogue import Catalogue
from ..days import ONE_DAY, add_months, days_between
from ..money import rounded
from ..profile import Profile, flat_profile, heating_profile
from .sources import Period

LEAST_SHARE = Fraction(15, 100)


def share_of_a_year(catalogue: Catalogue, period: Period) -> tuple[Fraction, str]:
    """The period's weight over that of the year ending on its last day, and the profile's kind."""
    stop = period.last_day + ONE_DAY
    billed, year = days_between(period.first_day, stop), days_between(add_months(stop, -12), stop)
    days = max(billed, year, key=len)
    is_flat = not period.heated or billed == year
    profile: Profile | None = flat_profile(days) if is_flat else heating_profile(catalogue, days)
    if profile is None:
        raise CannotPrice("no_profile")
    weights = profile.weights
    return Fraction(
        sum(map(weights.__getitem__, billed)), sum(map(weights.__getitem__, year))
    ), profile.kind


def yearly_kwh(catalogue: Catalogue, kwh: Decimal, period: Period) -> Decimal:
    share, _kind = share_of_a_year(catalogue, period)
    if share < LEAST_SHARE:
        raise CannotPrice("period_too_short")
    return rounded(Fraction(kwh) / share, 0)
