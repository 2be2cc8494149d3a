"""Labelled values: after their label, in mid-line too, or in the row under it."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from . import _vocabulary as words
from .rows import Figure, TextRow

_LABEL = re.compile("|".join(f"(?P<{name}>{label})" for name, label in words.LABELS.items()))
_ENERGY = ("band_kwh", "yearly_kwh", "used", "used_loosely")
_MOST_WORDS_TO_VALUE = 6
_BETWEEN_COLUMNS = re.compile(r"(?:\W|kc|czk|x|[km]wh|m3|\d\d ?%)*")


class Field(NamedTuple):
    name: str  # a key of the vocabulary's LABELS
    figures: list[Figure]  # several where the row has columns
    heading: str  # the words from the previous value to this one, which may hold the unit
    rows: tuple[TextRow, ...]  # the last one holds the figures

    @property
    def amounts(self) -> list[Figure]:
        return [figure for figure in self.figures if figure.is_money]


def fields_in(rows: list[TextRow]) -> list[Field]:
    """Without those of another time, such as last year's consumption or next year's advances."""
    found: list[Field] = []
    for row, below in zip(rows, [*rows[1:], TextRow("")], strict=False):
        labels = list(_LABEL.finditer(row.words)) if row.values or below.values else []
        if labels and row.values:
            found += _beside(row, labels)
        elif labels:
            found += _under(row, labels, below) if not _wraps(row, below) else _wrapped(row, below)
    return [
        _for_the_band(field)
        for field in found
        if field.name in ("start", "end") or not re.search(words.ANOTHER_TIME, field.heading)
    ]


def _wraps(row: TextRow, below: TextRow) -> bool:
    return bool(below.label and below.values) and below.text[0].islower() and "\t" not in row.text


def _wrapped(row: TextRow, below: TextRow) -> Iterator[Field]:
    whole = TextRow(f"{row.text} {below.text}")
    labels = list(_LABEL.finditer(whole.words))
    started = [label for label in labels if label.start() < len(row.text)]
    for field in _beside(whole, labels):
        if field.name in {label.lastgroup for label in started} and field.name in _ENERGY:
            yield field._replace(rows=(row, below))


def _for_the_band(field: Field) -> Field:
    """However it is worded, a consumption that mentions the band is the band's."""
    is_the_bands = field.name in _ENERGY and re.search(words.BAND, field.heading)
    return field._replace(name="band_kwh") if is_the_bands else field


def named(fields: list[Field], *names: str) -> list[Field]:
    return [field for name in names for field in fields if field.name == name]


def _beside(row: TextRow, labels: list[re.Match[str]]) -> Iterator[Field]:
    for label in labels:
        if before := _qualified_by(row, label):
            yield Field(label.lastgroup or "", [before], row.words[: label.end()][-70:], (row,))
            continue
        after = [figure for figure in row.values if figure.start >= label.end()]
        if not after or _belongs_to_another(row, label, labels, after[0]):
            continue
        since = max((figure.end for figure in row.values if figure.end <= label.start()), default=0)
        heading = re.split(r"[.!;] (?=\w{3})|\t(?=.*[a-z]{4})", row.words[since : label.start()])[
            -1
        ]
        heading += row.words[label.start() : after[0].start]
        yield Field(label.lastgroup or "", _columns(row, after), heading, (row,))


def _qualified_by(row: TextRow, label: re.Match[str]) -> Figure | None:
    """In "celkem 100 Kč bez DPH;" the label follows its value."""
    ends_the_phrase = re.match(r"$|[;,.]| a ", row.words[label.end() :])
    if label.lastgroup not in ("net", "gross") or not ends_the_phrase:
        return None
    return next((f for f in row.values if row.words[f.end : label.start()].strip() == "kc"), None)


def _belongs_to_another(
    row: TextRow, label: re.Match[str], labels: list[re.Match[str]], value: Figure
) -> bool:
    """ "Zálohy s DPH 100" are advances, but in "Rozdíl: přeplatek 100" the nearer label wins."""
    if len(re.findall(r"[a-z]{2,}", row.words[label.end() : value.start])) > _MOST_WORDS_TO_VALUE:
        return True
    between = {other.lastgroup for other in labels if label.end() <= other.start() < value.start}
    return bool(between - {label.lastgroup, "net", "gross", "rate", "vat", "used_loosely"})


def _columns(row: TextRow, figures: list[Figure]) -> list[Figure]:
    """The first figure, and those that follow it with no word between."""
    run = figures[:1]
    for figure in figures[1:]:
        if not _BETWEEN_COLUMNS.fullmatch(row.words[run[-1].end : figure.start]):
            break
        run.append(figure)
    return run


def _under(row: TextRow, labels: list[re.Match[str]], below: TextRow) -> Iterator[Field]:
    if not below.values or row.text.endswith("."):
        return
    if "\t" in row.text and row.text.count("\t") == below.text.count("\t"):
        yield from _in_the_same_cell(row, labels, below)
    elif not below.label:
        yield from _in_the_same_order(row, labels, below)


def _in_the_same_cell(row: TextRow, labels: list[re.Match[str]], below: TextRow) -> Iterator[Field]:
    for label in labels:
        cell = row.text.count("\t", 0, label.start())
        figures = [
            value for value in below.values if below.text.count("\t", 0, value.start) == cell
        ]
        if figures:
            yield Field(label.lastgroup or "", figures, row.words.split("\t")[cell], (row, below))


def _in_the_same_order(
    row: TextRow, labels: list[re.Match[str]], below: TextRow
) -> Iterator[Field]:
    """With no cells to go by, a row's labels and values are paired only if they are as many."""
    money = ("advances", "either_way", "arrears", "refund", "net", "gross", "vat", "rounding")
    for names, figures in (
        (_ENERGY, [f for f in below.values if f.unit in ("kwh", "mwh")] or below.values),
        (money, [figure for figure in below.values if figure.is_money]),
    ):
        wanted = [label for label in labels if label.lastgroup in names]
        if len(wanted) > len(figures):  # "Zálohy s DPH" is one label
            wanted = [label for label in wanted if not _qualifies_a_payment(label, wanted)]
        if len(wanted) != len(figures):
            continue
        stops = [label.start() for label in wanted[1:]] + [len(row.words)]
        for label, stop, figure in zip(wanted, stops, figures, strict=False):
            start = 0 if len(wanted) == 1 else label.start()
            yield Field(label.lastgroup or "", [figure], row.words[start:stop], (row, below))


def _qualifies_a_payment(label: re.Match[str], labels: list[re.Match[str]]) -> bool:
    payments = ("advances", "either_way", "arrears", "refund")
    return label.lastgroup != "advances" and any(
        other.lastgroup in payments and 0 <= label.start() - other.end() <= 1
        for other in labels
        if label.lastgroup in ("gross", other.lastgroup)
    )
