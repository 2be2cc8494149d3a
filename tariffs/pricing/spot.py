"""The spot price to assume, and the one that the past year really had."""

from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction

from .catalogue import Catalogue, latest_started
from .days import add_months, days_between
from .money import multiply, rounded, to_haler
from .prices import NO_TEXT, Text
from .profile import profile_for

MEAN_DAYS = 30
MEAN_NEEDS_DAYS = 20
STALE_AFTER = timedelta(days=30)
PAST_YEAR_MAY_MISS_DAYS = 7
# The longest run without a published rate is Christmas next to a weekend.
RATE_HOLDS_DAYS = 5


@dataclass(frozen=True, slots=True)
class SpotPrice:
    czk_per_mwh: Decimal
    origin: str  # visitor, index or assumption
    as_of: date
    basis: Text = NO_TEXT

    def is_stale(self, day: date) -> bool:
        return day - self.as_of > STALE_AFTER


@dataclass(frozen=True, slots=True)
class PastYear:
    first_day: date
    last_day: date
    days: int
    days_stored: int
    profile: str
    czk_per_mwh: Decimal | None  # None: too few days are stored


def index_in_czk(catalogue: Catalogue, days: list[date]) -> dict[date, Fraction]:
    """Index × exchange rate, for those of `days` that have both."""
    prices = {}
    for day in days:
        if (index := catalogue.index_eur_per_mwh.get(day)) and (rate := _rate(catalogue, day)):
            prices[day] = Fraction(multiply(index, rate))
    return prices


def euros_in_czk(catalogue: Catalogue, euros: Decimal, day: date) -> Decimal | None:
    rate = _rate(catalogue, day)
    return rate and to_haler(multiply(euros, rate))


def _rate(catalogue: Catalogue, day: date) -> Decimal | None:
    for age in range(RATE_HOLDS_DAYS + 1):
        if rate := catalogue.czk_per_eur.get(day - timedelta(days=age)):
            return rate
    return None


def default_spot_price(catalogue: Catalogue, day: date) -> SpotPrice | None:
    prices = index_in_czk(catalogue, days_between(day - timedelta(days=MEAN_DAYS), day))
    if len(prices) >= MEAN_NEEDS_DAYS:
        mean = sum(prices.values(), Fraction()) / len(prices)
        return SpotPrice(rounded(mean), "index", max(prices))
    if assumed := latest_started(catalogue.spot_assumptions, day):
        return SpotPrice(assumed.czk_per_mwh, "assumption", assumed.valid_from, assumed.basis)
    return None


def past_year(catalogue: Catalogue, day: date, annual_m3: Decimal) -> PastYear:
    """The daily index of the twelve months before `day`, weighted by each day's consumption."""
    days = days_between(add_months(day, -12), day)
    prices = index_in_czk(catalogue, days)
    profile = profile_for(catalogue, days, annual_m3)
    weighted = None
    if len(days) - len(prices) <= PAST_YEAR_MAY_MISS_DAYS:
        paid = sum((price * profile.weights[when] for when, price in prices.items()), Fraction())
        weighted = rounded(paid / sum(profile.weights[when] for when in prices))
    return PastYear(days[0], days[-1], len(days), len(prices), profile.kind, weighted)
