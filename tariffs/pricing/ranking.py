"""Ordering priced lists."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import cached_property
from typing import Any, NamedTuple, overload

from .bill import Bill
from .catalogue import name_order
from .filters import Filters
from .pricer import Pricer
from .prices import PriceList


class Row(NamedTuple):
    rank: int
    price_list: PriceList
    bill: Bill

    def above(self, other: "Row") -> Decimal:
        return self.bill.total - other.bill.total


class Unpriced(NamedTuple):
    price_list: PriceList
    reason: str


class Ranking(Sequence[Row]):
    """Cheapest first, with ties in the order given. Equal totals share a rank: 1, 1, 3.

    A page shows fifteen rows out of thousands, so a row is made only when it is asked for.
    """

    def __init__(self, price_lists: list[PriceList], bills: list[Bill]) -> None:
        self._price_lists, self._bills = price_lists, bills
        self._totals = [bill.total for bill in bills]
        self._order = sorted(range(len(bills)), key=self._totals.__getitem__)

    def __len__(self) -> int:
        return len(self._order)

    @overload
    def __getitem__(self, place: int) -> Row: ...
    @overload
    def __getitem__(self, place: slice) -> list[Row]: ...
    def __getitem__(self, place: int | slice) -> Row | list[Row]:
        if isinstance(place, slice):
            return [self._row(index) for index in self._order[place]]
        return self._row(self._order[place])

    def _row(self, index: int) -> Row:
        bill = self._bills[index]
        return Row(self.rank_of(bill), self._price_lists[index], bill)

    def rank_of(self, bill: Bill) -> int:
        """The place that this bill has, or would have."""
        return 1 + bisect_left(self.totals, bill.total)

    @cached_property
    def price_lists(self) -> list[PriceList]:
        return [self._price_lists[index] for index in self._order]

    @property
    def unranked(self) -> list[PriceList]:
        return self._price_lists

    @cached_property
    def totals(self) -> list[Decimal]:
        return [self._totals[index] for index in self._order]

    def narrowed(self, filters: Filters) -> "Ranking":
        if not filters.active:
            return self
        kept = [index for index in self._order if filters.admit(self._price_lists[index])]
        if filters.best:
            best: dict[str, int] = {}
            for index in kept:
                best.setdefault(self._price_lists[index].supplier, index)
            kept = list(best.values())
        return Ranking([self._price_lists[i] for i in kept], [self._bills[i] for i in kept])


def price_all(pricer: Pricer, price_lists: list[PriceList]) -> tuple[Ranking, list[Unpriced]]:
    bills: list[Any] = pricer.bills(price_lists)
    unpriced = []
    if str in map(type, bills):
        pairs = zip(price_lists, bills, strict=True)
        unpriced = [Unpriced(item, bill) for item, bill in pairs if isinstance(bill, str)]
        kept = [index for index, bill in enumerate(bills) if not isinstance(bill, str)]
        price_lists, bills = [price_lists[i] for i in kept], [bills[i] for i in kept]
    return Ranking(price_lists, bills), unpriced


def merged(*rankings: Iterable[Row]) -> Ranking:
    rows = sorted(
        (row for ranking in rankings for row in ranking),
        key=lambda row: name_order(row.price_list),
    )
    return Ranking([row.price_list for row in rows], [row.bill for row in rows])
