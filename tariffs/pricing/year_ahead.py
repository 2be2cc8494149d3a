"""The next twelve months, with the price changes already announced."""

from collections import defaultdict
from dataclasses import replace
from datetime import date
from fractions import Fraction
from functools import cached_property
from itertools import pairwise

from .basis import Basis
from .bill import Bill, Calculator
from .catalogue import latest_started
from .days import ONE_DAY, add_months, days_between, months_supplied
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
        return self._announced.get(price_list.product_key, []) if self._announced else []

    @cached_property
    def _announced(self) -> dict[tuple[str, str], list[PriceList]]:
        query, announced = self.basis.query, defaultdict(list)
        for item in self.basis.catalogue.starting_after(self.start):
            fits = query.area in item.areas and query.category in item.categories
            if fits and item.valid_from < self.stop and (item.known_from or date.min) <= self.start:
                announced[item.product_key].append(item)
        return announced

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

    def later_steps(self, price_list: PriceList) -> list[date]:
        return [step.valid_from for step in price_list.steps if self._is_inside(step.valid_from)]

    def price_changes(self, price_list: PriceList) -> list[date]:
        """The days inside the year on which a step or a later list of the product starts."""
        later = [other.valid_from for other in self.later_lists(price_list)]
        return sorted({*later, *self.later_steps(price_list)}) if price_list.steps else later

    def higher_step(self, price_list: PriceList) -> date | None:
        """The first step inside the year at whose prices the bill is above the date's."""
        days = self.later_steps(price_list)
        now, *later = self.on_the_date.bills([price_list.on(day) for day in (self.start, *days)])
        for day, bill in zip(days, later, strict=True):
            if isinstance(now, Bill) and isinstance(bill, Bill) and bill.total > now.total:
                return day
        return None

    def price_rises(self, price_list: PriceList) -> bool:
        """A higher step comes, or a later list makes the year dearer, all else held still."""
        if price_list.steps and self.higher_step(price_list):
            return True
        if price_list.fixation_months >= 12 or not self.later_lists(price_list):
            return False
        tariff, tax = self.basis.tariff, self.basis.tax
        periods = [replace(period, tariff=tariff, tax=tax) for period in self.periods(price_list)]
        now, later = self.on_the_date.bill(price_list), bill_over(self.basis, periods)
        return isinstance(now, Bill) and isinstance(later, Bill) and later.total > now.total

    def periods(self, price_list: PriceList) -> list[Period]:
        later = self.later_lists(price_list)
        unfixed_from = price_list.unfixed_from(self.start)
        changes = {max(other.valid_from, unfixed_from) for other in later}
        changes |= {step.valid_from for item in (price_list, *later) for step in item.steps}
        changes |= {tariff.valid_from for tariff in self.later_tariffs}
        changes |= {tax.valid_from for tax in self._later_taxes}
        cuts = [self.start, *sorted(filter(self._is_inside, changes)), self.stop]
        return [
            Period(
                start,
                stop - ONE_DAY,
                (
                    (latest_started(later, start) if start >= unfixed_from else None) or price_list
                ).on(start),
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
            year = months_supplied(self.start, self.stop - ONE_DAY)
            months = 12 * months_supplied(start, stop - ONE_DAY) / year
            self._portions[start, stop] = share, months
        return self._portions[start, stop]

    def bill(self, price_list: PriceList) -> Bill | str:
        periods = self.periods(price_list)
        if len(periods) == 1:
            return self.on_the_date.bill(price_list)
        return bill_over(self.basis, periods)

    def bills(self, price_lists: list[PriceList]) -> list[Bill | str]:
        if self.later_tariffs or self._later_taxes:
            return [self.bill(price_list) for price_list in price_lists]
        usual = zip(price_lists, self.on_the_date.bills(price_lists), strict=True)
        return [self.bill(item) if self.price_changes(item) else bill for item, bill in usual]
