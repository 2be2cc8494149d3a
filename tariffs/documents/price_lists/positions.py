"""A PDF's page as text, with each merged cell written out for every band that it spans."""

import re
from itertools import pairwise

from tariffs.pricing.prices import CAPACITY_ABOVE_MWH

from ..layout import Line, Page, Word, text_of
from .scan import scan

_NUMERIC = re.compile(r"(?:[\d\s.,()\[\]/*–—-]|k[čc](?:/\S+)?)+|spot.*", re.IGNORECASE)
# As shares of the distance between two bands.
_CENTRED_WITHIN = 0.22
_REACH = 0.55
_SAME_CELL = 0.7
_LONE_ROW_HEIGHTS = 2.2


def page_text(page: Page) -> str:
    labels = {cell: low for line in page for cell in line if (low := _band_start(cell)) is not None}
    texts = dict(enumerate(map(text_of, page)))
    for number, line in enumerate(page):
        if len(header := [cell for cell in line if cell in labels]) > 1:
            texts |= _under_header(page, number, header, labels)
    for rows in _stacks(page, labels):
        texts |= _beside_rows(page, rows, labels)
    return "\n".join(text for text in texts.values() if text)


def _band_start(cell: Word) -> float | None:
    """None unless the cell is one band's label and nothing else."""
    if not re.search(r"\d", cell.text):
        return None
    [line] = scan(cell.text)
    return float(line.labels[0].low or 0) if len(line.labels) == 1 and not line.figures else None


def _is_numeric(cell: Word) -> bool:
    return bool(_NUMERIC.fullmatch(cell.text))


def _spread(
    values: list[tuple[float, str]], anchors: list[float], pitch: float, optional: int
) -> list[str] | None:
    """A text for each anchor. A merged cell stands in the middle of the run that it spans.

    The last `optional` anchors may stay empty.
    """
    texts: list[str] = []
    for place, text in values:
        first = len(texts)
        centres = {
            last: (anchors[first] + anchors[last]) / 2 for last in range(first, len(anchors))
        }
        last = min(centres, key=lambda run: abs(centres[run] - place), default=None)
        if last is None or abs(centres[last] - place) > pitch * _CENTRED_WITHIN:
            return _unmerged(values, anchors, pitch)
        texts += [text] * (last - first + 1)
    if len(texts) < len(anchors) - optional:
        return _unmerged(values, anchors, pitch)
    return texts + [""] * (len(anchors) - len(texts))


def _unmerged(
    values: list[tuple[float, str]], anchors: list[float], pitch: float
) -> list[str] | None:
    texts = [""] * len(anchors)
    for place, text in values:
        nearest = min(range(len(anchors)), key=lambda index: abs(anchors[index] - place))
        if texts[nearest] or abs(anchors[nearest] - place) > pitch * 0.45:
            return None
        texts[nearest] = text
    return texts


def _above_63(cells: list[Word], labels: dict[Word, float]) -> int:
    return int(labels[cells[-1]] >= CAPACITY_ABOVE_MWH)


def _under_header(
    page: Page, start: int, header: list[Word], labels: dict[Word, float]
) -> dict[int, str]:
    anchors = [cell.x for cell in header]
    pitch, texts = min(b - a for a, b in pairwise(anchors)), {}
    for number, line in enumerate(page[start + 1 :], start + 1):
        if any(cell in labels for cell in line):
            break
        figures = [
            cell for cell in line if _is_numeric(cell) and cell.x > anchors[0] - pitch * _REACH
        ]
        spread = figures and _spread(
            [(c.x, c.text) for c in figures], anchors, pitch, _above_63(header, labels)
        )
        if spread:
            heading = " ".join(cell.text for cell in line if cell not in figures)
            texts[number] = "\t".join([heading, *(text or "–" for text in spread)])
    return texts


def _stacks(page: Page, labels: dict[Word, float]) -> list[list[Word]]:
    """Labels that stand one under another, with no heading between them."""
    stacks: list[list[Word]] = [[]]
    for line in page:
        named = [cell for cell in line if cell in labels]
        words = [cell for cell in line if not _is_numeric(cell)]
        if len(named) == 1:
            stacks[-1].append(named[0])
        elif stacks[-1] and (
            len(words) > 1 or any(c.right > stacks[-1][-1].right + 4 * c.height for c in words)
        ):
            stacks.append([])
    return [stack for stack in stacks if stack]


def _beside_rows(page: Page, rows: list[Word], labels: dict[Word, float]) -> dict[int, str]:
    anchors = [cell.y for cell in rows]
    pitch = min((b - a for a, b in pairwise(anchors)), default=rows[0].height * _LONE_ROW_HEIGHTS)
    top, bottom = anchors[0] - pitch * _REACH, anchors[-1] + pitch * _REACH
    inside = {n: line for n, line in enumerate(page) if top <= line[0].y <= bottom}
    cells = [c for line in inside.values() for c in line if _is_numeric(c) and c not in labels]
    columns = [
        _spread(_joined(column, pitch), anchors, pitch, _above_63(rows, labels))
        for column in _columns(cells)
    ]
    words = [c for line in inside.values() for c in line if c not in labels and c not in cells]
    if not columns or None in columns or any(re.search(r"\d", cell.text) for cell in words):
        return {}  # its lines stay as they are
    table = zip((cell.text for cell in rows), *filter(None, columns), strict=True)
    return dict.fromkeys(inside, "") | {min(inside): "\n".join(map("\t".join, table))}


def _columns(cells: Line) -> list[Line]:
    columns: list[Line] = []
    for cell in sorted(cells, key=lambda cell: cell.left):
        if columns and cell.left < max(other.right for other in columns[-1]):
            columns[-1].append(cell)
        else:
            columns.append([cell])
    return columns


def _joined(column: Line, pitch: float) -> list[tuple[float, str]]:
    """A price and its twin with VAT, one under the other, are one cell."""
    groups: list[Line] = []
    for cell in sorted(column, key=lambda cell: cell.y):
        if groups and cell.y - groups[-1][0].y < pitch * _SAME_CELL:
            groups[-1].append(cell)
        else:
            groups.append([cell])
    return [((pair[0].y + pair[-1].y) / 2, " ".join(c.text for c in pair)) for pair in groups]
