"""The next twelve months, with the price changes already announced."""

from datetime import date
from fractions import Fraction
from functools import cached_property
from itertools import pairwise

from .basis import Basis
from .bill import Bill, Calculator
from .catalogue import latest_started
from .days import ONE_DAY, add_months, days_between, days_in_month
from .periods import Period, bill_over
from .prices import PriceList
from .profile import Profile, profile_for


class YearAhead:
    """Prices lists over the twelve months from the query's date. Known prices carry on."""

    def __init__(self, basis: Basis) -> None:
        self.basis = basis
        self.start = basis.query.day
        self.stop = add_months(self.start, 12)
        catalogue = basis.catalogue
        self.later_tariffs = [
            tariff
            for tariff in catalogue.tariffs_of(basis.query.area)
            if self._is_inside(tariff.valid_from)
        ]
        self._later_taxes = [tax for tax in catalogue.taxes if self._is_inside(tax.valid_from)]
        self.on_the_date = Calculator(basis)
        self._portions: dict[tuple[date, date], tuple[Fraction, Fraction]] = {}

    def _is_inside(self, day: date) -> bool:
        return self.start < day < self.stop

    @cached_property
    def profile(self) -> Profile:
        return profile_for(self.basis.catalogue, days_between(self.start, self.stop), self.basis.m3)

    def later_lists(self, price_list: PriceList) -> list[PriceList]:
        """The product's lists for this visitor that start inside the twelve months."""
        query = self.basis.query
        versions = self.basis.catalogue.versions(price_list, query.area, query.category)
        return [other for other in versions if self._is_inside(other.valid_from)]

    @property
    def regulated_end(self) -> date | None:
        """The day inside the year after which we know no regulated prices."""
        end = (latest_started(self.later_tariffs, self.stop) or self.basis.tariff).valid_to
        return end if end and self._is_inside(end + ONE_DAY) else None

    def ends_unannounced(self, price_list: PriceList) -> bool:
        """The list runs out inside the year, no fixation covers the rest, and no other follows."""
        end = price_list.valid_to
        if end is None or not self._is_inside(end + ONE_DAY):
            return False
        return price_list.fixation_months < 12 and not self.later_lists(price_list)

    def periods(self, price_list: PriceList) -> list[Period]:
        later = self.later_lists(price_list)
        unfixed_from = add_months(self.start, price_list.fixation_months)
        changes = {max(other.valid_from, unfixed_from) for other in later}
        changes |= {tariff.valid_from for tariff in self.later_tariffs}
        changes |= {tax.valid_from for tax in self._later_taxes}
        cuts = [self.start, *sorted(filter(self._is_inside, changes)), self.stop]
        return [
            Period(
                start,
                stop - ONE_DAY,
                (latest_started(later, start) if start >= unfixed_from else None) or price_list,
                latest_started(self.later_tariffs, start) or self.basis.tariff,
                latest_started(self._later_taxes, start) or self.basis.tax,
                *self._portion(start, stop),
            )
            for start, stop in pairwise(cuts)
        ]

    def _portion(self, start: date, stop: date) -> tuple[Fraction, Fraction]:
        """A period's share of the consumption, and its months of fixed fees."""
        if (start, stop) == (self.start, self.stop):
            return Fraction(1), Fraction(12)
        if (start, stop) not in self._portions:
            days, weights = days_between(start, stop), self.profile.weights
            share = Fraction(sum(weights[day] for day in days), sum(weights.values()))
            # Scaled, because two part-Februaries of different length don't add up to one month.
            months = 12 * _months(days) / _months(list(weights))
            self._portions[start, stop] = share, months
        return self._portions[start, stop]

    def bill(self, price_list: PriceList) -> Bill | str:
        periods = self.periods(price_list)
        if len(periods) == 1:
            return self.on_the_date.bill(price_list)
        return bill_over(self.basis, periods)

    def bills(self, price_lists: list[PriceList]) -> list[Bill | str]:
        return [self.bill(price_list) for price_list in price_lists]


def _months(days: list[date]) -> Fraction:
    return sum((Fraction(1, days_in_month(day)) for day in days), Fraction())
