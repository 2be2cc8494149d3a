"""Layouts brought into the usual order: a label, a quantity, a price, and then the amount."""

import re
from itertools import pairwise

from . import _vocabulary as words
from .rows import TextRow

_LEAST_AMOUNTS_FIRST = 3
_LONG_LINE = 60


def rearranged(rows: list[TextRow]) -> list[TextRow]:
    return _whole_sentences(_from_columns(_with_calculations(_amounts_last(rows))))


def _leading_value(row: TextRow) -> re.Match[str] | None:
    return re.match(r"-?[\d ]+,\d+ (?:kc|czk|[km]wh)\s(?=[a-z]{3})", row.words)


def _amounts_last(rows: list[TextRow]) -> list[TextRow]:
    """ "870,00 Kč  Stálý plat", if the invoice makes a habit of it."""
    values = [_leading_value(row) for row in rows]
    if sum(map(bool, values)) < _LEAST_AMOUNTS_FIRST:
        return rows
    return [
        TextRow(f"{row.text[value.end() :]}\t{row.text[: value.end()].strip()}") if value else row
        for row, value in zip(rows, values, strict=True)
    ]


def _with_calculations(rows: list[TextRow]) -> list[TextRow]:
    """A label and its amount, with "10 MWh × 1 000 Kč" in the row below."""
    joined: list[TextRow] = []
    for row in rows:
        above = joined[-1] if joined else TextRow("")
        is_a_calculation = len(row.values) == 2 and row.says(r" [x×*] ") and row.has_money
        has_amount = above.label and len(above.values) == 1 and above.values[0].is_money
        if is_a_calculation and has_amount and len(row.label) < 6:
            cut = above.values[0].start
            joined[-1] = TextRow(f"{above.text[:cut].strip()}\t{row.text}\t{above.text[cut:]}")
        else:
            joined.append(row)
    return joined


def _from_columns(rows: list[TextRow]) -> list[TextRow]:
    """A title, then a row each for the quantity, price and amount. Each period has a column."""
    turned, periods, place = [], TextRow(""), 0
    while place < len(rows):
        title, *parts = rows[place : place + 5]
        has_days = bool(parts and parts[0].spans and not parts[0].values)
        dated, parts = (parts[0], parts[1:]) if has_days else (title, parts[:3])
        is_a_line = not title.values and _are_parts_of_a_line(parts)
        periods = dated if dated.spans and not dated.values else periods
        columns = range(len(parts[0].values)) if is_a_line else ()
        turned += [_line(title, parts, periods, column) for column in columns] or [title]
        place += 4 + has_days if is_a_line else 1
    return turned


def _are_parts_of_a_line(parts: list[TextRow]) -> bool:
    counts = {len(part.values) for part in parts}
    if len(parts) < len(words.LINE_PARTS) or len(counts) > 1 or 0 in counts:
        return False
    return all(part.says(label) for part, label in zip(parts, words.LINE_PARTS, strict=True))


def _line(title: TextRow, parts: list[TextRow], periods: TextRow, column: int) -> TextRow:
    days = [periods.text[day.start : day.end] for day in periods.days]
    is_dated = len(days) == 2 * len(parts[0].values)
    cells = [title.text, " - ".join(days[2 * column : 2 * column + 2] if is_dated else [])]
    for part in parts:
        figure = part.values[column]
        unit = re.search(r"\((.*?)\)", part.text)
        end = len(part.text) if len(part.values) == 1 else figure.end
        cells.append(f"{part.text[figure.start : end]} {unit[1] if unit else ''}".strip())
    return TextRow("\t".join(filter(None, cells)))


def _whole_sentences(rows: list[TextRow]) -> list[TextRow]:
    """Running text, wrapped between a label and its value."""
    joined = rows[:1]
    for above, row in pairwise(rows):
        runs_on = len(above.text) > _LONG_LINE and re.search(r"[^\W\d]$", above.text)
        is_prose = runs_on and "\t" not in above.text + row.text and len(above.label.split()) > 9
        if (
            is_prose
            and row.text[0].islower()
            and above.values
            and row.values
            and len(joined[-1].text) < 200
        ):
            joined[-1] = TextRow(f"{joined[-1].text} {row.text}")
        else:
            joined.append(row)
    return joined
