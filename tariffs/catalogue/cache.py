"""Each process keeps one catalogue, and asks the database on every request if it is current."""

import gc
from threading import Lock

from tariffs.models import CatalogueStamp
from tariffs.pricing.catalogue import Catalogue

from .load import load_catalogue

_loaded: dict[str, Catalogue] = {}
_loading = Lock()


def current_catalogue() -> Catalogue:
    if catalogue := _loaded.get(CatalogueStamp.read()):
        return catalogue
    with _loading:
        stamp = CatalogueStamp.read()
        if stamp not in _loaded:
            _loaded.clear()
            stamp, catalogue = _load_whole(stamp)
            _loaded[stamp] = catalogue
            _spare_the_collector()
        return _loaded[stamp]


def _load_whole(stamp: str) -> tuple[str, Catalogue]:
    """Loading takes several queries. An unchanged stamp proves that no commit fell between them."""
    while True:
        catalogue = load_catalogue()
        before, stamp = stamp, CatalogueStamp.read()
        if before == stamp:
            return stamp, catalogue


def _spare_the_collector() -> None:
    """Otherwise the garbage collector walks the whole catalogue every few requests."""
    gc.unfreeze()
    gc.collect()
    gc.freeze()
