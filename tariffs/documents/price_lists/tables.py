"""The tables that the order of a text suggests: bands as rows, as columns, or listed first."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import groupby, pairwise
from math import log

from tariffs.pricing.prices import CAPACITY_ABOVE_MWH

from . import _vocabulary as vocabulary
from .labels import Label
from .scan import Cell, Figure, Line

HEADER_LINES = 3
_LEAST_LISTED_FIRST = 3
# Two figures in one cell are one price if they differ by anything like VAT.
_ANY_VAT = (Decimal("1.05"), Decimal("1.3"))

Values = list[Decimal | None]
Edges = tuple[Decimal, Decimal | None]


@dataclass(frozen=True, slots=True)
class PastedRow:
    from_mwh: Decimal
    to_mwh: Decimal | None
    cells: Values
    lines: tuple[int, ...] = ()  # its own, where bands are rows


@dataclass
class Section:
    """Rows with the same columns. Lists often print the band above 63 MWh as a second table."""

    headings: list[str]  # one for each cell; empty where the header doesn't line up
    rows: list[PastedRow] = field(default_factory=list)
    header: str = ""  # the text above it

    @property
    def columns(self) -> list[Values]:
        return [list(cells) for cells in zip(*(row.cells for row in self.rows), strict=True)]

    @property
    def numeric_columns(self) -> list[int]:
        return [n for n, cells in enumerate(self.columns) if any(c is not None for c in cells)]


def _is_pair(one: Decimal, other: Decimal) -> bool:
    low, high = sorted((one, other))
    return _ANY_VAT[0] < high / low < _ANY_VAT[1] if low else not high


def net_values(cells: list[Cell]) -> Values:
    """One value for each price. Of a price and its twin with VAT, the smaller."""
    values: Values = []
    for cell in cells:
        values += [] if cell else [None]
        is_open = not cell or cell[0].in_brackets
        for figure in cell:
            last = values[-1] if values else None
            if is_open and last is not None and _is_pair(last, figure.value):
                values[-1], is_open = min(last, figure.value), False
            else:
                values.append(figure.value)
                is_open = True
    return values


def _carried_on(values: Values, line: Line) -> Values:
    """A row with its next line: more cells, or the same prices with or without VAT."""
    figures = line.figures
    if len(figures) > 1 or (figures and figures[0].in_brackets):
        paired, place = list(values), len(values)
        for figure in reversed(figures):
            earlier = reversed(range(place))
            twins = (
                n for n in earlier if (v := paired[n]) is not None and _is_pair(v, figure.value)
            )
            place = next(twins, -1)
            if place < 0:
                break
            paired[place] = min(paired[place] or Decimal(0), figure.value)
        else:
            return paired
    return values + net_values(line.cells)


def edges_of(labels: list[Label]) -> list[Edges]:
    """The bands that all these labels' edges make, whatever order they were copied in."""
    edges = sorted({Decimal(0)} | {e for label in labels for e in label.edges if e is not None})
    bands: list[Edges] = list(pairwise(edges))
    if any(label.high is None and label.low == edges[-1] for label in labels):
        bands.append((edges[-1], None))
    return bands


def _edges_in_order(labels: list[Label]) -> list[Edges]:
    """A label may name only one edge; the other is its neighbour's."""
    highs = sorted(label.high for label in labels if label.high is not None)
    lows = sorted(label.low for label in labels if label.low is not None)
    return [
        (
            low
            if low is not None
            else max((h for h in highs if high and h < high), default=Decimal(0)),
            high or next((later for later in lows if low is not None and later > low), None),
        )
        for low, high in (label.edges for label in labels)
    ]


@dataclass
class _Row:
    label: Label
    values: Values
    lines: list[int]
    header: list[str]  # the lines of words since the row before


def _is_heading(line: Line) -> bool:
    has_words = bool(vocabulary.found(vocabulary.HEADING, line.text)) or len(line.text.split()) > 3
    return not line.labels and not line.figures and has_words


def _continues_a_row(line: Line) -> bool:
    """It has no words, unless they are the end of a wrapped label."""
    text = re.sub(r"^\W*[km]wh\S*", "", line.text, flags=re.IGNORECASE)
    in_brackets = bool(line.figures) and all(figure.in_brackets for figure in line.figures)
    return in_brackets or not re.match(r"\W*[^\W\d]{3}", text)


def sections_of(lines: list[Line]) -> list[Section]:
    """`lines` hold each band once."""
    if any(len({label.edges for label in line.labels}) > 1 for line in lines):
        sections = list(_bands_as_columns(lines))
        lines = [line for line in lines if len(line.labels) == 1]
        return sections + _bands_as_rows(_rows(lines))
    rows = _rows(lines)
    if sum(not any(row.values) for row in rows) >= max(_LEAST_LISTED_FIRST - 1, len(rows) / 2):
        return _bands_listed_first(rows, lines)
    return _bands_as_rows(rows)


def _rows(lines: list[Line]) -> list[_Row]:
    rows: list[_Row] = []
    header: list[str] = []
    for line in lines:
        last = rows[-1] if rows and not header else None
        if line.labels:
            label, values = line.labels[0], net_values(line.cells)
            if last and last.label.high is None and label.low is None and not any(last.values):
                last.label, last.values = last.label._replace(high=label.high), values
                last.lines.append(line.number)
            else:
                rows.append(_Row(label, values, [line.number], header))
            header = []
        elif _is_heading(line):
            header.append(line.text)
        elif last and line.cells and _continues_a_row(line):
            last.values = _carried_on(last.values, line)
            last.lines.append(line.number)
    return rows


def _bands_as_rows(rows: list[_Row]) -> list[Section]:
    runs: list[list[_Row]] = []
    header: list[str] = []
    for row in rows:
        header += row.header
        if any(value is not None for value in row.values):
            runs += [[]] if header or not runs else []
            row.header, header = header, []
            runs[-1].append(row)
    edges = iter(_edges_in_order([row.label for run in runs for row in run]))
    sections = []
    for run in runs:
        if len({len(row.values) for row in run}) > 1:  # empty cells were not copied evenly
            for row in run:
                row.values = [value for value in row.values if value is not None]
        for width, same in groupby(run, key=lambda row: len(row.values)):
            pasted = [PastedRow(*next(edges), row.values, tuple(row.lines)) for row in same]
            above = run[0].header
            pasted.sort(key=lambda row: row.from_mwh)
            sections.append(Section(_headings(above, width), pasted, "\n".join(above)))
    return sections


def _headings(header: list[str], count: int) -> list[str]:
    cells = (text.split("\t") for text in header[-HEADER_LINES:])
    rows = [row[-count:] for row in cells if count <= len(row) <= count + 1 and len(row) > 1]
    return [" ".join(row[column].strip(" -") for row in rows).strip() for column in range(count)]


def _transposed(edges: list[Edges], columns: list[Values], headings: list[str]) -> Section:
    cells = zip(*columns, strict=True)
    rows = [PastedRow(*band, list(values)) for band, values in zip(edges, cells, strict=True)]
    return Section(headings, sorted(rows, key=lambda row: row.from_mwh), "\n".join(headings))


def _bands_as_columns(lines: list[Line]) -> Iterator[Section]:
    starts = [n for n, line in enumerate(lines) if len(line.labels) > 1]
    labels: list[Label] = []
    for start, stop in pairwise([*starts, len(lines)]):
        is_second_line = bool(labels)
        labels += lines[start].labels
        edges = edges_of(labels) if is_second_line else _edges_in_order(labels)
        columns, headings, heading = [], [], ""
        for line in lines[start + 1 : stop]:
            values = net_values(
                line.cells[1:]
                if line.cells and not line.cells[0] and len(line.cells) > len(edges)
                else line.cells
            )
            words = re.sub(r"\s[\d\s.,()–-]*$", "", f" {line.text}").strip()
            if line.labels:
                break
            if len(values) in (len(edges), 2 * len(edges)) and line.figures:
                parts = len(values) // len(edges)
                columns += [values[part::parts] for part in range(parts)]
                headings += [f"{heading} {words}".strip()] * parts
            heading = "" if line.figures else words
        if columns:
            labels = []
            yield _transposed(edges, columns, headings)


def _bands_listed_first(rows: list[_Row], lines: list[Line]) -> list[Section]:
    """All the labels, then runs of figures that each fill one or more columns."""
    every = edges_of([row.label for row in rows])
    lower = [band for band in every if band[0] < CAPACITY_ABOVE_MWH]
    runs, heading = [], ""
    for is_heading, same in groupby(
        (ln for ln in lines if ln.figures or _is_heading(ln)), key=_is_heading
    ):
        if is_heading:
            heading = " ".join(line.text for line in list(same)[-HEADER_LINES:])
        else:
            runs.append((heading, net_values([cell for line in same for cell in line.cells])))
    edges = max(
        every,
        lower,
        key=lambda bands: sum(len(run) for _h, run in runs if bands and not len(run) % len(bands)),
    )
    columns, headings = [], []
    for heading, run in runs:
        if edges and not len(run) % len(edges):
            found = _columns_in(run, len(edges))
            columns += found
            headings += [heading] * len(found)
    return [_transposed(edges, columns, headings)] if columns else []


def _columns_in(run: Values, height: int) -> list[Values]:
    """Row by row or column by column, whichever keeps neighbours in a column alike."""
    width = len(run) // height

    def roughness(columns: list[Values]) -> float:
        pairs = (pair for column in columns for pair in pairwise(column))
        return sum(abs(log((one or 1) / (other or 1))) for one, other in pairs)

    by_rows = [run[column::width] for column in range(width)]
    by_columns = [run[column * height : (column + 1) * height] for column in range(width)]
    return min(by_rows, by_columns, key=roughness)


def figures_of(lines: list[Line]) -> list[Figure]:
    return [figure for line in lines for figure in line.figures]
