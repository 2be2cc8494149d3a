"""Which of a document's dates are its list's validity, and which are the starts of price steps."""

import re
from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from tariffs.pricing.days import ONE_DAY

from ..dates import Mention, days_in, ranges_in
from . import _vocabulary as words
from ._vocabulary import found

_CLAUSE_END = re.compile(r"(?<=[^\W_]{3}[.;!]) (?=[^\W\d])|(?<=\d{4}),? (?=a |[^\W\d]{4})|; | / ")
_LONGEST_TITLE_WORDS = 14
_LONGEST_QUOTE = 160


class Statement(NamedTuple):
    """A clause that says from when, or until when, some prices hold."""

    start: date | None
    end: date | None
    quote: str
    is_regulated: bool
    is_labelled: bool  # it has a word like "platí", and is not just a title with "od"


class Validity(NamedTuple):
    start: date | None = None
    end: date | None = None
    quote: str = ""
    rivals: tuple[str, ...] = ()  # the words of dates that contradict one another


def _clauses(text: str) -> Iterator[str]:
    lines = text.replace("**", "").split("\n")
    for above, line in zip(["", *lines], lines, strict=False):
        # A label may wrap before its date, and a sentence may wrap anywhere.
        runs_on = line[:1].islower() or found(r"^\W*(?:od )?\d\d?\.", line)
        is_open = not days_in(above) and not above.endswith(".") and "\t" not in above + line
        whole = f"{above} {line}" if runs_on and is_open and days_in(line) else line
        yield from _CLAUSE_END.split(whole)


def _periods(clause: str) -> list[tuple[Mention | None, Mention | None]]:
    """Each first day with its last. A day with neither "od" nor "do" is in none."""
    ranges = ranges_in(clause)
    periods: list[tuple[Mention | None, Mention | None]] = list(ranges)
    for day in days_in(clause):
        before = clause[: day.start]
        if not any(day in pair for pair in ranges):
            periods += [(None, day)] if found(words.ENDS, before) else []
            periods += [(day, None)] if found(words.STARTS, before) else []
    return sorted(periods, key=lambda period: next(day for day in period if day).start)


def _statement(clause: str) -> Statement | None:
    periods = _periods(clause)
    if not periods:
        return None
    first, last = periods[0]
    subject = clause[: next(day for day in periods[0] if day).start]
    is_labelled = bool(found(words.VALIDITY, subject) and found(words.PRICES, subject))
    is_a_title = len(clause.split()) <= _LONGEST_TITLE_WORDS + 6 * bool(last) and len(periods) == 1
    is_a_title = is_a_title and not found(
        f"{words.VALIDITY}|{words.HEADING}", subject.replace("Ceník", "")
    )
    is_foreign = found(words.ANOTHER_MATTER, subject if is_labelled else clause)
    if (
        is_foreign
        or found(words.GUARANTEE, subject if is_labelled else subject[-25:])
        or not (is_labelled or is_a_title)
    ):
        return None
    is_regulated = found(words.REGULATED, subject) and not found(words.SUPPLIERS_PRICES, subject)
    quote = " ".join(clause.split())[-_LONGEST_QUOTE:]
    return Statement(first and first.day, last and last.day, quote, bool(is_regulated), is_labelled)


def statements_in(text: str, *, regulated: bool = False) -> list[Statement]:
    statements = filter(None, map(_statement, _clauses(text)))
    return [statement for statement in statements if statement.is_regulated == regulated]


def validity_from(statements: list[Statement]) -> Validity:
    """A labelled date beats a title's. Two of one rank that differ are left for staff."""
    starts = [statement for statement in statements if statement.start]
    starts = [statement for statement in starts if statement.is_labelled] or starts
    if len({statement.start for statement in starts}) > 1:
        return Validity(rivals=tuple(dict.fromkeys(statement.quote for statement in starts)))
    start = starts[0].start if starts else None
    ends = [
        statement
        for statement in statements
        if statement.end and statement.end >= (start or date.min)
        if statement.start == start or (statement.start is None and statement.is_labelled)
    ]
    if len({statement.end for statement in ends}) > 1:
        return Validity(
            start, None, starts[0].quote if starts else "", tuple(s.quote for s in ends)
        )
    quote = " ".join(dict.fromkeys(statement.quote for statement in (*starts[:1], *ends[:1])))
    return Validity(start, ends[0].end if ends else None, quote)


def validity_of(header: str, footer: str, document_header: str) -> Validity:
    """By the words above the table or, if those give no start, by the document's first ones.

    Below the table, only a labelled date counts.
    """
    above = statements_in(header)
    if not any(statement.start for statement in above):
        above += statements_in(document_header)
    below = [statement for statement in statements_in(footer) if statement.is_labelled]
    is_dated = any(statement.start for statement in above)
    ranked = (
        [statement._replace(is_labelled=True) for statement in above]
        if below and is_dated
        else above
    )
    return validity_from(ranked + below)


def step_starts(text: str, first_day: date | None) -> list[date]:
    """The days on which the periods that head a table's columns change."""
    days = set()
    for clause in _clauses(text):
        periods = _periods(clause)
        is_the_lists = (
            len(periods) == 1 and found(words.VALIDITY, clause) and found("cenik", clause)
        )
        if is_the_lists or found(f"{words.ANOTHER_MATTER}|{words.REGULATED}", clause):
            continue
        days |= {first.day for first, _last in periods if first}
        days |= {last.day + ONE_DAY for _first, last in periods if last}
    return sorted(day for day in days if first_day is None or day > first_day)
