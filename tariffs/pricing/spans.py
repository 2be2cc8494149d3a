"""What a run of days costs, with the prices announced for them."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

from .basis import Basis, CannotPrice
from .bill import UnpricedReason
from .catalogue import Catalogue, latest_started
from .days import ONE_DAY, add_months, days_between, months_supplied
from .periods import Period, bill_over
from .prices import PriceList
from .profile import flat_profile, heating_or_flat, is_flat

Schedule = Sequence[tuple[date, PriceList]]  # each list with its first day, in order


def cost_between(basis: Basis, schedule: Schedule, start: date, stop: date) -> Decimal | None:
    """With VAT, from `start` up to but without `stop`. Gas is spread by the load profile."""
    if stop <= start:
        return Decimal(0)
    try:
        bill = bill_over(basis, periods_between(basis, schedule, start, stop))
    except CannotPrice:
        return None
    return None if isinstance(bill, UnpricedReason) else bill.total


def periods_between(basis: Basis, schedule: Schedule, start: date, stop: date) -> list[Period]:
    """The days, cut wherever a list, a step, the regulated tariff or a tax changes."""
    catalogue = basis.catalogue
    tariffs = catalogue.tariffs_of(basis.query.area)
    changes = {day for day, _item in schedule}
    changes |= {rate.valid_from for rates in (tariffs, catalogue.taxes) for rate in rates}
    changes |= {step.valid_from for _day, item in schedule for step in item.steps}
    cuts = (start, *sorted(day for day in changes if start < day < stop), stop)
    portions = catalogue.remembered(_portions, catalogue, cuts, is_flat(basis.m3), most=256)
    return [
        Period(
            first,
            after - ONE_DAY,
            [item for day, item in schedule if day <= first][-1].on(first),
            latest_started(tariffs, first) or basis.tariff,
            latest_started(catalogue.taxes, first) or basis.tax,
            *portion,
        )
        for (first, after), portion in zip(pairwise(cuts), portions, strict=True)
    ]


def _portions(
    catalogue: Catalogue, cuts: tuple[date, ...], flat: bool
) -> list[tuple[Fraction, Fraction]]:
    """Each period's share of a year's consumption, and its months of fixed fees."""
    start, year_stop = cuts[0], add_months(cuts[0], 12)
    if cuts == (start, year_stop):
        return [(Fraction(1), Fraction(12))]
    days = days_between(start, max(cuts[-1], year_stop))
    weights = (flat_profile(days) if flat else heating_or_flat(catalogue, days)).weights

    def weight(first: date, after: date) -> Fraction:
        return sum(map(weights.__getitem__, days_between(first, after)), Fraction())

    # Scaled, because two part-Februaries of different length don't add up to one month.
    gas, months = weight(start, year_stop), months_supplied(start, year_stop - ONE_DAY)
    return [
        (weight(first, after) / gas, 12 * months_supplied(first, after - ONE_DAY) / months)
        for first, after in pairwise(cuts)
    ]
