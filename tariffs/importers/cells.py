"""Readers of single cells, whether they hold text or a workbook's own numbers and dates."""

import re
from collections.abc import Callable, Iterable, Mapping
from datetime import date, datetime, time, timedelta
from decimal import Context, Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from tariffs.pricing.money import plain
from tariffs.pricing.prices import Area
from tariffs.reading.dates import checked_year, read_date
from tariffs.reading.fields import read_code, read_flag
from tariffs.reading.numbers import excerpt, places_of, read_number, tidy
from tariffs.spreadsheets import unguarded
from tariffs.validation.names import bare_name

Reader = Callable[[Any], Any]

LARGEST = 10**7
EXCEL_DAY_ZERO = date(1899, 12, 30)
# A spreadsheet keeps 15 significant digits, even when it saves more; the rest is binary noise.
_SPREADSHEET_DIGITS = Context(prec=15, traps=[])
_EXPONENT = re.compile(
    r"-?[0-9]{1,9}(?:[.,][0-9]{1,20})?[eE][+-]?[0-9]{1,2}"
)  # as Excel saves 5,1E-03
_SEPARATORS = re.compile(r"[\s,;+/|]+")


def text(cell: Any) -> str:
    if isinstance(cell, date | time | timedelta):
        raise ValidationError(_("The spreadsheet has turned this into a date. Type it again."))
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return "" if cell is None else unguarded(tidy(str(cell)))


def required(reader: Reader) -> Reader:
    def read(cell: Any) -> Any:
        value = reader(cell)
        if value is None or value in ("", frozenset()):
            raise ValidationError(_("It is missing."))
        return value

    return read


def number(*, thousands_possible: bool = False, places: int = 5) -> Reader:
    """`thousands_possible` is for prices that run into thousands, where 1.290 is ambiguous."""

    def read(cell: Any) -> Decimal | None:
        if isinstance(cell, float):
            value = Decimal(cell)
        elif (typed := text(cell)) in ("", "-", "–"):
            return None
        elif _EXPONENT.fullmatch(typed):
            value = Decimal(typed.replace(",", "."))
        else:
            value = read_number(typed, thousands_possible=thousands_possible)
        value = _SPREADSHEET_DIGITS.plus(value)
        if not value.is_finite() or abs(value) >= LARGEST:
            raise ValidationError(_("This number is too large."))
        if places_of(value) > places:
            raise ValidationError(_("It has more than %(most)s decimal places.") % {"most": places})
        return plain(value)

    return read


def whole_number(cell: Any) -> int | None:
    value = number()(cell)
    if value is not None and value % 1:
        raise ValidationError(_("It must be a whole number."))
    return None if value is None else int(value)


def day(cell: Any) -> date | None:
    if isinstance(cell, date):
        return checked_year(cell.date() if isinstance(cell, datetime) else cell)
    typed = text(cell)
    if re.fullmatch(r"[0-9]{5}(?:[.,]0+)?", typed):
        return checked_year(EXCEL_DAY_ZERO + timedelta(days=int(typed[:5])))
    return read_date(typed) if typed else None


def flag(cell: Any) -> bool:
    return read_flag(text(cell))


def code(codes: Iterable[str]) -> Reader:
    known = tuple(codes)
    return required(lambda cell: text(cell) and read_code(text(cell), known))


def code_list(codes: Iterable[str]) -> Reader:
    known = tuple(codes)

    def read(cell: Any) -> tuple[str, ...]:
        words = filter(None, _SEPARATORS.split(text(cell)))
        return tuple(dict.fromkeys(read_code(word, known) for word in words))

    return read


def _words(name: str) -> str:
    return _SEPARATORS.sub(" ", bare_name(name)).strip()


def named_codes(codes_by_name: Mapping[str, str]) -> Reader:
    """A set of codes, each given as itself or by a name that may hold spaces."""
    codes = {_words(name): value for name, value in codes_by_name.items()}
    longest_first = sorted(codes, key=len, reverse=True)
    names = re.compile(rf"(?<!\S)(?:{'|'.join(map(re.escape, longest_first)) or '(?!)'})(?!\S)")

    def read(cell: Any) -> frozenset[str]:
        typed = _words(text(cell))
        if unknown := names.sub("", typed).strip():
            facts = {"value": excerpt(unknown), "codes": ", ".join(dict.fromkeys(codes.values()))}
            raise ValidationError(_("“%(value)s” is not one of: %(codes)s.") % facts)
        return frozenset(codes[name] for name in names.findall(typed))

    return required(read)


def areas(known: Iterable[Area]) -> Reader:
    return named_codes(
        {name: area.code for area in known for name in (area.code, area.name, *area.earlier_names)}
    )


def one_area(known: Iterable[Area]) -> Reader:
    several = areas(known)

    def read(cell: Any) -> str:
        first, *others = several(cell)
        if others:
            raise ValidationError(_("A regulated tariff belongs to one area."))
        return str(first)

    return read
