"""What a list says of itself: its product, its customers and its terms. None of it is proved."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar

from tariffs.pricing.catalogue import Catalogue

from .. import names
from ..dates import days_in
from . import _vocabulary as words
from ._vocabulary import all_found, found

T = TypeVar("T")
_TITLE_LINES = 12
_LONGEST_TITLE_WORDS = 7
_LONGEST_LINE_WORDS = 22
_LONGEST_QUOTE = 160
_PARTS = re.compile(r"\t|, |; ?| [-|·•] |(?<=\w{3})\. ")
_QUOTED = re.compile(r"[„“\"]([^„“”\"]{2,60})[“”\"]")


@dataclass(frozen=True, slots=True)
class Said(Generic[T]):
    value: T
    quote: str


class Product(NamedTuple):
    name: str = ""
    quote: str = ""
    is_new: bool = False


def _quote(line: str) -> str:
    return " ".join(line.replace("**", "").split())[:_LONGEST_QUOTE]


def _lines(text: str) -> list[str]:
    return [line.replace("**", "").strip("# ") for line in text.split("\n") if line.strip()]


def _name_in(part: str, catalogue: Catalogue) -> str:
    part = part[opening.end() :] if (opening := found(words.TITLE_OPENING, part)) else part
    part = part[: ending.start()] if (ending := found(words.TITLE_ENDING, part)) else part
    name = part.strip(' .,:-„“"')
    is_a_party = names.areas_named(catalogue, name) or name.casefold() in _suppliers(catalogue)
    is_a_name = (name[:1].isupper() or name.startswith("plyn ")) and not (
        found(words.NO_TITLE, name) or days_in(name)
    )
    is_short = len(name.split()) <= _LONGEST_TITLE_WORDS and not part.rstrip().endswith(".")
    return name if is_a_name and is_short and not is_a_party else ""


def _suppliers(catalogue: Catalogue) -> set[str]:
    return {name.casefold() for name in catalogue.suppliers}


def _titles(header: str, catalogue: Catalogue) -> Iterator[Said[str]]:
    """The likeliest first: with a label, in quotes, after "Ceník", and then any short line."""
    lines = _lines(header)
    lines = [line for line in lines if not line.endswith("!") and "! " not in line]
    is_titled = [bool(found(words.PRICE_LIST, line)) and ">" not in line for line in lines]
    start = max(0, is_titled.index(True) - 2) if any(is_titled) else 0
    lines = lines[start : start + _TITLE_LINES]
    labelled = [
        (line[m.end() :], line) for line in lines if (m := found(words.PRODUCT_LABEL, line))
    ]
    quoted = [(match[1], line) for line in lines[:4] if (match := _QUOTED.search(line))]
    after = lines[is_titled.index(True) - start :][:2] if any(is_titled) else []
    after += lines[: is_titled.index(True) - start][::-1] if any(is_titled) else []
    plain = [(line, line) for line in (*after, *lines) if len(line.split()) <= _LONGEST_LINE_WORDS]
    for text, line in (*labelled, *quoted, *plain):
        parts = _PARTS.split(text.strip(" \t;:"))[: 1 if text != line else 4]
        named = [name for part in parts if (name := _name_in(part, catalogue))]
        # In "Blue-Gas, Blue-Dream, GasNet", a supplier that we don't know comes first.
        if named and (text.count("\t") < 3 or text != line):
            is_after_supplier = len(named) > 1 and parts[0] == named[0] and ", " in text
            yield Said(named[is_after_supplier], _quote(line))


def product(header: str, document_header: str, supplier: str, catalogue: Catalogue) -> Product:
    """A product of ours only if the title says no more than its name: "Fix Plus" is not "Fix"."""
    for text in dict.fromkeys((header, document_header)):
        title = next(_titles(text, catalogue), None)
        known = names.product_named(catalogue, supplier, title.value if title else text)
        if title and not (known and _says_only(title.value, known, supplier)):
            whole = names.product_named(catalogue, supplier, title.quote)
            is_cut_short = whole and names.words_of(title.value) in names.words_of(whole)
            return (
                Product(whole, title.quote)
                if is_cut_short
                else Product(title.value, title.quote, True)
            )
        if known:
            line = title.quote if title else quote_naming(known, text)
            return Product(known, line)
    return Product()


def _says_only(title: str, known: str, supplier: str) -> bool:
    expected = {*names.words_of(f"{known} {supplier} zemni plyn").split()}
    return {*names.words_of(title).split()} <= expected


def quote_naming(name: str, text: str) -> str:
    wanted = names.words_of(name)
    return next((_quote(line) for line in _lines(text) if wanted in names.words_of(line)), "")


def categories(text: str) -> Said[list[str]]:
    """From the title's lines. A footnote on households' last band says nothing of them."""
    lines = [line for line in _lines(text)[:_TITLE_LINES] if not found(words.NO_UPPER_LIMIT, line)]
    lines = [line[:250] for line in lines if not found(r"\bdan[ie]?\b", line[:250])]
    named = {
        code: line
        for code, label in words.CATEGORIES.items()
        for line in lines[::-1]
        if found(label, line)
    }
    return Said(list(named), " ".join(dict.fromkeys(map(_quote, named.values()))))


def _lengths(label: str, other: str, text: str) -> Iterator[Said[int]]:
    """Months, from clauses with the label. A length belongs to the nearest label before it."""
    for clause in (part for line in _lines(text) for part in re.split(r"[.;] (?=\w{3})", line)):
        if found(words.NOTICE_PERIOD, clause):
            clause = re.split(r",| s ", clause)[0] * (
                not found(words.NOTICE_PERIOD, re.split(r",| s ", clause)[0])
            )
        since = 0
        for length in all_found(words.LENGTH, clause):
            before, after = clause[since : length.start()], clause[length.end() : length.end() + 18]
            since = length.end()
            if found(label, before) or (found(label, after) and not found(other, before)):
                count = words.COUNTS.get(length["count"].lower()) or int(length["count"])
                yield Said(count * (1 if length["months"] else 12), _quote(clause))


def _only(said: list[Said[int]]) -> Said[int] | None:
    return said[0] if len({each.value for each in said}) == 1 else None


def _none_of(label: str, text: str) -> list[Said[int]]:
    lines = [line for line in _lines(text) if not found("prodl|po (?:skonceni|uplynuti)", line)]
    return [Said(0, _quote(line)) for line in lines if found(label, line)]


def fixation_months(text: str) -> Said[int] | None:
    said = list(_lengths(words.GUARANTEE, words.COMMITMENT, text))
    return _only(said or _none_of(words.NO_FIXATION, text))


def contract_months(text: str) -> Said[int] | None:
    said = list(_lengths(words.COMMITMENT, words.GUARANTEE, text))
    return _only(said + _none_of(words.OPEN_ENDED, text))
