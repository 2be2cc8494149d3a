"""Numbers as people type or paste them."""

import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from tariffs.pricing.money import plain

MAX_LENGTH = 40
MAX_PLACES = 12

_INVISIBLE = dict.fromkeys([0x200B, 0x200E, 0x200F, 0x202A, 0x202C, 0x2060, 0xFEFF])
_AMBIGUOUS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_PLAIN = re.compile(r"([0-9]*)(?:[.,]([0-9]+))?")
_GROUPED = re.compile(r"([1-9][0-9]{0,2}([ .,'’])[0-9]{3}(?:\2[0-9]{3})*)(?:(?!\2)[.,]([0-9]+))?")
_CROWNS = re.compile(r"(?:[.,] ?[-–—]{1,2})? ?(?:kč|czk)?$", re.IGNORECASE)
_UNIT = re.compile(r" ?(kwh|mwh|m ?\^?3)(?: ?/ ?(?:rok|r|year|yr))?$", re.IGNORECASE)


class Misread(ValidationError):
    """A refusal with the `readings` that may have been meant, each ready to be typed instead."""

    def __init__(self, message: str, readings: Sequence[str], code: str = "invalid") -> None:
        super().__init__(message, code=code)
        self.readings = readings


def tidy(text: str) -> str:
    """One plain space for any run of spaces, and nothing invisible."""
    return " ".join(unicodedata.normalize("NFC", text).translate(_INVISIBLE).split())


def excerpt(text: str) -> str:
    """Enough of a bad value to recognise it in a message."""
    shown = "".join(letter if letter.isprintable() else "?" for letter in text[:MAX_LENGTH])
    return shown + "…" if len(text) > MAX_LENGTH else shown


def read_number(text: str, *, thousands_possible: bool = True, suffix: str = "") -> Decimal:
    """`thousands_possible` makes 15.000 and 15,000 ambiguous; without it they are decimals.

    `suffix` is the unit that followed the number, which a suggestion must keep.
    """
    typed = tidy(text)
    if len(typed) > MAX_LENGTH:
        raise _not_a_number(typed)
    digits = _CROWNS.sub("", typed, count=1)
    sign = "-" if digits.startswith(("-", "−", "–")) else ""
    digits = digits[1:].lstrip() if sign or digits.startswith("+") else digits
    if thousands_possible and _AMBIGUOUS.fullmatch(digits):
        raise _ambiguous(sign, digits, suffix)
    if digits and (match := _PLAIN.fullmatch(digits)):
        whole, fraction = match.groups()
    elif match := _GROUPED.fullmatch(digits):
        whole, fraction = match[1].replace(match[2], ""), match[3]
    else:
        raise _not_a_number(typed)
    number = plain(Decimal(f"{sign}{whole or 0}.{fraction or 0}"))
    return number if number else Decimal(0)


def split_unit(text: str) -> tuple[str, str | None]:
    """Separates "15 MWh" into the number and `kwh`, `mwh` or `m3`."""
    typed = tidy(text)
    match = _UNIT.search(typed.replace("³", "3"))
    if match is None:
        return typed, None
    unit = match[1].lower()
    return typed[: match.start()], unit if unit.endswith("wh") else "m3"


def places_of(number: Decimal) -> int:
    return len(format(plain(number), "f").partition(".")[2])


def write_number(number: Decimal, decimal_mark: str = ".") -> str:
    """Text that `read_number` reads back as the same number, whatever the unit."""
    text = format(plain(number), "f")
    if _AMBIGUOUS.fullmatch(text.lstrip("-")):
        text += "0"
    return text.replace(".", decimal_mark)


def _not_a_number(typed: str) -> ValidationError:
    message = _("“%(value)s” is not a number. Write it like 15000 or 15,5.")
    return ValidationError(message % {"value": excerpt(typed)}, code="invalid")


def _ambiguous(sign: str, digits: str, suffix: str) -> Misread:
    whole, fraction = re.split("[.,]", digits)
    numbers = whole + fraction, write_number(Decimal(f"{whole}.{fraction}"), ",")
    large, small = (f"{sign}{number}{suffix}" for number in numbers)
    message = _("“%(value)s” can mean %(large)s or %(small)s. Write the one you mean.")
    facts = {"value": digits, "large": large, "small": small}
    return Misread(message % facts, (large, small), "ambiguous")
