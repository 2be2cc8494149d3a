"""Everything published, with the look-ups by date."""

import unicodedata
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cached_property, lru_cache
from operator import attrgetter
from threading import Lock
from typing import Any, Protocol, TypeVar, cast

from .prices import Area, PostcodeRange, PriceList, SpotAssumption, Supplier, Tariff, Tax


class Dated(Protocol):
    @property
    def valid_from(self) -> date: ...


D = TypeVar("D", bound=Dated)
R = TypeVar("R")

_start = attrgetter("valid_from")


def latest_started(items: Iterable[D], day: date) -> D | None:
    started = (item for item in items if item.valid_from <= day)
    return max(started, key=lambda item: item.valid_from, default=None)


@lru_cache(maxsize=20_000)
def folded(name: str) -> str:
    """A name without accents or letter case, for sorting and matching."""
    letters = unicodedata.normalize("NFKD", name.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def name_order(price_list: PriceList) -> tuple[str, str]:
    return folded(price_list.supplier), folded(price_list.product)


def _in_force(catalogue: "Catalogue", day: date) -> list[PriceList]:
    lists = catalogue.alphabetical
    return [item for item in lists if item.valid_from <= day <= (item.valid_to or day)]


@dataclass(frozen=True, eq=False)
class Catalogue:
    areas: tuple[Area, ...] = ()
    tariffs: tuple[Tariff, ...] = ()
    taxes: tuple[Tax, ...] = ()
    price_lists: tuple[PriceList, ...] = ()
    spot_assumptions: tuple[SpotAssumption, ...] = ()
    postcodes: tuple[PostcodeRange, ...] = ()
    monthly_shares: Mapping[int, Decimal] = field(default_factory=dict)
    index_eur_per_mwh: Mapping[date, Decimal] = field(default_factory=dict)
    czk_per_eur: Mapping[date, Decimal] = field(default_factory=dict)
    tdd: Mapping[date, Decimal] = field(default_factory=dict)
    supplier_details: Mapping[str, Supplier] = field(default_factory=dict)
    whole_since: date | None = None  # lists that ended before this day may be left out

    def area(self, code: str) -> Area:
        return {area.code: area for area in self.areas}[code]

    def tariffs_of(self, area: str) -> list[Tariff]:
        return [tariff for tariff in self.tariffs if tariff.area == area]

    def started_list(self, list_id: str, day: date) -> PriceList | None:
        found = self._by_id.get(list_id)
        return found.on(day) if found and found.valid_from <= day else None

    def versions(self, price_list: PriceList, area: str, category: str) -> list[PriceList]:
        """The product's lists for one area and category, oldest first."""
        same = self._by_product.get(price_list.product_key, [])
        fitting = [other for other in same if area in other.areas and category in other.categories]
        return sorted(fitting, key=lambda other: other.valid_from)

    def suppliers_on(self, day: date) -> list[str]:
        return [name for name, start in self.suppliers.items() if start <= day]

    def in_force(self, day: date) -> list[PriceList]:
        """Alphabetically."""
        return self.remembered(_in_force, self, day)

    def knows(self, list_id: str) -> bool:
        return list_id in self._by_id

    def starting_after(self, day: date) -> list[PriceList]:
        """Oldest first."""
        return self._by_start[bisect_right(self._by_start, day, key=_start) :]

    def remembered(self, work: Callable[..., R], *arguments: Hashable, most: int = 32) -> R:
        """The result of a pure function of these prices. It is forgotten along with them."""
        if work not in self._remembering:
            self._remembering[work] = Lock(), lru_cache(most)(work)
        lock, remembering = self._remembering[work]
        with lock:  # or after an edit, every thread would do the same work
            return cast(R, remembering(*arguments))

    @cached_property
    def _remembering(self) -> dict[Callable[..., Any], tuple[Any, Callable[..., Any]]]:
        return {}

    @cached_property
    def alphabetical(self) -> tuple[PriceList, ...]:
        """The order that breaks ties between equal totals."""
        return tuple(sorted(self.price_lists, key=lambda item: (name_order(item), item.id)))

    @cached_property
    def suppliers(self) -> dict[str, date]:
        """Supplier names, alphabetically, with the day their first list starts."""
        starts: dict[str, date] = {}
        for item in self.alphabetical:
            starts[item.supplier] = min(item.valid_from, starts.get(item.supplier, date.max))
        return starts

    @cached_property
    def _by_start(self) -> list[PriceList]:
        return sorted(self.price_lists, key=_start)

    @cached_property
    def _by_id(self) -> dict[str, PriceList]:
        return {price_list.id: price_list for price_list in self.price_lists}

    @cached_property
    def _by_product(self) -> dict[tuple[str, str], list[PriceList]]:
        groups = defaultdict(list)
        for price_list in self.price_lists:
            groups[price_list.product_key].append(price_list)
        return dict(groups)
