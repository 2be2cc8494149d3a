"""One visitor's way out, and what one offer saves along it."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property

from tariffs.pricing.comparison import Comparison
from tariffs.pricing.days import ONE_DAY, add_months
from tariffs.pricing.money import NOTHING, divide, multiply, to_haler
from tariffs.pricing.prices import PriceList, band_for
from tariffs.pricing.spans import Schedule, cost_between

from . import present
from .dates import Contract, Way, soonest_start, ways_out
from .law import Law, law_on

_DAYS_A_YEAR = Decimal(365)
_ETS2_YEAR = 2028


@dataclass(frozen=True)
class Plan:
    comparison: Comparison

    @property
    def day(self) -> date:
        return self.comparison.query.day

    @property
    def law(self) -> Law:
        return law_on(self.day)

    @cached_property
    def contract(self) -> Contract:
        return present.contract_of(self.comparison)

    @cached_property
    def _ways(self) -> list[Way]:
        return ways_out(self.comparison.query, self.contract)

    @property
    def open_ways(self) -> list[Way]:
        return [way for way in self._ways if way.notice_by >= self.day]

    @property
    def missed(self) -> list[Way]:
        return [way for way in self._ways if way.notice_by < self.day]

    @property
    def way(self) -> Way | None:
        """The one that starts soonest. One that is certain beats one that isn't."""
        return min(self.open_ways, key=lambda way: way.code == "lapsed", default=None)

    @property
    def rise(self) -> Way | None:
        return next((way for way in self.open_ways if way.code == "rise"), None)

    @property
    def fixed_until(self) -> date | None:
        end = self.contract.end
        return end if end and end >= self.day else None

    @property
    def days_left(self) -> int:
        return (self.fixed_until - self.day).days if self.fixed_until else 0

    @property
    def fixation_ends_within_a_year(self) -> bool:
        return bool(self.fixed_until and self.fixed_until + ONE_DAY < add_months(self.day, 12))

    @cached_property
    def penalty_cap(self) -> Decimal | None:
        comparison, current = self.comparison, self.comparison.current
        if not (self.fixed_until and current and comparison.promises_savings):
            return None
        band = band_for(current.price_list.bands, comparison.basis.mwh)
        if band is None or not self.law.penalty_percent.protects(comparison.query):
            return None
        if current.price_list.is_spot:
            return NOTHING
        a_year = multiply(self.law.penalty_share * band.czk_per_mwh, comparison.basis.mwh)
        return to_haler(divide(multiply(a_year, Decimal(self.days_left)), _DAYS_A_YEAR))

    @property
    def penalty(self) -> Decimal | None:
        typed = self.comparison.query.penalty
        return self.penalty_cap if typed is None else typed

    @property
    def penalty_is_above_cap(self) -> bool:
        return self.penalty_cap is not None and (self.penalty or 0) > self.penalty_cap

    @cached_property
    def list_after_fixation(self) -> PriceList | None:
        end = self.contract.end
        return present.after_fixation(self.comparison, end) if end else None

    @cached_property
    def knows_prices_after_rise(self) -> bool:
        return any(day == self.contract.rise_on for day, _item in self._staying)

    @cached_property
    def _staying(self) -> Schedule:
        current, product = self.comparison.current, present.product_of(self.comparison)
        if current is None:
            return []
        if (end := self.contract.end) and (after := self.list_after_fixation):
            later = _later(self.comparison, after, end + ONE_DAY)
            return [(date.min, current.price_list), (end + ONE_DAY, after), *later]
        follows = product and not product.fixation_months and not self.contract.end
        return [
            (date.min, current.price_list),
            *(_later(self.comparison, product, self.day) if product and follows else []),
        ]

    def cost_of_staying(self, start: date, stop: date) -> Decimal | None:
        """None for days after a fixation whose prices we don't know."""
        end = self.contract.end
        if not self.comparison.promises_savings or (
            end and stop > end + ONE_DAY and not self.list_after_fixation
        ):
            return None
        return cost_between(self.comparison.basis, self._staying, start, stop)

    @cached_property
    def year_after_fixation(self) -> Decimal | None:
        start = self.fixed_until and self.fixed_until + ONE_DAY
        return self.cost_of_staying(start, add_months(start, 12)) if start else None


def _later(comparison: Comparison, item: PriceList, since: date) -> list[tuple[date, PriceList]]:
    return [(max(own.valid_from, since), own) for own in present.announced_after(comparison, item)]


@dataclass(frozen=True)
class Move:
    """To one offer. Each saving is Kč with VAT, or None where nothing can be promised."""

    plan: Plan
    offer: PriceList

    @property
    def can_be_signed(self) -> bool:
        comparison = self.plan.comparison
        return not comparison.reasons(self.offer) and not comparison.judge.is_not_for_you(
            self.offer
        )

    def _not_before(self, day: date) -> date:
        return max(day, self.offer.supply_starts_on or day)

    @property
    def start(self) -> date | None:
        return self._not_before(self.plan.way.start) if self.plan.way else None

    def _saving(self, start: date, stop: date) -> Decimal | None:
        comparison = self.plan.comparison
        staying = self.plan.cost_of_staying(start, stop) if self.can_be_signed else None
        if staying is None:
            return None
        later = _later(comparison, self.offer, self.offer.unfixed_from(start))
        moving = cost_between(comparison.basis, [(date.min, self.offer), *later], start, stop)
        return None if moving is None else staying - moving

    @cached_property
    def first_year(self) -> Decimal | None:
        return self._saving(self.start, add_months(self.start, 12)) if self.start else None

    @property
    def early_start(self) -> date | None:
        """If the fixed contract is broken off now, where no free way is as quick."""
        start, end = self._not_before(soonest_start(self.plan.day)), self.plan.fixed_until
        return start if end and start <= end and start != self.start else None

    @cached_property
    def before_fixation_ends(self) -> Decimal | None:
        start, end = self.early_start, self.plan.fixed_until
        return self._saving(start, end + ONE_DAY) if start and end else None

    @cached_property
    def after_fixation_ends(self) -> Decimal | None:
        """In the twelve months that follow it."""
        start = self.plan.fixed_until and self._not_before(self.plan.fixed_until + ONE_DAY)
        return self._saving(start, add_months(start, 12)) if start else None

    @property
    def gain_from_leaving_now(self) -> Decimal | None:
        saving, penalty = self.before_fixation_ends, self.plan.penalty
        return None if saving is None or penalty is None else saving - penalty

    @property
    def gain_at_the_cap(self) -> Decimal | None:
        saving, cap = self.before_fixation_ends, self.plan.penalty_cap
        return None if saving is None or cap is None else saving - cap

    @property
    def runs_into_ets2(self) -> bool:
        last_day = self.offer.unfixed_from(self.start or self.plan.day) - ONE_DAY
        return bool(self.offer.fixation_months) and last_day.year >= _ETS2_YEAR
