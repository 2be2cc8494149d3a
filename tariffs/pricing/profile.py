"""How a year's consumption spreads over its days."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction

from .catalogue import Catalogue
from .days import days_in_month

FLAT_UP_TO_M3 = Decimal(900)


@dataclass(frozen=True, slots=True)
class Profile:
    kind: str  # flat, tdd or monthly
    weights: dict[date, Fraction]  # relative: users divide by their sum


def profile_for(catalogue: Catalogue, days: list[date], annual_m3: Decimal) -> Profile:
    return flat_profile(days) if is_flat(annual_m3) else heating_or_flat(catalogue, days)


def is_flat(annual_m3: Decimal) -> bool:
    return annual_m3 <= FLAT_UP_TO_M3


def heating_or_flat(catalogue: Catalogue, days: list[date]) -> Profile:
    return heating_profile(catalogue, days) or flat_profile(days)


def heating_profile(catalogue: Catalogue, days: list[date]) -> Profile | None:
    if all(day in catalogue.tdd for day in days):
        return Profile("tdd", {day: Fraction(catalogue.tdd[day]) for day in days})
    if len(catalogue.monthly_shares) == 12:
        shares = {month: Fraction(share) for month, share in catalogue.monthly_shares.items()}
        return Profile("monthly", {day: shares[day.month] / days_in_month(day) for day in days})
    return None


def flat_profile(days: list[date]) -> Profile:
    return Profile("flat", dict.fromkeys(days, Fraction(1)))
