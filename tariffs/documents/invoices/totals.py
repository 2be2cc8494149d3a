"""The invoice's cost without VAT, its VAT and their sum. Not the advances, nor the balance."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import combinations, islice
from re import search

from . import _vocabulary as words
from ._fields import Field, fields_in, named
from .products import TOLERANCE
from .readings import Read, Total
from .rows import TextRow

_VAT_SHARES = (Decimal("0.08"), Decimal("0.35"))
_NEAR_ROWS = 3
_NEAR_THE_LINES = Decimal("0.25")


def total_in(rows: list[TextRow], lines_sum: Decimal) -> Total | None:
    found = _chosen(_printed(rows, fields_in(rows)), lines_sum)
    return found.value if found else None


def _printed(rows: list[TextRow], fields: list[Field]) -> list[Read[Total]]:
    """Every total with its VAT, subtotals too."""
    costs = _without_payments(rows)
    fields = [f for f in fields if f.rows[-1] in costs and not search(words.PAYMENT, f.heading)]
    in_rows = [
        found
        for above, row in zip([TextRow(""), *rows], rows, strict=False)
        if row in costs
        for found in _in_a_row(above, row)
    ]
    return [_rounded(found, fields) for found in (*in_rows, *_by_labels(rows, fields))]


def _rounded(found: Read[Total], fields: list[Field]) -> Read[Total]:
    """With the whole crowns that the invoice goes on with, if it rounds its total."""
    total = found.value
    for field in named(fields, "gross") if named(fields, "rounding") else []:
        czk = field.amounts[0].value if field.amounts else None
        if czk and total.gross and not czk % 1 and abs(czk - total.gross) < 1:
            return Read(
                total._replace(gross=czk), tuple(dict.fromkeys(found.rows + field.rows[-1:]))
            )
    return found


def _chosen(totals: list[Read[Total]], lines_sum: Decimal) -> Read[Total] | None:
    """The one nearest to the lines or, if they are only an excerpt, the largest."""

    def order(found: Read[Total]) -> tuple[Decimal, Decimal, bool, Decimal]:
        net, vat, gross = found.value
        miss = max(min(abs(net - lines_sum), abs(net + vat - lines_sum) + TOLERANCE), 3 * TOLERANCE)
        near = min(miss, lines_sum * _NEAR_THE_LINES)
        return near, -net, gross is None, abs(net + vat - (gross or 0))

    return min(totals, key=order, default=None)


def _without_payments(rows: list[TextRow]) -> set[TextRow]:
    """A row of advances has a base and VAT too, and so has the balance below it."""
    kept, title = set(), TextRow("")
    for row in rows:
        title = title if row.values or row.says("zaklad|bez dph") else row
        opening = row.words[: row.values[0].start] if row.values else ""
        is_under_payments = title.says(words.PAYMENTS_TITLE) and not title.says(words.WITH_VAT)
        is_cost = row.says(words.COST) or row.says("dph|zaklad")
        if not search(words.PAYMENT, opening) and (is_cost or not is_under_payments):
            kept.add(row)
    return kept


def _is_vat(net: Decimal, vat: Decimal) -> bool:
    return net > 0 and _VAT_SHARES[0] <= vat / net <= _VAT_SHARES[1]


def _in_a_row(above: TextRow, row: TextRow) -> Iterator[Read[Total]]:
    is_about_vat = row.says(words.VAT_WORDS) or above.says(words.VAT_WORDS)
    if row.says(words.PAYMENT) or above.says(words.PAYMENT):
        is_about_vat = is_about_vat if len(row.values) == 3 else None
    for figures in islice(row.readings(), 8):
        amounts = [figure.value for figure in figures if figure.is_money][-5:]
        for net, vat, gross in combinations(amounts, 3):
            is_near = is_about_vat and len(amounts) == 3 and net < gross < 2 * net
            if _is_vat(net, vat) and (abs(net + vat - gross) < 1 or is_near):
                yield Read(Total(net, vat, gross), (row,))
                return


def _by_labels(rows: list[TextRow], fields: list[Field]) -> Iterator[Read[Total]]:
    """Two of the three give the third. A base with no label is the amount above its VAT."""
    places = {row: place for place, row in enumerate(rows)}
    # Where the cost, the advances and the balance stand side by side, the cost is first.
    single = [field for field in fields if field.amounts and not _is_a_whole_total(field)]
    for vat in named(single, "vat"):
        place, czk = places[vat.rows[-1]], vat.amounts[0].value
        around = rows[max(0, place - _NEAR_ROWS) : place + _NEAR_ROWS]
        amounts = [Read(f.value, (row,)) for row in around for f in row.values if f.is_money]
        nets = _amounts(named(single, "net"), around) or [
            amount for amount in amounts if places[amount.rows[0]] == place - 1
        ]
        net = min(nets, key=lambda net: abs(net.value / 5 - czk), default=None)
        if net and _is_vat(net.value, czk):
            unlabelled = [read for read in amounts if not read.rows[0].says(words.PAYMENT)]
            yield _with_gross(
                net,
                vat,
                _amounts(named(single, "gross"), around)
                or _amounts(named(single, "gross"), rows) + unlabelled,
            )
    for base in named(single, "net"):
        place, net_czk = places[base.rows[-1]], base.amounts[0].value
        for gross in _amounts(named(single, "gross"), rows[place : place + 2]):
            is_alone = not _amounts(named(single, "vat"), rows[place : place + 2])
            if is_alone and _is_vat(net_czk, gross.value - net_czk):
                total = Total(net_czk, gross.value - net_czk, gross.value)
                yield Read(total, tuple(dict.fromkeys(base.rows + gross.rows)))


def _is_a_whole_total(field: Field) -> bool:
    czk = [figure.value for figure in field.amounts]
    is_a_column = (
        len(czk) == 3 and min(abs(czk[0] - czk[1] - czk[2]), abs(czk[0] + czk[1] - czk[2])) < 1
    )
    return len(czk) > 1 and (not is_a_column or czk[2] > czk[0])


def _amounts(fields: list[Field], rows: list[TextRow]) -> list[Read[Decimal]]:
    return [
        Read(field.amounts[0].value, field.rows[-1:]) for field in fields if field.rows[-1] in rows
    ]


def _with_gross(net: Read[Decimal], vat: Field, grosses: list[Read[Decimal]]) -> Read[Total]:
    czk = vat.amounts[0].value
    usable = [gross for gross in grosses if net.value < gross.value < 2 * net.value]
    gross = min(usable, key=lambda gross: abs(gross.value - net.value - czk), default=None)
    rows = dict.fromkeys([*net.rows, vat.rows[-1], *(gross.rows if gross else ())])
    return Read(Total(net.value, czk, gross.value if gross else None), tuple(rows))
