"""A price list's lines, each as its band labels and its figures."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import count

from tariffs.pricing.prices import CAPACITY_ABOVE_MWH

from .._normalise import unaccented
from ..dates import DAY
from . import _vocabulary as vocabulary
from .labels import Label, labels_in, two_column_label

LONGEST_LINE = 1000
_FIRST_EDGES = (Decimal("1.89"), Decimal("7.56"))
_MOST_WORDS_IN_A_ROW = 5

_NOT_A_PRICE = re.compile(
    r"https?://\S+|\b\d\d?[.:][03]0 ?[-–] ?\d\d?[.:][03]0\b"
    r"|\(\d\d?(?: ?\+ ?\d\d?)+\)|^\d\.?(?= (?![km]wh)[^\W\d]{4})"
    r"|\d+(?:[.,]\d+)? ?%|\d+/\d{4}|(?<=[^\W\d])\d\b|[*⁰¹²⁴-⁹⁾]+|(?<!m)³"
    rf"|(?<![\d(,. ]) ?\d\)|(?<=\d) \d\)|{vocabulary.COLUMN_NUMBERS}"
    r"|\([^()]*[^\W\d]{3}[^()]*\)",
    re.IGNORECASE,
)
_BRACKETED_PRICE = re.compile(r"\(([\d .,-]+)(?:kc[^()]*|(?:s|bez|vc\.) dph)\)", re.IGNORECASE)
_FORMULA = re.compile(rf"{vocabulary.SPOT}(?:\([^()]*\)|[\d,.]+)", re.IGNORECASE)
_TOKEN = re.compile(
    r"(?P<open>[(\[] ?)?(?<![\w.,])(?P<lead>[1-9]\d{0,2}(?P<mark>[ .]))?"
    r"(?P<rest>(?(lead)\d{3}|\d{1,7})(?:(?P<point>[.,])\d{1,7})?)"
    r"(?![.,]?\d)(?P<dash>[,.] ?[-–](?!\d))?"
    r"|(?P<empty>(?<![^\s(])[-–—x](?![^\s)(]))"
)
_UNIT_WORDS = re.compile(vocabulary.UNITS, re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Figure:
    value: Decimal  # with the decimal places that it was printed with
    line: int
    order: int  # in the whole text
    in_brackets: bool = False

    @property
    def places(self) -> int:
        return -int(self.value.as_tuple().exponent)


Cell = list[Figure]  # empty, or what stands between two tabs


@dataclass(frozen=True, slots=True)
class Line:
    number: int
    text: str
    labels: list[Label]
    cells: list[Cell]
    other_readings: list[Figure]  # where a space may or may not group thousands
    is_prose: bool

    @property
    def figures(self) -> list[Figure]:
        return [figure for cell in self.cells for figure in cell]


def with_tabs(line: str) -> str:
    """Whatever separates the line's cells, as tabs. Single spaces are left for later."""
    line = re.sub(r"[^\S\t]", " ", line).replace("**", "").replace('"', "")
    if "\t" in line:
        return line
    separator = r"\|" if "|" in line else ";" if line.count(";") > 1 else r" {2,}(?![(\[ ])"
    return re.sub(separator, "\t", line.strip().strip("|"))


def _blanked(pattern: re.Pattern[str], text: str) -> str:
    return pattern.sub(lambda match: re.sub(r"[^\t]", " ", match[0]), text)


def scan(text: str) -> list[Line]:
    texts = [with_tabs(line) for line in text.replace("\f", "").split("\n")]
    bare = [_without_noise(line[:LONGEST_LINE]) for line in texts]
    pairs = [None if any(labels_in(line)) else two_column_label(line) for line in bare]
    has_edge_columns = any(label and label.high in _FIRST_EDGES for label in pairs)
    found = [
        [pair] if pair and has_edge_columns else list(labels_in(line))
        for line, pair in zip(bare, pairs, strict=True)
    ]
    lows, highs = (
        {label.edges[side] for labels in found for label in labels} - {None} for side in (0, 1)
    )
    orders, lines, low = count(), [], Decimal(0)
    for number, (printed, line, candidates) in enumerate(zip(texts, bare, found, strict=True)):
        # Opening hours read like a band too, but one that has no neighbour and no prices.
        labels = [
            label
            for label in candidates
            if label.is_usual
            or label.low in highs
            or label.high in lows
            or re.search(r"\d", line[label.end :])
        ]
        if len(labels) == 1:
            low = labels[0].low or Decimal(0)
        may_be_capacity = not labels or len(labels) > 1 or low >= CAPACITY_ABOVE_MWH
        lines.append(_line(number, printed, line, labels, may_be_capacity, orders))
    return lines


def _without_noise(line: str) -> str:
    line = _BRACKETED_PRICE.sub(r"(\1)", _FORMULA.sub("–", unaccented(line)))
    return _blanked(_NOT_A_PRICE, _blanked(DAY, re.sub(r"(?<![a-z])m ?3\b", "m³", line)))


def _line(
    number: int,
    printed: str,
    line: str,
    labels: list[Label],
    may_be_capacity: bool,
    orders: Iterator[int],
) -> Line:
    rest = line
    for label in labels:
        rest = rest[: label.start] + " " * (label.end - label.start) + rest[label.end :]
    start = labels[-1].end if labels and not re.search(r"\d", rest[: labels[-1].start]) else 0
    others: list[Figure] = []
    decimals = len(re.findall(r"\d[.,][\d-]", rest))
    parts = [
        list(_cells(text, number, orders, others, may_be_capacity, decimals))
        for text in rest[start:].split("\t")
    ]
    cells = parts[0] if len(parts) == 1 else _a_cell_for_each_tab(parts)
    figures = [figure.value for cell in cells for figure in cell]
    words = len(re.findall(r"[^\W\d]{2,}", _UNIT_WORDS.sub("", rest)))
    is_prose = _is_prose(rest, words, len(labels), len(figures))
    if is_prose or (not labels and _is_numbering(figures)):
        return Line(number, printed, [], [], [], is_prose)
    return Line(number, printed, labels, cells if figures or not words else [], others, False)


def _a_cell_for_each_tab(parts: list[list[Cell]]) -> list[Cell]:
    """The first part is the label's, unless it holds figures too."""
    cells = [[figure for cell in part for figure in cell] for part in parts]
    return cells if cells[0] else cells[1:]


def _is_prose(text: str, words: int, labels: int, figures: int) -> bool:
    most_words = max(figures, _MOST_WORDS_IN_A_ROW if labels or figures else 0) + labels
    return words > most_words or (not labels and bool(re.search("[=≈]|approx", text)))


def _is_numbering(values: list[Decimal]) -> bool:
    """Columns' numbers, or the 3 of an m³ that was copied onto a line of its own."""
    if any(value.as_tuple().exponent for value in values):
        return False
    return values == [3] or (len(values) > 2 and values == list(range(1, len(values) + 1)))


def _cells(
    text: str,
    line: int,
    orders: Iterator[int],
    others: list[Figure],
    may_be_capacity: bool,
    decimals: int,
) -> Iterator[Cell]:
    matches = list(_TOKEN.finditer(text))
    for match in matches:
        if match["empty"]:
            yield []
            continue
        lead, rest, order = match["lead"] or "", match["rest"].replace(",", "."), next(orders)

        def figure(digits: str, order: int = order, match: re.Match[str] = match) -> Figure:
            return Figure(Decimal(digits), line, order, bool(match["open"]))

        joined = figure(lead[:-1] + rest)
        if match["mark"] == ".":
            is_decimal = not match["point"] and not match["dash"] and len(lead) == 2
            yield [figure(lead + rest) if is_decimal else joined]
        elif len(lead) <= 2 or rest.startswith("0") or match["open"]:
            yield [joined]
        else:
            # Only a capacity price reaches tens of thousands; a lone whole number would be odd.
            apart = [figure(lead[:-1]), figure(rest)]
            whole = sum(not (m["point"] or m["dash"] or m["empty"]) for m in matches)
            is_one = may_be_capacity and (len(matches) == 1 or (decimals and whole <= 1))
            others += apart if is_one else [joined]
            yield from [[joined]] if is_one else ([part] for part in apart)
