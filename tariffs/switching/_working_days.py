"""Counting Czech working days."""

from datetime import date
from functools import cache

import holidays

from tariffs.pricing.days import ONE_DAY


@cache
def _calendar() -> holidays.HolidayBase:
    return holidays.country_holidays("CZ", years=range(1990, 2112), expand=False)


def working_days_after(day: date, count: int) -> date:
    return _calendar().get_nth_working_day(day, count)


def last_day_to_start(count: int, deadline: date, today: date) -> date | None:
    """For something that takes `count` working days. None if it is too late already."""
    if working_days_after(today, count) > deadline:
        return None
    return max(today, working_days_after(deadline + ONE_DAY, -count - 1))
