"""One visitor's way out, and what one offer saves along it."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Self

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
    offer_starts: date | None = None  # if the new supplier can't supply sooner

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
        return ways_out(self.comparison.query, self.contract, self.offer_starts)

    @cached_property
    def open_ways(self) -> list[Way]:
        """The leading way first, then those that leave a gap, then the slower ones."""
        ways = [way for way in self._ways if way.notice_by >= self.day]
        return sorted(ways, key=lambda way: (way is not self.way, not way.leaves_a_gap))

    @property
    def missed(self) -> list[Way]:
        return [way for way in self._ways if way.notice_by < self.day]

    @cached_property
    def way(self) -> Way | None:
        """The earliest that leaves no day without a contract. A certain one beats `lapsed`."""
        safe = [way for way in self._ways if way.notice_by >= self.day and not way.leaves_a_gap]
        return min(safe, key=lambda way: (way.code != "moving", way.code == "lapsed"), default=None)

    @property
    def is_moving(self) -> bool:
        return self.comparison.query.moving

    @property
    def risky_way(self) -> Way | None:
        """A quicker way that leaves a gap, unless the new supplier is faster than it must be."""
        if self.is_moving:
            return None
        safe_end = self.way.last_day if self.way else date.max
        quicker = (way for way in self.open_ways if way.leaves_a_gap and way.last_day < safe_end)
        return next(quicker, None)

    @property
    def rise(self) -> Way | None:
        return next((way for way in self.open_ways if way.code == "rise"), None)

    @property
    def fixed_until(self) -> date | None:
        end = self.contract.end
        return end if end and end >= self.day else None

    @property
    def early_start(self) -> date:
        """Of the new supply, if the term is broken off now."""
        first_day = self.comparison.query.supply_from or date.min
        return max(soonest_start(self.day), self.offer_starts or date.min, first_day)

    @property
    def days_left(self) -> int:
        """Those that a penalty is charged for: from the earliest new supply to the term's end."""
        return max(0, (self.fixed_until - self.early_start).days + 1) if self.fixed_until else 0

    @property
    def leaves_free_before_the_end(self) -> bool:
        return bool(self.way and self.fixed_until and self.way.last_day < self.fixed_until)

    @property
    def penalty_is_banned(self) -> bool:
        query, law = self.comparison.query, self.law
        is_recent = (query.signed_on or date.min) >= law.penalty_ban_from
        return self.contract.kind == "term" and is_recent and law.penalty_percent.protects(query)

    @property
    def fixation_ends_within_a_year(self) -> bool:
        return bool(self.fixed_until and self.fixed_until + ONE_DAY < add_months(self.day, 12))

    @cached_property
    def penalty_cap(self) -> Decimal | None:
        comparison, current = self.comparison, self.comparison.current
        if not (self.fixed_until and self.law.penalty_percent.protects(comparison.query)):
            return None
        if self.penalty_is_banned or (self.way and self.way.code == "moving"):
            return NOTHING
        # A spot list holds only the margin, which is not the price that the cap is a share of.
        if not (current and comparison.promises_savings) or current.price_list.is_spot:
            return None
        band = band_for(current.price_list.bands, comparison.basis.mwh)
        if band is None:
            return None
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
        schedule = [(date.min, current.price_list)]
        if product and not product.fixation_months and self.contract.kind != "fixed":
            schedule += _later(self.comparison, product, self.day)
        if (end := self.contract.end) and (after := self.list_after_fixation):
            schedule = [(day, item) for day, item in schedule if day <= end]
            schedule += [(end + ONE_DAY, after), *_later(self.comparison, after, end + ONE_DAY)]
        return schedule

    def cost_at_known_prices(self, start: date, stop: date) -> Decimal | None:
        """Of staying, with the last known prices carried on."""
        if not self.comparison.promises_savings:
            return None
        return cost_between(self.comparison.basis, self._staying, start, stop)

    def cost_of_staying(self, start: date, stop: date) -> Decimal | None:
        """None for days after a fixation whose prices we don't know."""
        end = self.contract.end
        if end and stop > end + ONE_DAY and not self.list_after_fixation:
            return None
        return self.cost_at_known_prices(start, stop)

    @cached_property
    def year_after_fixation(self) -> Decimal | None:
        start = self.fixed_until and self.fixed_until + ONE_DAY
        return self.cost_of_staying(start, add_months(start, 12)) if start else None


def _later(comparison: Comparison, item: PriceList, since: date) -> list[tuple[date, PriceList]]:
    return [
        (max(later.valid_from, since), later) for later in present.announced_after(comparison, item)
    ]


@dataclass(frozen=True)
class Move:
    """To one offer. Each saving is Kč with VAT, or None where nothing can be promised."""

    plan: Plan
    offer: PriceList

    @classmethod
    def to(cls, comparison: Comparison, offer: PriceList) -> Self:
        """With the ways out timed for the day from which the offer can supply."""
        return cls(Plan(comparison, offer.supply_starts_on), offer)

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
        way = None if self.plan.is_moving else self.plan.way
        return self._not_before(way.start) if way and way.start else None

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

    @cached_property
    def cost_of_waiting(self) -> Decimal | None:
        """For the safe way, instead of the risky one."""
        first_day = self.plan.risky_way and self.plan.risky_way.needed_from
        if not (first_day and self.start):
            return None
        return self._saving(self._not_before(first_day), self.start)

    @property
    def early_start(self) -> date | None:
        """If the term is broken off now, where no free way is as quick."""
        start, end = self._not_before(self.plan.early_start), self.plan.fixed_until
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

    def _gain_after(self, penalty: Decimal | None) -> Decimal | None:
        """None if a free way comes before the term's end, or no penalty can buy the way out."""
        plan, saving = self.plan, self.before_fixation_ends
        if plan.leaves_free_before_the_end or plan.penalty_is_banned or plan.is_moving:
            return None
        return None if saving is None or penalty is None else saving - penalty

    @property
    def gain_from_leaving_now(self) -> Decimal | None:
        return self._gain_after(self.plan.penalty)

    @property
    def gain_at_the_cap(self) -> Decimal | None:
        return self._gain_after(self.plan.penalty_cap)

    @property
    def ets2_year(self) -> int:
        return _ETS2_YEAR

    @property
    def runs_into_ets2(self) -> bool:
        last_day = self.offer.unfixed_from(self.start or self.plan.day) - ONE_DAY
        return bool(self.offer.fixation_months) and last_day.year >= _ETS2_YEAR
