"""One pasted line: its band, and the cells after it."""

import re
from dataclasses import dataclass
from decimal import Decimal

from django.core.exceptions import ValidationError

from tariffs.reading.numbers import read_number, tidy
from tariffs.validation.slips import CAPACITY_STARTS_MWH

LONGEST_LINE = 1000

_UNIT = r"(?:\s*(?:[km]wh|m ?[3³])(?:\s*/\s*r(?:ok)?)?)?"
_ABOVE = r"(?:\b(?:nad|od|přes|více než|above|over|from)|>)\s*"
_UP_TO = r"(?:\b(?:do|až|up to|to)|≤|<=?)\s*"
_NOTES = r"(?:\s*(?:včetně|vč\.|[*⁰¹²³⁴-⁹⁾]+|\d\)|\([^()]*[^\d\s().,-][^()]*\)))*"
_PREFIX = r"(?:\D|(?<=[a-z])\d){0,50}?"  # "vařím", or a code like "D1"
_UNGROUPED = r"\d+(?:[.,]\d+)?"
_GROUPED = rf"(?:\d{{1,3}}[ \xa0\u202f\u2009]\d{{3}}(?![.,]?[\d-])|{_UNGROUPED})"
_CELL = re.compile(r"([^()]*?\d[^()]*?)\s*(?:\(([^()]*)\)|/([^()/]*))?")
_CELL_EXTRAS = re.compile(
    r"kč(?: ?/ ?[\w. ]+)?|\b(?:s|vč\.|bez) dph|[*⁰¹²³⁴-⁹⁾]+| \d\)$", re.IGNORECASE
)


def _label(number: str) -> re.Pattern[str]:
    forms = (
        rf"(?:{_ABOVE}|(?<![\w.,]))(?P<low>{number}){_UNIT}\s*(?:{_UP_TO}|[-–—]\s*)(?P<high>{number})",
        rf"{_UP_TO}(?P<only_high>{number})",
        rf"{_ABOVE}(?P<only_low>{number})",
        rf"(?P<open_low>{number}){_UNIT}\s*(?:a více|a výše|\+)",
    )
    return re.compile(rf"{_PREFIX}(?:{'|'.join(forms)}){_UNIT}{_NOTES}(?=\s|$)", re.IGNORECASE)


_LABELS = {True: _label(_GROUPED), False: _label(_UNGROUPED)}


@dataclass(frozen=True, slots=True)
class BandLine:
    low: str | None  # as printed: the unit is known only once all lines are read
    high: str | None
    cells: list[Decimal | None]
    in_m3: bool = False
    split_at_spaces: bool = False


def cell_number(text: str) -> Decimal | None:
    """The price without VAT: of a pair like "760,- (919,60)", the smaller one."""
    match = _CELL.fullmatch(tidy(_CELL_EXTRAS.sub("", text)))
    if match is None:
        return None
    outer, inner = _number(match[1]), _number(match[2] or match[3])
    if outer and inner and Decimal("1.05") < outer / inner < Decimal("1.3"):
        return inner
    return outer


def _number(text: str | None) -> Decimal | None:
    try:
        return read_number(text or "", thousands_possible=False)
    except ValidationError:
        return None


def with_tabs(line: str) -> str:
    """Whatever separates the line's cells, as tabs. Single spaces are left for later."""
    if "\t" not in line:
        if re.search(r",\d+\xa0\d", line):  # no-break spaces separate the cells too
            line = line.replace("\xa0", " ")
        separator = r"\|" if "|" in line else ";" if line.count(";") > 1 else r" {2,}(?!\()"
        line = re.sub(separator, "\t", line.strip().strip("|"))
    return line.replace("**", "").replace('"', "")


def is_only_a_label(line: str) -> bool:
    return len(line) <= LONGEST_LINE and bool(_LABELS[True].fullmatch(line.strip()))


def starts_with_a_label(line: str) -> bool:
    match = _LABELS[True].match(line[:LONGEST_LINE])
    return bool(match and line[match.end() :].startswith("\t"))


def band_line(line: str, *, spaces_group_edges: bool) -> BandLine | None:
    """`spaces_group_edges` decides if "do 15 760" is one edge, where no tab settles it."""
    if len(line) > LONGEST_LINE:
        return None
    spaced = "\t" not in line.strip()
    match = _LABELS[spaces_group_edges or not spaced].match(line)
    if match is None:
        return None
    low = match["low"] or match["only_low"] or match["open_low"]
    rest = line[match.end() :]
    if spaced:
        low_edge = _number(low) or 0
        mwh, kwh = CAPACITY_STARTS_MWH, CAPACITY_STARTS_MWH * 1000
        texts = _split_at_spaces(rest, has_capacity=mwh <= low_edge < 1000 or low_edge >= kwh)
    else:
        remainder, *texts = rest.split("\t")
        if re.search(r"\d", remainder):
            return None
    cells = [cell_number(text) for text in texts]
    numbers = sum(cell is not None for cell in cells)
    words = sum(bool(re.search(r"\w", text)) for text in texts) - numbers
    if not numbers or (spaced and words > numbers) or any(re.match(r"0\d", text) for text in texts):
        return None
    in_m3 = bool(re.search(r"\d\s*m ?[3³]", match[0].partition("(")[0]))
    return BandLine(low, match["high"] or match["only_high"], cells, in_m3, spaced)


def two_edge_line(line: str) -> BandLine | None:
    """A row of a table whose "from" and "to" are two columns of plain numbers."""
    texts = [tidy(text) for text in line.strip().split("\t")]
    if len(line) > LONGEST_LINE or len(texts) < 3 or _number(texts[0]) is None:
        return None
    cells = [cell_number(text) for text in texts[2:]]
    high = texts[1] if _number(texts[1]) is not None else None
    return BandLine(texts[0], high, cells) if any(cells) else None


def _split_at_spaces(text: str, *, has_capacity: bool) -> list[str]:
    """Cells where a space also groups thousands. Only capacity prices reach tens of thousands."""
    tokens = [
        token
        for token in re.findall(r"(?:[^ ()]| ?\([^()]*\))+", re.sub(r" (Kč\S*)", "", text))
        if token.strip()
    ]
    eager = _joined(tokens, r"[1-9]\d{0,2}")
    all_have_decimals = all("," in token or not token[0].isdigit() for token in eager)
    return eager if has_capacity and all_have_decimals else _joined(tokens, r"[1-9]")


def _joined(tokens: list[str], thousands: str) -> list[str]:
    joined: list[str] = []
    for token in tokens:
        if joined and re.fullmatch(thousands, joined[-1]) and re.match(r"\d{3}(?!\d)", token):
            joined[-1] += f" {token}"
        else:
            joined.append(token)
    return joined
