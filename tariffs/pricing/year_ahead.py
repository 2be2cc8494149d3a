"""The next twelve months, with the price changes already announced."""

from collections import defaultdict
from contextlib import suppress
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import cached_property
from itertools import filterfalse, pairwise
from operator import attrgetter

from .basis import Basis, CannotPrice
from .bill import Bill, Calculator, UnpricedReason
from .catalogue import latest_started
from .days import ONE_DAY, add_months, days_between
from .periods import Period, bill_over, shared_amounts
from .prices import PriceList
from .profile import Profile, profile_for
from .spans import periods_between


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
        self._with_later_rates: Calculator | None = None

    def _is_inside(self, day: date) -> bool:
        return self.start < day < self.stop

    @cached_property
    def profile(self) -> Profile:
        return profile_for(self.basis.catalogue, days_between(self.start, self.stop), self.basis.m3)

    def later_lists(self, price_list: PriceList) -> list[PriceList]:
        """The product's lists for this visitor that start inside the twelve months."""
        return [item for item in self.announced(price_list) if item.valid_from < self.stop]

    def announced(self, price_list: PriceList) -> list[PriceList]:
        """All the product's later lists for this visitor, the soonest first."""
        return self._announced.get(price_list.product_key, []) if self._announced else []

    @cached_property
    def _announced(self) -> dict[tuple[str, str], list[PriceList]]:
        query, announced = self.basis.query, defaultdict(list)
        for item in self.basis.catalogue.starting_after(self.start):
            fits = query.area in item.areas and query.category in item.categories
            if fits and (item.known_from or date.min) <= self.start:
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

    def repriced_lists(self, price_list: PriceList) -> list[PriceList]:
        """The later lists, without those that only carry on the prices before them."""
        return [
            later
            for earlier, later in pairwise([price_list, *self.later_lists(price_list)])
            if later.steps
            or (later.pricing, later.bands) != (earlier.pricing, earlier.bands_on(later.valid_from))
        ]

    def price_changes(self, price_list: PriceList) -> list[date]:
        """The days inside the year on which a step or a later list of the product starts."""
        later = [other.valid_from for other in self.repriced_lists(price_list)]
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
        unfixed_from = price_list.unfixed_from(self.start)
        # Of two lists that start on one day, the first applies, so it comes last.
        later = sorted(self.later_lists(price_list), key=attrgetter("valid_from"), reverse=True)
        schedule = [(max(other.valid_from, unfixed_from), other) for other in reversed(later)]
        return periods_between(
            self.basis, [(date.min, price_list), *schedule], self.start, self.stop
        )

    def bill(self, price_list: PriceList) -> Bill | UnpricedReason:
        periods = self.periods(price_list)
        if len(periods) == 1:
            return self.on_the_date.bill(price_list)
        return bill_over(self.basis, periods)

    def bills(self, price_lists: list[PriceList]) -> list[Bill | UnpricedReason]:
        steady = self._steady(price_lists)
        if steady is None:
            return [self.bill(item) for item in price_lists]
        usual = zip(price_lists, steady.bills(price_lists), strict=True)
        return [self.bill(item) if self._may_change(item) else bill for item, bill in usual]

    def totals(self, price_lists: list[PriceList]) -> list[Decimal | UnpricedReason]:
        steady = self._steady(price_lists)
        if steady is None:
            return [_total(self.bill(item)) for item in price_lists]
        usual = zip(price_lists, steady.totals(price_lists), strict=True)
        return [
            _total(self.bill(item)) if self._may_change(item) else total for item, total in usual
        ]

    def _may_change(self, price_list: PriceList) -> bool:
        return bool(price_list.steps or self.announced(price_list))

    def _steady(self, price_lists: list[PriceList]) -> Calculator | None:
        """For lists whose own prices hold all year: only the lines they share need periods.

        None if a change of VAT or of the capacity's divisor reaches the supplier's lines too.
        """
        if not (self.later_tariffs or self._later_taxes):
            return self.on_the_date
        if self._with_later_rates is None and self._keeps_supply_lines():
            sample = next(filterfalse(self._may_change, price_lists), None)
            with suppress(CannotPrice):
                shared = sample and shared_amounts(self.basis, self.periods(sample))
                self._with_later_rates = Calculator(self.basis, shared) if shared else None
        return self._with_later_rates

    def _keeps_supply_lines(self) -> bool:
        divisors = {tariff.capacity_divisor for tariff in (self.basis.tariff, *self.later_tariffs)}
        vat_rates = {tax.vat_rate for tax in (self.basis.tax, *self._later_taxes)}
        return len(divisors) == len(vat_rates) == 1


def _total(bill: Bill | UnpricedReason) -> Decimal | UnpricedReason:
    return bill.total if isinstance(bill, Bill) else bill
