"""Finding a supplier or product that staff have renamed. Ids are made from the first names."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

from tariffs.pricing.prices import PriceList

from .identity import slug_for, slug_words


class Renames:
    def __init__(self, stored: Iterable[PriceList]) -> None:
        self._stored = list(stored)
        self._products = {item.product_key: (item.supplier, item.product) for item in self._stored}
        self._suppliers = {item.supplier.casefold(): item.supplier for item in self._stored}

    def applied(self, price_list: PriceList) -> PriceList:
        supplier, product = self.names(price_list.supplier, price_list.product)
        if (supplier.casefold(), product.casefold()) == price_list.product_key:
            return price_list
        return replace(price_list, supplier=supplier, product=product)

    def names(self, supplier: str, product: str) -> tuple[str, str]:
        """Today's names. Those that were never renamed come back as they are."""
        if (supplier.casefold(), product.casefold()) in self._products:
            return supplier, product
        for item in self._renamed.get(slug_words(f"{supplier} {product}"), ()):
            if _was_named(item, supplier, product):
                return item.supplier, item.product
        return self.supplier(supplier), product

    def supplier(self, name: str) -> str:
        if name.casefold() not in self._suppliers:
            start = slug_words(name)
            alike = (
                i for words, ids in self._renamed.items() if words.startswith(start) for i in ids
            )
            found = (item.supplier for item in alike if _was_named(item, name, item.product))
            self._suppliers[name.casefold()] = next(found, name)
        now = self._suppliers[name.casefold()]
        return name if now.casefold() == name.casefold() else now

    @cached_property
    def _renamed(self) -> dict[str, list[PriceList]]:
        """By the words in their ids."""
        found = defaultdict(list)
        for item in self._stored:
            if not _was_named(item, item.supplier, item.product):
                found[item.id.rpartition(f"-{item.valid_from:%Y%m%d}-")[0]].append(item)
        return found


def _was_named(price_list: PriceList, supplier: str, product: str) -> bool:
    return price_list.id.startswith(
        slug_for(replace(price_list, supplier=supplier, product=product))
    )
