"""A number with the units and everyday words around it: "15 tis. kWh", "1620 Kč/rok"."""

import re
from dataclasses import dataclass
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from tariffs.pricing.catalogue import folded
from tariffs.pricing.money import plain

from .numbers import MAX_PLACES, Misread, excerpt, places_of, read_number, tidy

_LONGEST = 80
_SHAPE = re.compile(
    r"(?:(?:cca|asi|zhruba|přibližně|about|approx|~)\.? ?)?(?P<currency>€|kč|czk|eur)? ?"
    r"(?P<number>(?:[-+−–] ?)?[.,]?[0-9](?:[0-9 .,'’]*[0-9])?)"
    r"(?P<crowns> ?[.,] ?[-–—]{1,2})?(?P<words>.*)",
    re.IGNORECASE,
)
# Without accents, in lower case.
_MEANINGS = {
    "thousand": r"tis(?:ic[eu]?)?|thousand",
    "czk": r"kc|czk|korun[ay]?|crowns?",
    "haler": r"hal(?:er[eu]?|ir[eu]?)?",
    "eur": r"€|eur[oa]?|euros",
    "kwh": r"kw ?h(?:od)?|kilowatt?[ -]?ho(?:din[auy]?|urs?)",
    "mwh": r"mw ?h(?:od)?|megawatt?[ -]?ho(?:din[auy]?|urs?)",
    "m3": r"m ?\^?3|cbm|kubik[uy]?|(?:metr[uy]? )?(?:krychlov|kubick)\w+(?: metr[uy]?)?"
    r"|cubic met(?:re|er)s?",
    "gj": r"gj|gigajoul[eus]*",
    "kw": r"kw|kilowatt?[suy]?",
    "mw": r"mw|megawatt?[suy]?",
    "year": r"rocne|(?:1 )?rok|r|yearly|annually|year|yr|12 (?:mesicu|months)",
    "span": r"pul ?rok[u]?|pololet\w*|half(?: a)?[ -]year"
    r"|(?:\d+|dva|dve|tri|ctyri|pet|sest|two|three|four|five|six) ?"
    r"(?:mes(?:ice|icu)?|tydn[yu]|dn[iuy]|roky|let|(?:month|week|day|year)s)"
    r"|zim[au]|leto|(?:topn\w+ )?sezon[au]|winter|summer|(?:heating )?season",
    "quarter": r"ctvrtlet(?:ne|i)|quarter(?:ly)?",
    "month": r"mesicne|mesic|mes|monthly|month",
    "week": r"tyden|tydne|week(?:ly)?",
    "day": r"denne|den|daily|day",
    "with_vat": r"(?:s|vc\.?|vcetne) ?dph|(?:with|incl\.?|including) vat",
    "without_vat": r"bez dph|(?:without|excl\.?|excluding) vat",
    "filler": r"(?:za|per)(?: 1(?= ?[a-z]))?|na|an?|plynu|of gas",
}
_WORD = re.compile(
    r"[ /.,()]*(?:%s)(?!\w)[ .,)]*" % "|".join(f"(?P<{k}>{v})" for k, v in _MEANINGS.items())  # noqa: UP031
)


@dataclass(frozen=True, slots=True)
class Quantity:
    typed: str
    digits: str
    suffix: str  # as typed
    meanings: frozenset[str]

    def among(self, *meanings: str) -> list[str]:
        return [meaning for meaning in meanings if meaning in self.meanings]

    def number(self, *, thousands_possible: bool = True) -> Decimal:
        in_thousands = "thousand" in self.meanings
        number = read_number(
            self.digits,
            thousands_possible=thousands_possible and not in_thousands,
            suffix=self.suffix,
        )
        if places_of(number) > MAX_PLACES:
            raise ValidationError(_("This has too many decimal places."))
        return plain(number * 1000) if in_thousands else number

    def refuse(self, message: str, *readings: str) -> Misread:
        facts = {"value": excerpt(self.typed), "meant": _(" or ").join(readings)}
        return Misread(message % facts, readings)

    def in_unit(self, unit: str) -> str:
        return f"{self.digits} {'tis. ' if 'thousand' in self.meanings else ''}{unit}"


def read_quantity(text: str, example: str) -> Quantity:
    """`example` shows a right way to write this kind of figure."""
    typed = tidy(text)
    shown = {"value": excerpt(typed), "example": example}
    shape = _SHAPE.fullmatch(typed) if len(typed) <= _LONGEST else None
    if shape is None:
        raise ValidationError(_("“%(value)s” is not a number. Write it like %(example)s.") % shown)
    suffix = shape["words"] + (f" {shape['currency']}" if shape["currency"] else "")
    meanings = _meanings(folded(suffix))
    if meanings is None:
        message = _("We can't read the unit in “%(value)s”. Write it like %(example)s.")
        raise ValidationError(message % shown)
    crowns = ["czk"] if shape["crowns"] else []
    return Quantity(typed, shape["number"], suffix, frozenset(meanings + crowns))


def _meanings(words: str) -> list[str] | None:
    found: list[str] = []
    # Only right after the number does "tis." multiply it; in "Kč/tis. m³" it would divide.
    may_multiply = not words.lstrip().startswith("/")
    while words.strip(" ."):
        word = _WORD.match(words)
        if word is None or (word.lastgroup == "thousand" and not may_multiply):
            return None
        found.append(word.lastgroup or "")
        words, may_multiply = words[word.end() :], False
    return [meaning for meaning in found if meaning != "filler"]
