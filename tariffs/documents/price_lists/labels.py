"""Band labels, such as "nad 1,89 do 7,56" or "1 891 – 7 560 kWh"."""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from tariffs.pricing.money import plain

from .._normalise import unaccented
from . import _vocabulary as words

# Edges that the regulator has used. Others count only where the text is clearly a band.
USUAL_EDGES = frozenset(map(Decimal, ("0", "1.89", "7.56", "9.45", "63", "630", *range(15, 60, 5))))
LARGEST_MWH_EDGE = 1000
# Some lists start a band one step above the last: "1 891" after "1 890".
LARGEST_STEP_MWH = Decimal("0.01")

# A space also separates cells, so it groups an edge's thousands only where no price could follow.
_NUMBER = (
    r"(?:(?:\d{1,3} 00[01]|1 89[01]|7 56[01]|9 45[01])(?:,\d\d?)?"
    r"|\d{1,3} \d{3}(?=\t| ?kwh| do | ?[-–—] ?\d)|\d{1,6}(?:[.,]\d{1,4})?)(?![.,]?\d)"
)
_UNIT = rf"(?: ?(?:[km]wh|m ?[3³])(?: ?/ ?r(?:ok)?)?)?(?: ?\(?{words.INCLUSIVE}\)?)?"
_ABOVE = rf"(?:\b{words.ABOVE}:?|>=?|≥)\s*"
_UP_TO = rf"(?:\b{words.UP_TO}:?|≤|<=?)\s*"
_NOT_GAS = rf"(?! ?{words.NOT_GAS_UNITS})"
_LABEL = re.compile(
    rf"(?:(?P<above>{_ABOVE})|(?<![\w.,/+-]))(?P<low>{_NUMBER}){_UNIT}"
    rf"\s*(?:(?P<up_to>{_UP_TO})|[-–—] ?)(?P<high>{_NUMBER}){_NOT_GAS}{_UNIT}"
    rf"|{_UP_TO}(?P<only_high>{_NUMBER}){_NOT_GAS}{_UNIT}"
    rf"|{_ABOVE}(?P<only_low>{_NUMBER}){_NOT_GAS}{_UNIT}"
    rf"|(?<![\w.,])(?P<open_low>{_NUMBER}){_UNIT}"
    rf"\s*{words.AND_MORE}",
    re.IGNORECASE,
)
_TWO_COLUMNS = re.compile(rf"\D*?(?P<low>{_NUMBER})[\t ]+(?P<high>{_NUMBER})", re.IGNORECASE)


class Label(NamedTuple):
    low: Decimal | None  # MWh
    high: Decimal | None
    start: int
    end: int
    in_kwh: bool = False
    in_m3: bool = False

    @property
    def edges(self) -> tuple[Decimal | None, Decimal | None]:
        return self.low, self.high

    @property
    def is_usual(self) -> bool:
        return all(edge is None or edge in USUAL_EDGES for edge in self.edges)


def _printed(text: str) -> Decimal:
    return Decimal(text.replace(" ", "").replace(",", "."))


def _label(match: re.Match[str], low: str | None, high: str | None) -> Label:
    printed = [_printed(text) if text else None for text in (low, high)]
    in_kwh = any(number and number > LARGEST_MWH_EDGE for number in printed)
    edges = [n if n is None else _snapped(plain(n / 1000 if in_kwh else n)) for n in printed]
    in_m3 = bool(re.search(r"m ?[3³]", match[0]))
    return Label(edges[0], edges[1], *match.span(), in_kwh, in_m3)


def _snapped(edge: Decimal) -> Decimal:
    return next((usual for usual in USUAL_EDGES if 0 <= edge - usual <= LARGEST_STEP_MWH), edge)


def labels_in(line: str) -> Iterator[Label]:
    line, place = unaccented(line), 0
    while match := _LABEL.search(line, place):
        low = match["low"] or match["only_low"] or match["open_low"]
        label = _label(match, low, match["high"] or match["only_high"])
        opens_the_line = not re.search(r"\d", re.sub(r"[A-Za-z]\d", "", line[: match.start()]))
        # "318,07 - 384,86" may be two prices with an empty cell between them.
        is_bare = bool(match["low"]) and not (match["above"] or match["up_to"])
        is_likely = opens_the_line and (not is_bare or not _has_haler(low))
        in_order = label.low is None or label.high is None or label.low < label.high
        if in_order and (label.is_usual or is_likely):
            yield label
            place = match.end()
        else:
            place = match.start() + len(match[0].split()[0])


def _has_haler(text: str | None) -> bool:
    return bool(text and _printed(text) % 1 and _snapped(_printed(text)) not in USUAL_EDGES)


def two_column_label(line: str) -> Label | None:
    """In a table whose "from" and "to" are two columns of plain numbers."""
    match = _TWO_COLUMNS.match(line)
    label = match and _label(match, match["low"], match["high"])
    if label and label.low is not None and label.high and label.low < label.high:
        return label if label.is_usual else None
    return None
