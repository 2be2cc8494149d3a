"""Days in running text."""

import re
from contextlib import suppress
from datetime import date
from typing import NamedTuple

from tariffs.pricing.catalogue import folded
from tariffs.reading.dates import FIRST_YEAR, LAST_YEAR

_MONTHS = "ledna února března dubna května června července srpna září října listopadu prosince"
_MONTH_NUMBERS = {folded(name): number for number, name in enumerate(_MONTHS.split(), 1)}
DAY = re.compile(
    r"(?<![\d.,])(?:(?P<day>\d{1,2})(?:\. ?|/)"
    r"(?:(?P<month>\d{1,2})(?:\. ?|/)|(?P<name>[^\W\d]{4,9}) )"
    r"(?P<year>(?:19|20)\d\d)|(?P<iso>20\d\d-\d\d-\d\d))(?!\d)"
)
_RANGE_MARK = re.compile(r"\s*(?:[-–—]|do:?|až(?: do)?)\s*", re.IGNORECASE)


class Mention(NamedTuple):
    day: date
    start: int
    end: int


def days_in(text: str) -> list[Mention]:
    found = []
    for match in DAY.finditer(text):
        with suppress(ValueError, KeyError):
            if match["iso"]:
                day = date.fromisoformat(match["iso"])
            else:
                month = int(match["month"] or _MONTH_NUMBERS[folded(match["name"])])
                day = date(int(match["year"]), month, int(match["day"]))
            if FIRST_YEAR <= day.year <= LAST_YEAR:
                found.append(Mention(day, *match.span()))
    return found


def ranges_in(text: str, *, in_columns: bool = False) -> list[tuple[Mention, Mention]]:
    """Two days with a dash or "do" between them or, `in_columns`, only space."""
    days, found = days_in(text), []
    while len(days) > 1:
        first, last = days[:2]
        between = text[first.end : last.start]
        is_joined = _RANGE_MARK.fullmatch(between) or (in_columns and between.isspace())
        is_range = first.day <= last.day and is_joined
        found += [(first, last)] if is_range else []
        del days[: 2 if is_range else 1]
    return found
