"""Calendar arithmetic."""

from calendar import monthrange
from datetime import date, timedelta
from fractions import Fraction

ONE_DAY = timedelta(days=1)


def days_in_month(day: date) -> int:
    return monthrange(day.year, day.month)[1]


def add_months(day: date, months: int) -> date:
    """The same day of a later or earlier month, or the next day that exists."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    first = date(year, month + 1, 1)
    return first + timedelta(days=min(day.day - 1, days_in_month(first)))


def months_left(day: date, last_day: date) -> tuple[int, int]:
    """From `day` to the end of `last_day`, rounded down and up."""
    stop = last_day + ONE_DAY
    months = max(0, (stop.year - day.year) * 12 + stop.month - day.month)
    if months and add_months(day, months) > stop:
        months -= 1
    return months, months + (add_months(day, months) < stop)


def days_between(start: date, stop: date) -> list[date]:
    """From `start` up to, but without, `stop`."""
    return [start + timedelta(days=offset) for offset in range((stop - start).days)]


def months_supplied(first_day: date, last_day: date) -> Fraction:
    """Each calendar month counts by the share of its days, both ends included."""
    whole = (last_day.year - first_day.year) * 12 + last_day.month - first_day.month
    before = Fraction(first_day.day - 1, days_in_month(first_day))
    return whole - before + Fraction(last_day.day, days_in_month(last_day))
