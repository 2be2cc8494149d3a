"""What a price list says in words: its dates, its customers, and what its prices include."""

import re
from datetime import date
from decimal import Decimal

from tariffs.pricing.days import ONE_DAY
from tariffs.pricing.prices import BUSINESS, HOUSEHOLD

from ..dates import days_in, ranges_in
from .columns import as_price
from .labels import labels_in

_TITLE_LETTERS = 500
_STARTS = re.compile(r"(?:\bod|dnem|\bk|ke dni|platnost\w*|účinnost\w*|from)\W*(?:dne\W*)?$", re.I)
_ENDS = re.compile(r"\b(?:do|until)\W*$", re.IGNORECASE)
_OF_REGULATED = re.compile(
    r"regulovan|cen\w* (?:za )?distribuc|distribuční cen|\berú", re.IGNORECASE
)
_NO_UPPER_LIMIT = re.compile(r"horní hranic[^.]{0,80}(?:bez omezení|neomezen)", re.IGNORECASE)
_MARKET_OPERATOR = re.compile(
    r"(?:operátor|\bOTE\b)[^\n]{0,160}?(?<![\d,])(\d{1,2},\d\d) ?Kč ?/ ?MWh", re.I
)
_SPOT = re.compile(r"(?:spot|index ote)\w* ?\+ ?\(?(\d+(?:,\d+)?)([^\t)\n]*)", re.IGNORECASE)
_COEFFICIENT = re.compile(r"([^=\n]{0,40})= ?koeficient (\d+(?:,\d+)?)", re.IGNORECASE)


def _number(text: str) -> Decimal:
    return Decimal(text.replace(",", "."))


def validity(text: str, *, regulated: bool = False) -> tuple[date | None, date | None]:
    """Of the supplier's prices, or of the regulated ones. Many lists give both."""
    ends = {first.start: last.day for first, last in ranges_in(text)}
    for mention in days_in(text):
        clause = re.split(
            r"\n|[.,;] (?=[^\W\d])", text[max(0, mention.start - 80) : mention.start]
        )[-1]
        starts = _STARTS.search(clause) or mention.start in ends
        if starts and bool(_OF_REGULATED.search(clause)) == regulated:
            return mention.day, ends.get(mention.start)
    return None, None


def period_starts(header: str, first_day: date | None) -> list[date]:
    """The days on which the periods named above a table change."""
    ends = {last for _first, last in ranges_in(header)}
    days = set()
    for mention in days_in(header):
        is_end = mention in ends or _ENDS.search(header[max(0, mention.start - 10) : mention.start])
        days.add(mention.day + ONE_DAY if is_end else mention.day)
    return sorted(day for day in days if first_day is None or day > first_day)


def categories(text: str) -> list[str]:
    title = text.strip()[:_TITLE_LETTERS]
    words = {HOUSEHOLD: r"domácnost", BUSINESS: r"maloodb|podnikatel|firm[yu]"}
    return [code for code, pattern in words.items() if re.search(pattern, title, re.IGNORECASE)]


def says_no_upper_limit(text: str) -> bool:
    return bool(_NO_UPPER_LIMIT.search(text))


def says_with_vat(text: str) -> bool:
    return bool(re.search(r"\b(?:s|vč\.?|včetně) (?:\d+ ?% )?dph|with vat", text, re.IGNORECASE))


def says_without_vat(text: str) -> bool:
    return bool(re.search(r"bez dph|nezahrnuj\w+ dph|without vat", text, re.IGNORECASE))


def market_operator_fee(text: str) -> Decimal | None:
    match = _MARKET_OPERATOR.search(text)
    return _number(match[1]) if match else None


def is_spot(text: str) -> bool:
    return bool(_SPOT.search(text))


def spot_margin(text: str, mwh: Decimal) -> Decimal | None:
    """From a cell like "SPOT + 350", times the band's coefficient if the cell names one."""
    formulas = {(_number(match[1]), "koef" in match[2]) for match in _SPOT.finditer(text)}
    if len(formulas) != 1:
        return None
    [(margin, has_coefficient)] = formulas
    factors = [
        _number(match[2])
        for match in _COEFFICIENT.finditer(text)
        for label in list(labels_in(match[1]))[-1:]
        if (label.low or 0) < mwh <= (label.high or mwh)
    ]
    if not has_coefficient:
        return as_price(margin)
    return as_price(margin * factors[0]) if len(factors) == 1 else None


def says_distribution_includes_fee(text: str) -> bool:
    pattern = r"(?:obsahuj|zahrn|včetně)[^\n.]{0,80}(?:operátor|\bOTE\b)"
    return bool(re.search(pattern, text, re.IGNORECASE))
