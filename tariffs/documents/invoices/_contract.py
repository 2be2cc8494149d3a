"""When the present term ends, and what a renewal would lead to."""

import re
from datetime import date
from typing import NamedTuple

from . import _vocabulary as words
from .readings import Read
from .rows import TextRow

_TABLE_ROWS = 40
_SENTENCE_END = re.compile(r"(?<=[.;]) (?=[^\W\d_])")


class Renewal(NamedTuple):
    row: TextRow
    until: Read[date] | None


def open_ended(rows: list[TextRow]) -> Read[str] | None:
    for row in rows:
        if row.says(words.OPEN_ENDED) and not row.says(f"{words.HYPOTHETICAL}|{words.RENEWAL}"):
            return Read("open", (row,))
    return None


def _run_on(rows: list[TextRow], place: int) -> TextRow:
    """With the next row, if a sentence wraps onto it."""
    row, below = rows[place], rows[place + 1 : place + 2]
    wraps = (
        below and not row.text.endswith(".") and (below[0].text[0].islower() or row.says(r"\bdo$"))
    )
    return TextRow(f"{row.text} {below[0].text}") if wraps else row


def renewal(rows: list[TextRow]) -> Renewal | None:
    for place, row in enumerate(rows):
        whole = _run_on(rows, place)
        if not (match := row.says(words.RENEWAL)) or whole.says(words.NO_RENEWAL):
            continue
        sentence = TextRow(_SENTENCE_END.split(whole.text[match.end() :])[0])
        if sentence.says("neurcit"):  # it becomes open-ended
            continue
        days = _days_before(words.NOTICE, sentence)
        if not days and not row.days and not row.text.endswith("."):  # a column's heading
            days = [day.day for other in rows[place + 1 : place + 2] for day in other.days][1:]
        return Renewal(row, Read(max(days), (row,)) if days else None)
    return None


def _days_before(pattern: str, row: TextRow) -> list[date]:
    stop = row.says(pattern)
    return [mention.day for mention in row.days if not stop or mention.start < stop.start()]


def contract_ends(rows: list[TextRow]) -> list[Read[date]]:
    """One day, or a table's day for each site. A renewal's end is never among them."""
    for place, row in enumerate(rows):
        match = row.says(words.CONTRACT_END)
        if not match or _is_about_a_renewal(row, match.end()):
            continue
        rest = TextRow(_run_on(rows, place).text[match.end() :])
        days = _days_before(f"{words.NOTICE}|{words.RENEWAL}|neurcit", rest)[:2]
        if len(days) == 1 and rest.words[: rest.days[0].start].rstrip(" \t:").endswith("od"):
            continue
        if days:
            return [Read(max(days), (row,))]
        is_a_heading = not rest.days and not row.text.endswith(".") and not row.says("neurcit")
        if is_a_heading and (table := _table(row, rows[place + 1 : place + _TABLE_ROWS])):
            return table
    return []


def _is_about_a_renewal(row: TextRow, end: int) -> bool:
    sentence = TextRow(_SENTENCE_END.split(row.text[:end])[-1])
    return bool(
        sentence.says(f"{words.RENEWAL}|{words.NOTICE}") and not sentence.says(words.NO_RENEWAL)
    )


def _table(heading: TextRow, below: list[TextRow]) -> list[Read[date]]:
    has_renewal = heading.says(words.RENEWAL)
    ends = []
    for row in below:
        if row.days and not row.says(f"{words.NO_END}|{words.RENEWAL}"):
            days = sorted(mention.day for mention in row.days)
            ends.append(Read(days[-2:][0] if has_renewal else days[-1], (row,)))
        elif ends or row is not below[0] or row.says("neurcit"):
            break
    return ends
