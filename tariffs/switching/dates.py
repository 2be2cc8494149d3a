"""The ways out of a contract, each with its deadline and the day new supply can start."""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache

import holidays

from tariffs.pricing.days import ONE_DAY, add_months
from tariffs.pricing.query import Query

from .law import Rule, law_on


@dataclass(frozen=True, slots=True)
class Contract:
    kind: str = ""  # open, spot or fixed; empty if unknown
    end: date | None = None
    rise_on: date | None = None


@dataclass(frozen=True, slots=True)
class Way:
    code: str  # open, spot, fixed, rise, or lapsed: a fixed contract that may have become open
    rule: Rule
    notice_by: date
    last_day: date  # of the present contract
    start: date

    @property
    def leaves_a_gap(self) -> bool:
        return self.start > self.last_day + ONE_DAY


@cache
def _calendar() -> holidays.HolidayBase:
    return holidays.country_holidays("CZ", years=range(1990, 2102), expand=False)


def soonest_start(day: date) -> date:
    """The new supplier files the switch on the next working day at the earliest."""
    return _calendar().get_nth_working_day(day, law_on(day).filing_working_days.figure) + ONE_DAY


def ways_out(query: Query, contract: Contract) -> list[Way]:
    """Those that the visitor can rely on, missed ones too; the soonest start first."""
    law, day = law_on(query.day), query.day
    ways = []

    def add(code: str, rule: Rule, notice_by: date, last_day: date) -> None:
        if rule.protects(query):
            start = max(last_day + ONE_DAY, soonest_start(day))
            ways.append(Way(code, rule, notice_by, last_day, start))

    def add_notice(code: str, rule: Rule, given: date) -> None:
        first = add_months(given.replace(day=1), 1)
        add(code, rule, first - ONE_DAY, add_months(first, rule.figure) - ONE_DAY)

    if contract.kind == "open":
        add_notice("open", law.notice_months, day)
    elif contract.kind == "spot":
        add_notice("spot", law.spot_notice_months, day)
    elif end := contract.end:
        add("fixed", law.days_before_end, end - timedelta(law.days_before_end.figure), end)
        if ways and ways[0].notice_by < day:
            add_notice("lapsed", law.notice_months, max(day, end + ONE_DAY))
    if rise := contract.rise_on:
        add(
            "rise",
            law.days_before_rise,
            rise - timedelta(law.days_before_rise.figure),
            rise - ONE_DAY,
        )
    return sorted(ways, key=lambda way: (way.start, date.max - way.notice_by))
