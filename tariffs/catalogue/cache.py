"""Each process keeps the catalogue, and asks the database on every request if it is current."""

import gc
from collections.abc import Callable
from threading import Lock

from django.utils import timezone

from tariffs.models import CatalogueStamp
from tariffs.pricing.catalogue import Catalogue

from .load import load_catalogue, load_recent_catalogue


class _Kept:
    def __init__(self, load: Callable[[], Catalogue]) -> None:
        self._load = load
        self._by_stamp: dict[str, Catalogue] = {}
        self._loading = Lock()

    def get(self) -> Catalogue:
        if catalogue := self._by_stamp.get(CatalogueStamp.read()):
            return catalogue
        with self._loading:
            stamp = CatalogueStamp.read()
            if stamp not in self._by_stamp:
                self._by_stamp.clear()
                stamp, catalogue = self._load_whole(stamp)
                self._by_stamp[stamp] = catalogue
                _spare_the_collector()
            return self._by_stamp[stamp]

    def _load_whole(self, stamp: str) -> tuple[str, Catalogue]:
        """It takes several queries. An unchanged stamp proves that no commit fell between them."""
        while True:
            catalogue = self._load()
            before, stamp = stamp, CatalogueStamp.read()
            if before == stamp:
                return stamp, catalogue


_recent = _Kept(lambda: load_recent_catalogue(timezone.localdate()))
_whole = _Kept(load_catalogue)


def recent_catalogue() -> Catalogue:
    """Enough for today and later. It is whole unless its `whole_since` is set."""
    return _recent.get()


def current_catalogue() -> Catalogue:
    """With every ended list too."""
    recent = recent_catalogue()
    return _whole.get() if recent.whole_since else recent


def _spare_the_collector() -> None:
    """Otherwise the garbage collector walks the whole catalogue every few requests."""
    gc.unfreeze()
    gc.collect()
    gc.freeze()
