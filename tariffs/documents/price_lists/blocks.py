"""A document cut into blocks. Each names every band once: one area, period or product."""

import re
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from .labels import Label
from .scan import Figure, Line
from .tables import Section, figures_of, sections_of


def _is_priced(line: Line) -> bool:
    decimals = sum(bool(figure.places) for figure in line.figures)
    return decimals > 1 or (decimals == 1 and not re.search(r"[^\W\d]{3}", line.text))


@dataclass(frozen=True, eq=False)
class Block:
    lines: list[Line]

    @cached_property
    def labels(self) -> list[Label]:
        return [label for line in self.lines for label in line.labels if not label.in_m3]

    @cached_property
    def table_lines(self) -> list[Line]:
        """Without the title's years before the table, and the telephone numbers after it."""
        rows = [n for n, line in enumerate(self.lines) if line.labels]
        if not rows:
            return self.lines
        first, last = rows[0], rows[-1]
        while first and self.lines[first - 1].figures:
            first -= 1
        priced = (n for n, line in enumerate(self.lines) if _is_priced(line))
        last = max([last, *priced])
        while last + 1 < len(self.lines) and self.lines[last + 1].figures:
            last += 1
        return self.lines[first : last + 1]

    @cached_property
    def figures(self) -> list[Figure]:
        return figures_of(self.table_lines)

    @cached_property
    def candidates(self) -> list[Figure]:
        """Every way of reading its figures, for the sums to choose from."""
        return figures_of(self.lines) + [f for line in self.lines for f in line.other_readings]

    @cached_property
    def sections(self) -> list[Section]:
        return sections_of(self.lines)

    @cached_property
    def header(self) -> str:
        start = self.table_lines[0].number
        return "\n".join(line.text for line in self.lines if line.number < start)

    @property
    def text(self) -> str:
        return "\n".join(line.text for line in self.lines)

    @property
    def is_descending(self) -> bool:
        edges = [label.high or label.low or 0 for label in self.labels]
        return sum(one > other for one, other in pairwise(edges)) > len(edges) / 2


def blocks_of(lines: list[Line]) -> list[Block]:
    """A new one starts where the first bands are named again, or a table repeats three others."""
    starts, named, last_figures = [0], list[object](), -1
    table_start, table = 0, list[object]()
    for index, line in enumerate(lines):
        edges = [label.edges for label in line.labels]
        if edges and index > last_figures + 1:
            table_start, named, table = last_figures + 1, named + table, []
        if last_figures >= starts[-1] and any(band in (named + table)[:2] for band in edges):
            starts.append(last_figures + 1)
            named, table = [], []
        table += edges
        if table_start > starts[-1] and sum(band in named for band in table) > 2:
            starts.append(table_start)
            named = []
        is_a_title = (
            re.match(r"\W*[^\W\d]{3}", line.text) and not line.labels and len(line.figures) < 3
        )
        if line.figures and not is_a_title:
            last_figures = index
    return [
        Block(lines[start:stop]) for start, stop in zip(starts, [*starts[1:], None], strict=True)
    ]
