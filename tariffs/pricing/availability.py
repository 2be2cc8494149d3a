"""Which price lists a visitor can order, and why not."""

from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from .catalogue import Catalogue
from .prices import PriceList
from .query import Query
from .shelf import Shelf

CHECK_HOLDS = timedelta(days=365)

Reasons = tuple[str, ...]


class Availability:
    def __init__(self, query: Query) -> None:
        self._query = query
        self._checked_since = query.day - CHECK_HOLDS
        self._audiences = {"all", "new"}
        if query.has_ztp_card:
            self._audiences.add("ztp")
        if query.existing:
            self._audiences.add("existing")

    def reasons(self, price_list: PriceList) -> Reasons:
        """Why the list can't be ordered; empty when it can."""
        query = self._query
        found: Reasons = ()
        if price_list.valid_to is not None and price_list.valid_to < query.day:
            found += ("expired",)
        if price_list.checked_on < self._checked_since:
            found += ("unchecked",)
        if query.area not in price_list.areas:
            found += ("other_area",)
        if query.category not in price_list.categories:
            found += ("other_category",)
        if price_list.open_to not in self._audiences:
            found += ("restricted",)
        return found


class Selection(NamedTuple):
    """Both groups are in alphabetical order."""

    available: list[PriceList]
    reference: list[PriceList]


def select(catalogue: Catalogue, query: Query) -> Selection:
    # It is the same for every visitor of an area and day, whatever they consume.
    terms = {name: getattr(query, name) for name in ("category", "ztp", "existing")}
    return catalogue.remembered(
        _select, catalogue, Query(query.area, query.day, Decimal(0), **terms)
    )


def _select(catalogue: Catalogue, query: Query) -> Selection:
    reasons = Availability(query).reasons
    started = [item for item in catalogue.alphabetical if item.valid_from <= query.day]

    def recency(item: PriceList) -> tuple[date, int]:
        return item.valid_from, -len(reasons(item))

    latest: dict[tuple[str, str], PriceList] = {}
    for item in started:
        if item.reference:
            latest[item.product_key] = max(latest.get(item.product_key, item), item, key=recency)
    return Selection(
        available=Shelf(item.on(query.day) for item in started if not reasons(item)),
        reference=[item.on(query.day) for item in latest.values() if reasons(item)],
    )
