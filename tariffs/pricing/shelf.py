"""Lists that are priced again and again."""

from bisect import bisect_left
from collections.abc import Callable
from decimal import Decimal
from functools import cached_property, lru_cache, partial

from .prices import Band, PriceList, band_for

_RANGES_REMEMBERED = 16


class Shelf(list[PriceList]):
    """Never changed, so it can remember each list's band between two edges."""

    def bands_at(self, mwh: Decimal) -> list[Band | None]:
        edges, place = self._edges, bisect_left(self._edges, mwh)
        return self._bands(edges[place] if place < len(edges) else Decimal("Infinity"))

    @cached_property
    def _edges(self) -> list[Decimal]:
        bands = (band for item in self for band in item.bands)
        return sorted({edge for band in bands for edge in (band.from_mwh, band.to_mwh) if edge})

    @cached_property
    def _bands(self) -> Callable[[Decimal], list[Band | None]]:
        return lru_cache(_RANGES_REMEMBERED)(partial(_looked_up, self))


def bands_of(price_lists: list[PriceList], mwh: Decimal) -> list[Band | None]:
    if isinstance(price_lists, Shelf):
        return price_lists.bands_at(mwh)
    return _looked_up(price_lists, mwh)


def _looked_up(price_lists: list[PriceList], mwh: Decimal) -> list[Band | None]:
    return [band_for(item.bands, mwh) for item in price_lists]
