"""The advances paid, and the arrears or refund that the invoice states."""

from collections.abc import Iterator
from decimal import Decimal
from re import search
from typing import NamedTuple

from . import _vocabulary as words
from ._fields import Field, named
from .readings import Read
from .rows import TextRow

_NEAR_ROWS = 3
_SUMMED = "summed"  # by us, so that it is too little to accuse on


class Balance(NamedTuple):
    czk: Decimal  # positive is arrears
    row: TextRow
    has_direction: bool  # a word says whether it is arrears or a refund


class Payments(NamedTuple):
    advances: list[Read[Decimal]]  # each figure that is given as their total, the likeliest first
    balances: list[Balance]
    adjustments: list[Decimal]  # other sums that may have been set against the balance


def payments_in(rows: list[TextRow], fields: list[Field]) -> Payments:
    fields = [field for field in fields if field.amounts]
    advances = [*_stated_advances(fields), *_listed_advances(rows)]
    balances = [*_worded_balances(fields), *_totals_below(rows, advances)]
    taken = {row for read in advances for row in read.rows} | {balance.row for balance in balances}
    near = {
        row
        for place in (rows.index(balance.row) for balance in balances)
        for row in rows[max(0, place - _NEAR_ROWS) : place]
        if not row.days and not row.says(words.VAT_WORDS) and not row.says(words.TOTAL)
    }
    adjustments = [
        figure.value
        for row in rows
        if row not in taken and (row in near or row.says(words.ADJUSTMENT))
        for figure in row.values
        if figure.is_money
    ]
    return Payments(advances, balances, adjustments)


def _stated_advances(fields: list[Field]) -> Iterator[Read[Decimal]]:
    """A row with a base, VAT and a total ends with the total."""
    for field in named(fields, "advances"):
        row = field.rows[-1]
        if len(row.days) > 2:  # a list of payments in one row
            paid = sum((figure.value for figure in row.values if figure.is_money), Decimal(0))
            yield Read(abs(paid), (row,), _SUMMED)
            continue
        is_one_payment = len(row.days) == 1 and len(field.rows) == 1 and len(row.label.split()) < 3
        if not (is_one_payment or row.says("mesicn")) or row.says(words.TOTAL):
            amounts = field.amounts
            czk = amounts[-1] if len(amounts) > 1 else amounts[0]
            yield Read(abs(czk.value), (row,))


def _listed_advances(rows: list[TextRow]) -> Iterator[Read[Decimal]]:
    """The total under a list of payments, and their sum."""
    for place, title in enumerate(rows):
        if title.values or not title.says(words.PAYMENTS_TITLE) or title.says(words.ANOTHER_TIME):
            continue
        listed: list[TextRow] = []
        for row in rows[place + 1 : place + 40]:
            amounts = [figure.value for figure in row.values if figure.is_money]
            if listed and amounts and row.says(f"^{words.TOTAL}") and not row.says("dph|zaklad"):
                yield Read(abs(amounts[-1]), (row,))
            if amounts and len(row.days) == 1:
                listed.append(row)
            elif listed or row is not rows[place + 1]:
                break
        if listed:
            paid = ([figure for figure in row.values if figure.is_money][-1] for row in listed)
            yield Read(abs(sum((figure.value for figure in paid), Decimal(0))), (title,), _SUMMED)


def _worded_balances(fields: list[Field]) -> Iterator[Balance]:
    for field in fields:
        czk, row = field.amounts[-1].value, field.rows[-1]
        if search(r"\b(?:do|nad|pod|nez)\W*$", field.heading):  # "a refund of up to 100 Kč"
            continue
        if field.name == "refund":
            yield Balance(-abs(czk), row, has_direction=True)
        elif field.name in ("arrears", "either_way"):
            yield Balance(czk, row, has_direction=field.name == "arrears" and czk > 0)


def _totals_below(rows: list[TextRow], advances: list[Read[Decimal]]) -> Iterator[Balance]:
    """In a tax summary, the total under the cost and the advances is the balance."""
    for paid in advances:
        below = rows[rows.index(paid.rows[0]) + 1 :][:1]
        amounts = [figure.value for row in below for figure in row.values if figure.is_money]
        if amounts and below[0].label in ("celkem", "soucet") and abs(amounts[-1]) != paid.value:
            yield Balance(amounts[-1], below[0], has_direction=False)
