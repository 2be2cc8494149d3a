"""What a run of days costs, with the prices announced for them."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

from .basis import Basis, CannotPrice
from .catalogue import latest_started
from .days import ONE_DAY, add_months, days_between, months_supplied
from .periods import Period, bill_over
from .prices import PriceList
from .profile import profile_for

Schedule = Sequence[tuple[date, PriceList]]  # each list with its first day, in order


def cost_between(basis: Basis, schedule: Schedule, start: date, stop: date) -> Decimal | None:
    """With VAT, from `start` up to but without `stop`. Gas is spread by the load profile."""
    if stop <= start:
        return Decimal(0)
    catalogue, year_stop = basis.catalogue, add_months(start, 12)
    tariffs = catalogue.tariffs_of(basis.query.area)
    weights = profile_for(catalogue, days_between(start, max(stop, year_stop)), basis.m3).weights

    def weight(first: date, after: date) -> Fraction:
        return sum(map(weights.__getitem__, days_between(first, after)), Fraction())

    changes = {day for day, _item in schedule} | {rate.valid_from for rate in tariffs}
    changes |= {tax.valid_from for tax in catalogue.taxes}
    changes |= {step.valid_from for _day, item in schedule for step in item.steps}
    cuts = [start, *sorted(day for day in changes if start < day < stop), stop]
    periods = [
        Period(
            first,
            after - ONE_DAY,
            [item for day, item in schedule if day <= first][-1].on(first),
            latest_started(tariffs, first) or basis.tariff,
            latest_started(catalogue.taxes, first) or basis.tax,
            weight(first, after) / weight(start, year_stop),
            12
            * months_supplied(first, after - ONE_DAY)
            / months_supplied(start, year_stop - ONE_DAY),
        )
        for first, after in pairwise(cuts)
    ]
    try:
        bill = bill_over(basis, periods)
    except CannotPrice:
        return None
    return None if isinstance(bill, str) else bill.total
