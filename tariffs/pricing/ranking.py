"""Ordering priced lists."""

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from .bill import Bill
from .catalogue import folded
from .filters import Filters
from .pricer import Pricer
from .prices import PriceList

Priced = tuple[PriceList, Bill]


class Row(NamedTuple):
    rank: int
    price_list: PriceList
    bill: Bill

    def above(self, other: "Row") -> Decimal:
        return self.bill.total - other.bill.total


class Unpriced(NamedTuple):
    price_list: PriceList
    reason: str


def price_all(pricer: Pricer, price_lists: list[PriceList]) -> tuple[list[Priced], list[Unpriced]]:
    """The priced lists, cheapest first, with ties in the order given; and the rest."""
    priced, unpriced = [], []
    for price_list, bill in zip(price_lists, pricer.bills(price_lists), strict=True):
        if isinstance(bill, str):
            unpriced.append(Unpriced(price_list, bill))
        else:
            priced.append((price_list, bill))
    priced.sort(key=lambda pair: pair[1].total)
    return priced, unpriced


def narrowed(priced: list[Priced], filters: Filters) -> list[Priced]:
    if not filters.active:
        return priced
    kept = [pair for pair in priced if filters.admit(pair[0])]
    if not filters.best:
        return kept
    best: dict[str, Priced] = {}
    for pair in kept:
        best.setdefault(pair[0].supplier, pair)
    return list(best.values())


def ranked(cheapest_first: Iterable[Priced]) -> list[Row]:
    """Equal totals share a rank: 1, 1, 3."""
    rows, rank, previous = [], 0, None
    for place, (price_list, bill) in enumerate(cheapest_first, 1):
        if bill.total != previous:
            rank, previous = place, bill.total
        rows.append(tuple.__new__(Row, (rank, price_list, bill)))  # faster than Row(...)
    return rows


def merged(*rankings: list[Row]) -> list[Row]:
    rows = sorted(
        (row for ranking in rankings for row in ranking),
        key=lambda row: (
            row.bill.total,
            folded(row.price_list.supplier),
            folded(row.price_list.product),
        ),
    )
    return ranked((row.price_list, row.bill) for row in rows)
