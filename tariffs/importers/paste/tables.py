"""From pasted text to sections of rows with their bands in MWh."""

import re
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import pairwise

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from tariffs.importers.limits import Refused
from tariffs.pricing.money import plain
from tariffs.reading.numbers import read_number
from tariffs.validation.bands import MOST_BANDS

from .lines import (
    BandLine,
    band_line,
    cell_number,
    is_only_a_label,
    starts_with_a_label,
    two_edge_line,
    with_tabs,
)

LONGEST_TEXT = 50_000
LARGEST_MWH_EDGE = 1000
HEADER_LINES = 3
# Some lists start a band one step above the last: "1 891" after "1 890".
LARGEST_STEP_MWH = Decimal("0.01")

_NO_UPPER_LIMIT = re.compile(r"horní hranice[^.]{0,80}(?:bez omezení|neomezen)", re.IGNORECASE)
_ENDS_IN_A_PRICE = re.compile(r"\s[\d.,]*\d(?:,-)?\)?(?: ?Kč)?$")
_ONLY_BRACKETS = re.compile(r"\s*(?:\(\d[^()]*\)\s*)+")

Found = list[tuple[int, BandLine]]


@dataclass(frozen=True, slots=True)
class PastedRow:
    from_mwh: Decimal
    to_mwh: Decimal | None
    cells: list[Decimal | None]


@dataclass
class Section:
    """Rows with the same columns. Lists often print the band above 63 MWh as a second table."""

    headings: list[str]  # one for each cell; empty where the header doesn't line up
    rows: list[PastedRow] = field(default_factory=list)

    @property
    def numeric_columns(self) -> list[int]:
        columns = zip(*(row.cells for row in self.rows), strict=True)
        return [index for index, cells in enumerate(columns) if any(c is not None for c in cells)]


@dataclass(frozen=True)
class PastedTable:
    sections: list[Section]
    edges_in_kwh: bool
    split_at_spaces: bool
    says_no_upper_limit: bool
    unread_rows: list[str]


def read_pasted(text: str) -> PastedTable:
    if len(text) > LONGEST_TEXT:
        raise Refused(_("This is too much text. Paste only the table with its footnotes."))
    lines = _rows_rejoined([with_tabs(line) for line in text.splitlines()])
    found = _band_lines(lines)
    if not found:
        raise Refused(
            _("No bands were found. Each row must start with one, like “nad 1,89 do 7,56”.")
        )
    if len(found) > MOST_BANDS:
        raise Refused(_("There must be 1 to %(most)s bands.") % {"most": MOST_BANDS})
    header = " ".join(lines[max(0, found[0][0] - HEADER_LINES) : found[0][0]]).lower()
    headed_m3 = re.search(r"m ?[3³]", header) and "wh" not in header
    if headed_m3 or any(line.in_m3 for _index, line in found):
        raise Refused(_("These bands are in m³. Use the table that has them in kWh or MWh."))
    edges = (edge for _index, line in found for edge in (line.low, line.high) if edge)
    in_kwh = any(_edge(edge, in_kwh=False) > LARGEST_MWH_EDGE for edge in edges)
    return PastedTable(
        sections=_sections(lines, found, in_kwh=in_kwh),
        edges_in_kwh=in_kwh,
        split_at_spaces=any(line.split_at_spaces for _index, line in found),
        says_no_upper_limit=bool(_NO_UPPER_LIMIT.search(text)),
        unread_rows=_unread_rows(lines, found),
    )


def _unread_rows(lines: list[str], found: Found) -> list[str]:
    """Lines beside a band's row that hold prices, but no band that we recognise."""
    read = {index for index, _line in found}
    beside = {index + step for index in read for step in (-1, 1)} - read
    rows = (lines[index] for index in sorted(beside) if 0 <= index < len(lines))
    return [
        row[:200]
        for row in rows
        if _ENDS_IN_A_PRICE.search(row[-40:].rstrip()) or starts_with_a_label(row)
    ]


def _rows_rejoined(lines: list[str]) -> list[str]:
    """Some viewers copy every cell onto a line of its own."""
    rows: list[str] = []
    collecting = False
    for line in filter(str.strip, lines):
        if rows and _ONLY_BRACKETS.fullmatch(line[:200]):
            rows[-1] = _with_brackets(rows[-1], re.findall(r"\([^()]*\)", line))
        elif is_only_a_label(line):
            rows.append(line.strip())
            collecting = True
        elif collecting and len(line) < 60 and (cell_number(line) is not None or line in "-–"):
            rows[-1] += f"\t{line}"
        else:
            rows.append(line)
            collecting = False
    return rows


def _with_brackets(row: str, brackets: list[str]) -> str:
    """Puts a line of second prices back into the last cells of the row above it."""
    cells = row.split("\t")
    filled = [index for index, cell in enumerate(cells) if cell.strip()]
    for index, bracket in zip(reversed(filled), reversed(brackets), strict=False):
        cells[index] += f" {bracket}"
    return "\t".join(cells)


def _band_lines(lines: list[str]) -> Found:
    """Of the possible readings, the one in which most bands follow on from each other."""
    readings = [
        [band_line(line, spaces_group_edges=False) for line in lines],
        [band_line(line, spaces_group_edges=True) for line in lines],
    ]
    candidates = [[(i, line) for i, line in enumerate(reading) if line] for reading in readings]
    plain_rows = [(i, line) for i, text in enumerate(lines) if (line := two_edge_line(text))]
    candidates += [plain_rows] if _links(plain_rows) else []
    return max(candidates, key=lambda found: (_links(found), len(found)))


def _links(found: Found) -> int:
    """How many bands start where the one before ends, give or take a step."""
    edges = ((before.high, after.low) for (_i, before), (_j, after) in pairwise(found))
    steps = (_edge(low, False) - _edge(high, False) for high, low in edges if high and low)
    return sum(0 <= step <= 1 for step in steps)


def _edge(text: str, in_kwh: bool) -> Decimal:
    try:
        number = read_number(text)
    except ValidationError as error:
        if error.code != "ambiguous":
            raise Refused(error.messages[0]) from None
        # "1.890" is 1.89 MWh either way: as 1890 kWh, or as a decimal.
        return read_number(text, thousands_possible=False)
    return plain(number / 1000) if in_kwh else number


def _sections(lines: list[str], found: Found, *, in_kwh: bool) -> list[Section]:
    sections: list[Section] = []
    last_index, last = -1, None
    for index, line in found:
        high = _edge(line.high, in_kwh) if line.high else None
        low = _low_edge(_edge(line.low, in_kwh) if line.low else None, high, last)
        has_own_header = len(" ".join(lines[last_index + 1 : index]).split()) > 3
        if last is None or has_own_header or len(line.cells) != len(last.cells) or not low:
            header = lines[max(last_index + 1, index - HEADER_LINES) : index]
            sections.append(Section(_headings(header, len(line.cells))))
        last_index, last = index, PastedRow(low, high, line.cells)
        sections[-1].rows.append(last)
    return sections


def _headings(header: list[str], count: int) -> list[str]:
    rows = [cells[1:] for text in header if len(cells := text.split("\t")) == count + 1]
    return [" ".join(row[column].strip(" -") for row in rows).strip() for column in range(count)]


def _low_edge(printed: Decimal | None, high: Decimal | None, last: PastedRow | None) -> Decimal:
    end = last.to_mwh if last else None
    if printed is None:
        return end if end is not None and high is not None and high > end else Decimal(0)
    return end if end is not None and 0 <= printed - end <= LARGEST_STEP_MWH else printed
