"""The ways out of a contract, each with its deadline and the day new supply can start."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, timedelta

from tariffs.pricing.days import ONE_DAY, add_months
from tariffs.pricing.query import Query

from ._working_days import last_day_to_start, working_days_after
from .law import Law, Rule, law_on

# `lapsed` is ordinary notice from a term that may have become open-ended.
WAYS = ("open", "spot", "fixed", "rise", "just_signed", "moving", "lapsed")
SENT, DELIVERED = "sent", "delivered"


@dataclass(frozen=True, slots=True)
class Contract:
    kind: str = ""  # open, spot, fixed or term; empty if unknown
    end: date | None = None  # by law; None if there is no term, or if its end is unknown
    rise_on: date | None = None
    overlong_end: date | None = None  # the stated end, if the law allows no such term
    is_spot: bool = False


@dataclass(frozen=True, slots=True)
class Way:
    code: str  # among WAYS
    rule: Rule
    notice_by: date
    last_day: date  # of the present contract
    start: date | None  # of the new supply; None if none is needed
    gap_days: int = 0  # with no contract, just before `start`
    post_by: date | None = None  # None if a letter would come too late
    sign_by: date | None = None  # with the new supplier, for it to file the switch in time
    # Where the month of arrival sets the contract's end:
    arrive_from: date | None = None  # an earlier arrival would leave a gap
    arrive_by: date | None = None  # a later arrival ends the contract later

    @property
    def leaves_a_gap(self) -> bool:
        return self.gap_days > 0

    @property
    def counts_when(self) -> str:
        return SENT if self.code in ("rise", "just_signed") else DELIVERED

    @property
    def needed_from(self) -> date | None:
        """The first day that needs a new contract."""
        return self.start and self.start - timedelta(self.gap_days)


def soonest_start(day: date) -> date:
    """The new supplier files the switch on the next working day at the earliest."""
    return working_days_after(day, law_on(day).filing_working_days.figure) + ONE_DAY


def ways_out(query: Query, contract: Contract, offer_starts: date | None = None) -> list[Way]:
    """Those that the visitor can rely on, missed ones too; the soonest end first."""
    soonest = max(soonest_start(query.day), offer_starts or date.min)
    finder = _Finder(query, contract, law_on(query.day), soonest)
    ways = [finder.with_days_to_act(way) for way in finder.ways() if way.rule.protects(query)]
    return sorted(ways, key=lambda way: (way.last_day, date.max - way.notice_by))


def _next_month(day: date) -> date:
    return add_months(day.replace(day=1), 1)


@dataclass(frozen=True, slots=True)
class _Finder:
    query: Query
    contract: Contract
    law: Law
    soonest: date  # the first day on which a new supplier could supply

    def ways(self) -> Iterator[Way]:
        query, contract, law = self.query, self.contract, self.law
        if contract.kind == "open":
            yield self._months_of_notice("open", law.notice_months, query.day)
        if contract.kind == "spot" or contract.is_spot:
            yield self._months_of_notice("spot", law.spot_notice_months, query.day)
        if contract.end:
            yield from self._at_the_end(contract.end)
        if rise := contract.rise_on:
            rule = law.days_before_rise
            yield self._way("rise", rule, rise - timedelta(rule.figure), rise - ONE_DAY)
        if query.remote and query.supply_from:
            yield self._just_signed(query.supply_from)
        if query.moving:
            month = _next_month(query.day)
            last_day = month.replace(day=law.moving_end_day.figure)
            yield Way("moving", law.moving_end_day, month - ONE_DAY, last_day, start=None)

    def _way(self, code: str, rule: Rule, notice_by: date, last_day: date) -> Way:
        # Until the present supply starts, an earlier contract covers the site.
        needed_from = max(last_day + ONE_DAY, self.query.supply_from or date.min)
        start = max(needed_from, self.soonest)
        return Way(code, rule, notice_by, last_day, start, gap_days=(start - needed_from).days)

    def _months_of_notice(self, code: str, rule: Rule, given: date) -> Way:
        """In the first month from `given` whose notice leaves no gap."""
        month = _next_month(given)
        while add_months(month, rule.figure) < self.soonest:
            month = add_months(month, 1)
        way = self._way(code, rule, month - ONE_DAY, add_months(month, rule.figure) - ONE_DAY)
        return self._arriving_from(way, add_months(month, -1))

    def _arriving_from(self, way: Way, first_day: date) -> Way:
        return replace(way, arrive_from=first_day) if first_day > self.query.day else way

    def _at_the_end(self, end: date) -> Iterator[Way]:
        rule, day = self.law.days_before_end, self.query.day
        way = self._way("fixed", rule, end - timedelta(rule.figure), end)
        yield way
        if way.notice_by < day and rule.protects(self.query):
            open_from = max(day, end + ONE_DAY)
            lapsed = self._months_of_notice("lapsed", self.law.notice_months, open_from)
            yield self._arriving_from(lapsed, max(open_from, lapsed.arrive_from or open_from))

    def _just_signed(self, supply_from: date) -> Way:
        rule = self.law.supply_days_to_leave
        notice_by = supply_from + timedelta(rule.figure)
        month = _next_month(min(self.query.day, notice_by))
        while True:
            last_day = month.replace(day=self.law.just_signed_end_day.figure)
            way = self._way("just_signed", rule, notice_by, last_day)
            if not way.leaves_a_gap or month > notice_by:
                way = replace(way, arrive_by=month - ONE_DAY)
                return self._arriving_from(way, add_months(month, -1))
            month = add_months(month, 1)

    def with_days_to_act(self, way: Way) -> Way:
        day, law = self.query.day, self.law
        if way.notice_by < day:
            return way
        post_by = last_day_to_start(law.letter_working_days.figure, way.notice_by, day)
        filing = law.filing_working_days.figure
        return replace(
            way,
            post_by=way.notice_by if way.counts_when == SENT else post_by,
            sign_by=way.start and last_day_to_start(filing, way.start - ONE_DAY, day),
        )
