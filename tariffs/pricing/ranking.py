"""Ordering priced lists."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from functools import cached_property
from typing import Any, NamedTuple, overload

from .bill import Bill, UnpricedReason
from .catalogue import name_order
from .filters import Filters
from .pricer import Pricer
from .prices import PriceList


class RankedOffer(NamedTuple):
    rank: int
    price_list: PriceList
    bill: Bill

    def above(self, other: "RankedOffer") -> Decimal:
        return self.bill.total - other.bill.total


class Unpriced(NamedTuple):
    price_list: PriceList
    reason: UnpricedReason


class Ranking(Sequence[RankedOffer]):
    """Cheapest first, with ties in the order given. Equal totals share a rank: 1, 1, 3."""

    def __init__(self, price_lists: list[PriceList], bills: list[Bill]) -> None:
        self._arrange(price_lists, [bill.total for bill in bills])
        self._bills = dict(enumerate(bills))

    def _arrange(self, price_lists: list[PriceList], totals: list[Decimal]) -> None:
        self._price_lists, self._totals = price_lists, totals
        self._order = sorted(range(len(totals)), key=totals.__getitem__)

    def __len__(self) -> int:
        return len(self._order)

    @overload
    def __getitem__(self, place: int) -> RankedOffer: ...
    @overload
    def __getitem__(self, place: slice) -> list[RankedOffer]: ...
    def __getitem__(self, place: int | slice) -> RankedOffer | list[RankedOffer]:
        if isinstance(place, slice):
            return self._rows(self._order[place])
        return self._rows([self._order[place]])[0]

    def __iter__(self) -> Iterator[RankedOffer]:
        return iter(self[:])

    def _rows(self, indexes: list[int]) -> list[RankedOffer]:
        bills = self._bills
        return [
            RankedOffer(self.rank_of(bills[i]), self._price_lists[i], bills[i]) for i in indexes
        ]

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
        return self._only(kept)

    def _only(self, kept: list[int]) -> "Ranking":
        return Ranking([self._price_lists[i] for i in kept], [self._bills[i] for i in kept])


class _RankingByTotals(Ranking):
    """A page shows fifteen rows out of thousands, so a bill is itemised only when asked for."""

    def __init__(self, pricer: Pricer, price_lists: list[PriceList], totals: list[Decimal]) -> None:
        self._arrange(price_lists, totals)
        self._pricer, self._bills = pricer, {}

    def _rows(self, indexes: list[int]) -> list[RankedOffer]:
        if missing := [index for index in indexes if index not in self._bills]:
            bills: list[Any] = self._pricer.bills([self._price_lists[i] for i in missing])
            self._bills.update(zip(missing, bills, strict=True))
        return super()._rows(indexes)

    def _only(self, kept: list[int]) -> Ranking:
        price_lists, totals = [self._price_lists[i] for i in kept], [self._totals[i] for i in kept]
        return _RankingByTotals(self._pricer, price_lists, totals)


def price_all(pricer: Pricer, price_lists: list[PriceList]) -> tuple[Ranking, list[Unpriced]]:
    totals: list[Any] = pricer.totals(price_lists)
    unpriced = []
    if UnpricedReason in map(type, totals):
        pairs = zip(price_lists, totals, strict=True)
        unpriced = [Unpriced(item, why) for item, why in pairs if isinstance(why, UnpricedReason)]
        kept = [index for index, total in enumerate(totals) if isinstance(total, Decimal)]
        price_lists, totals = [price_lists[i] for i in kept], [totals[i] for i in kept]
    return _RankingByTotals(pricer, price_lists, totals), unpriced


def merged(*rankings: Iterable[RankedOffer]) -> Ranking:
    rows = sorted(
        (row for ranking in rankings for row in ranking),
        key=lambda row: name_order(row.price_list),
    )
    return Ranking([row.price_list for row in rows], [row.bill for row in rows])


Row = RankedOffer  # the released name
