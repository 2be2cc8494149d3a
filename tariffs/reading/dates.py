"""Dates as people type them and spreadsheets save them."""

import re
from datetime import date

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from .numbers import excerpt, tidy

FIRST_YEAR, LAST_YEAR = 1990, 2100

_MIDNIGHT = re.compile(r"[ T]0?0:00(?::00(?:\.0+)?)?Z?$")
_YEAR_FIRST = re.compile(r"([0-9]{4})([-/.])([0-9]{1,2})\2([0-9]{1,2})")
_DAY_FIRST = re.compile(r"([0-9]{1,2}) ?\. ?([0-9]{1,2}) ?\. ?([0-9]{4})")
_EITHER_FIRST = re.compile(r"([0-9]{1,2})([-/])([0-9]{1,2})\2([0-9]{4})")


def read_date(text: str) -> date:
    typed = _MIDNIGHT.sub("", tidy(text))
    shown = {"value": excerpt(typed)}
    if match := _YEAR_FIRST.fullmatch(typed):
        year, month, day = int(match[1]), int(match[3]), int(match[4])
    elif match := _DAY_FIRST.fullmatch(typed):
        day, month, year = map(int, match.groups())
    elif match := _EITHER_FIRST.fullmatch(typed):
        month, day = sorted([int(match[1]), int(match[3])])
        year = int(match[4])
        if month != day <= 12:
            message = _(
                "In “%(value)s” the day and the month could be either way round. "
                "Write it like 20. 12. 2026 or 2026-12-20."
            )
            raise ValidationError(message % shown, code="ambiguous")
    else:
        message = _("“%(value)s” is not a date. Write it like 20. 12. 2026 or 2026-12-20.")
        raise ValidationError(message % shown, code="invalid")
    try:
        return checked_year(date(year, month, day))
    except ValueError:
        raise ValidationError(_("There is no such day as “%(value)s”.") % shown) from None


def checked_year(day: date) -> date:
    if not FIRST_YEAR <= day.year <= LAST_YEAR:
        message = _("The year must be between %(first)s and %(last)s.")
        raise ValidationError(message % {"first": FIRST_YEAR, "last": LAST_YEAR})
    return day
