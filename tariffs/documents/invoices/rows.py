"""An invoice's text as rows, each with its days, periods and figures."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property, lru_cache
from itertools import groupby, permutations, product
from typing import NamedTuple

from .._normalise import normalised
from ..dates import Mention, days_in, ranges_in
from ..price_lists.labels import Label, labels_in
from . import _vocabulary as vocabulary

LONGEST_ROW = 400
_MOST_DOUBTFUL_SPACES = 7
_LEAST_REPEATED_ROWS = 8
_MILLION = 10**6  # no figure on an invoice has a thousand of them

EIC = re.compile(r"27 ?zg(?: ?[0-9a-z-]){12}")
_SHORT_YEAR = re.compile(r"(?<![\d.,])(\d\d?\.\d\d?\.)([12]\d)(?![\d,]|\.\d)")
_FIRST_DAY_WITHOUT_YEAR = re.compile(
    r"(?<![\d.,])(\d\d?\. ?\d\d?\.) ?- ?(\d\d?\. ?\d\d?\. ?(20\d\d))"
)
_NUMBER = re.compile(
    r"(?<![\w.,/])(?P<sign>- ?(?<![\d)] - ))?"
    r"(?P<digits>[1-9]\d{0,2}(?:\.\d{3}){1,2},\d{1,7}|\d{1,9}(?:[.,]\d{1,7})?)"
    r"(?![\d/_]|[.,]\d)(?:,-)?"
)
# "163,55-", "163,55 Kč-" and "(163,55 Kč)" are negative, but "(10,00 MWh)" is not.
_TRAILING_MINUS = re.compile(r"(?: ?kc)?-(?! ?\d)|(?: ?kc)?-(?=\s)")
_CLOSING_BRACKET = re.compile(r"(?: ?kc)?\)")
_MONEY = r"(?:kc|czk)\b"
_UNITS = {
    "per_mwh": _MONEY + r" ?/ ?mwh",
    "per_kwh": _MONEY + r" ?/ ?kwh",
    "per_month": _MONEY + r" ?/ ?mes\w*",
    "per_day": _MONEY + r" ?/ ?den\b",
    "per_other": _MONEY + r" ?/ ?\w+",
    "czk": _MONEY,
    "kwh_per_m3": r"kwh ?/ ?m3",
    "mwh": r"mwh\b",
    "kwh": r"kwh\b",
    "month": r"mes(?:ic|ice|icu)?\b",
    "day": r"(?:den|dny|dni|dnu)\b",
    "m3": r"(?:tis\. ?)?n?m3",
    "percent": "%",
}
_UNIT = re.compile("|".join(f"(?<![a-z])(?P<{name}>{unit})" for name, unit in _UNITS.items()))

Span = tuple[date, date]


class Figure(NamedTuple):
    value: Decimal  # with the decimal places that it was printed with
    unit: str  # printed right after it, as a key of _UNITS
    start: int
    end: int

    @property
    def places(self) -> int:
        return -int(self.value.as_tuple().exponent)

    @property
    def rounding(self) -> Decimal:
        """How far the true value may be. A small whole number is a count, and exact."""
        return _rounding_of(self.value) if self.places or abs(self.value) >= 100 else Decimal(0)

    @property
    def is_money(self) -> bool:
        return (self.places == 2 and not self.unit) or (self.unit == "czk" and self.places <= 2)


def _rounding_of(value: Decimal) -> Decimal:
    """Half of the last printed digit."""
    return Decimal("0.5").scaleb(int(value.as_tuple().exponent))


@lru_cache(maxsize=1024)
def _plain(letter: str) -> str:
    return unicodedata.normalize("NFKD", letter)[0].lower()[0]


@dataclass(frozen=True, eq=False)
class TextRow:
    text: str

    @cached_property
    def words(self) -> str:
        """Without accents or capitals, letter for letter, so that places in it match `text`."""
        return "".join(map(_plain, self.text))

    def says(self, pattern: str) -> re.Match[str] | None:
        return re.search(pattern, self.words)

    @cached_property
    def days(self) -> list[Mention]:
        return days_in(self.text)

    @cached_property
    def spans(self) -> list[Span]:
        return [(first.day, last.day) for first, last in ranges_in(self.text, in_columns=True)]

    @cached_property
    def bands(self) -> list[Label]:
        return [
            label
            for label in labels_in(self.text)
            if label.is_usual and label.low != label.high
            if not any(day.start < label.end and label.start < day.end for day in self.days)
        ]

    @cached_property
    def values(self) -> list[Figure]:
        """Its figures without percentages."""
        return [figure for figure in self.figures if figure.unit != "percent"]

    @property
    def has_money(self) -> bool:
        return any(unit == "czk" or unit.startswith("per_") for unit in self.units)

    @property
    def is_a_meter_reading(self) -> bool:
        """It has the two factors that turn m³ into kWh."""
        factors = [figure.value for figure in self.figures if figure.places > 2]
        has_both = any(0.9 < a < 1.1 and 10 < b < 12 for a, b in permutations(factors, 2))
        return has_both and not self.has_money

    @cached_property
    def _masked(self) -> str:
        """Without the digits that are no amounts."""
        words = EIC.sub(lambda match: "\t" * len(match[0]), self.words)
        cuts = [(day.start, day.end) for day in self.days]
        cuts += [(a.start, b.end) for a, b in ranges_in(self.text)]
        cuts += [(band.start, band.end) for band in self.bands]
        for start, end in cuts:
            words = words[:start] + "\t" * (end - start) + words[end:]
        return words

    @cached_property
    def units(self) -> list[str]:
        return [match.lastgroup or "" for match in _UNIT.finditer(self.words)]

    @cached_property
    def label(self) -> str:
        """Its words, without figures, days or units."""
        words = re.findall(r"[a-z]{2,}|(?<= )[sz](?= )", _UNIT.sub(" ", self._masked))
        return " ".join(words)

    @cached_property
    def _pieces(self) -> list[Figure]:
        found = []
        for match in _NUMBER.finditer(self._masked):
            digits = match["digits"]
            value = Decimal(digits.replace(".", "").replace(",", ".") if "," in digits else digits)
            unit = _UNIT.match(self._masked[match.end() :].lstrip())
            name = unit.lastgroup or "" if unit else "czk" if match[0].endswith(",-") else ""
            found.append(
                Figure(value.copy_negate() if match["sign"] else value, name, *match.span())
            )
        return found

    @cached_property
    def figures(self) -> list[Figure]:
        """With every space that could group thousands taken to do so."""
        return next(self.readings())

    def readings(self) -> Iterator[list[Figure]]:
        """A space may group thousands or separate columns. Yields each way, the likeliest first."""
        pieces = self._pieces
        doubtful = [n for n in range(1, len(pieces)) if self._may_join(pieces[n - 1], pieces[n])]
        choices = product((True, False), repeat=min(len(doubtful), _MOST_DOUBTFUL_SPACES))
        for choice in sorted(choices, key=sum, reverse=True):
            apart = {n for n, joined in zip(doubtful, choice, strict=False) if not joined}
            figures: list[Figure] = []
            for n, piece in enumerate(pieces):
                if n in doubtful and n not in apart and abs(figures[-1].value) < _MILLION:
                    last = figures.pop()
                    value = (abs(last.value) * 1000 + piece.value).copy_sign(last.value)
                    piece = piece._replace(value=value, start=last.start)
                figures.append(piece)
            yield list(map(self._signed, figures))

    def _signed(self, figure: Figure) -> Figure:
        before, after = self._masked[: figure.start], self._masked[figure.end :]
        in_brackets = before.endswith("(") and _CLOSING_BRACKET.match(after)
        if figure.places < 2 or not (in_brackets or _TRAILING_MINUS.match(after)):
            return figure
        unit = _UNIT.match(after.lstrip("-) "))
        return figure._replace(value=-abs(figure.value), unit=unit.lastgroup or "" if unit else "")

    def _may_join(self, left: Figure, right: Figure) -> bool:
        text = self._masked[left.start : right.end]
        return bool(re.fullmatch(r"(?:- ?)?(?!0 )\d{1,3} \d{3}(?:[.,]\d+|,-)?", text))


def _with_whole_years(line: str) -> str:
    line = _SHORT_YEAR.sub(r"\g<1>20\2", line[:LONGEST_ROW])
    return _FIRST_DAY_WITHOUT_YEAR.sub(r"\1\3 - \2", line)


def _without_repeats(lines: list[str]) -> list[str]:
    """A long run of lines that comes again was pasted twice, or is a copy of the invoice."""
    seen, repeated = set(), set()
    for start in range(len(lines) - _LEAST_REPEATED_ROWS + 1):
        run = tuple(lines[start : start + _LEAST_REPEATED_ROWS])
        repeated |= set(range(start, start + len(run))) if run in seen else set()
        seen.add(run)
    kept = []
    for is_repeated, places in groupby(range(len(lines)), repeated.__contains__):
        block = [lines[place] for place in places]
        # A table copied a cell to a line repeats many cells, but no words with their amounts.
        amounts = sum(bool(re.search(r"[^\W\d]{4}.*\d,\d\d", line)) for line in set(block))
        kept += [] if is_repeated and amounts > 2 else block
    return kept


def rows_of(text: str) -> list[TextRow]:
    """Without page footers. A table that was copied a cell to a line gets its rows back."""
    texts = _without_repeats([line for line in normalised(text).splitlines() if line])
    lines = [TextRow(_with_whole_years(line)) for line in texts]
    lines = [row for row in lines if not row.says(vocabulary.FOOTER)]
    rows: list[TextRow] = []
    is_open = False
    for row, following in zip(lines, [*lines[1:], TextRow("")], strict=False):
        is_dates = bool(row.days) and not row.figures
        starts_a_row = is_dates and rows and rows[-1].figures
        if is_open and _is_a_cell(row) and not starts_a_row and len(rows[-1].text) < LONGEST_ROW:
            rows[-1] = TextRow(f"{rows[-1].text}\t{row.text}")
        else:
            rows.append(row)
            is_open = len(row.figures) < 2 and (_is_a_cell(following) or not row.figures)
    return rows


def _is_a_cell(row: TextRow) -> bool:
    return not row.label and len(row.figures) + (len(row.days) + 1) // 2 <= 1


Row = TextRow  # the released name
