"""The invoice's cost without VAT, its VAT and their sum. Not the advances, nor the balance."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import combinations

from .charges import PAYMENT
from .products import TOLERANCE
from .readings import Total
from .rows import Figure, Row

_VAT_SHARES = (Decimal("0.08"), Decimal("0.35"))
_VAT_ROW = r"^(?:z toho |castka |vyse |celkem )?(?:dph|dan z pridane)"


def _amounts(figures: list[Figure]) -> list[Decimal]:
    return [f.value for f in figures if f.unit in ("", "czk") and f.places == 2]


def _is_vat(net: Decimal, vat: Decimal) -> bool:
    return net > 0 and _VAT_SHARES[0] <= vat / net <= _VAT_SHARES[1]


def _in_a_row(row: Row) -> Iterator[Total]:
    for figures in row.readings():
        amounts = _amounts(figures)
        for net, vat, gross in combinations(amounts[-5:], 3):
            says_rate = "percent" in row.units and len(amounts) == 3 and gross > net
            if _is_vat(net, vat) and (abs(net + vat - gross) < 1 or says_rate):
                yield Total(net, vat, gross)
                return


def _in_a_column(above: Row, row: Row, below: list[Row]) -> Iterator[Total]:
    nets, vats = _amounts(above.figures), _amounts(row.figures)
    if row.says(_VAT_ROW) and nets and len(vats) == 1 and _is_vat(nets[-1], vats[0]):
        grosses = [
            amount for other in below for amount in _amounts(other.figures) if amount > nets[-1]
        ]
        yield Total(nets[-1], vats[0], grosses[0] if grosses else None)


def total_in(rows: list[Row], lines_sum: Decimal) -> Total | None:
    """The one that the lines add up to, or else the largest: the others are its parts."""
    found: list[Total] = []
    title = Row("")
    for number, row in enumerate(rows):
        title = title if row.figures or row.says("zaklad|bez dph") else row
        above = rows[number - 1]
        label = above if row.says(_VAT_ROW) else row
        is_cost = label.says("plyn|dodav|sluzb|vyuctov|naklad|spotreb")
        if not label.says(PAYMENT) and (is_cost or not title.says("zaloh|prijat|rozpis plateb")):
            found += [*_in_a_row(row), *_in_a_column(above, row, rows[number + 1 : number + 3])]
    matching = (total for total in found if abs(total.net - lines_sum) <= TOLERANCE)
    return next(matching, None) or max(found, key=lambda total: total.net, default=None)
