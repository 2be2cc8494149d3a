"""A stepped price over its whole term."""

from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from .basis import Basis
from .days import ONE_DAY, days_between
from .money import rounded
from .prices import Band, PriceList, band_for
from .profile import profile_for


class StepPrice(NamedTuple):
    first_day: date
    last_day: date | None
    band: Band | None  # None: the step has none for this consumption


class TermAverage(NamedTuple):
    last_day: date
    czk_per_mwh: Decimal  # weighted by the load profile
    czk_per_month: Decimal  # by days


def step_prices(basis: Basis, price_list: PriceList) -> list[StepPrice]:
    steps = price_list.all_steps if price_list.steps else ()
    ends = [step.valid_from - ONE_DAY for step in steps[1:]]
    return [
        StepPrice(step.valid_from, end, band_for(step.bands, basis.mwh))
        for step, end in zip(steps, [*ends, price_list.fixed_until], strict=False)
    ]


def term_average(basis: Basis, price_list: PriceList) -> TermAverage | None:
    """From the date to the end of the fixation."""
    start = basis.query.day
    days = days_between(start, price_list.unfixed_from(start)) if price_list.steps else []
    bands = {day: band_for(price_list.bands_on(day), basis.mwh) for day in days}
    priced = {day: band for day, band in bands.items() if band}
    if not days or len(priced) < len(days):
        return None
    weights = profile_for(basis.catalogue, days, basis.m3).weights
    paid = sum((Fraction(b.czk_per_mwh) * weights[day] for day, b in priced.items()), Fraction())
    fees = sum((Fraction(band.czk_per_month or 0) for band in priced.values()), Fraction())
    return TermAverage(days[-1], rounded(paid / sum(weights.values())), rounded(fees / len(days)))
