"""Where a list that is not published yet would rank."""

from dataclasses import dataclass
from decimal import Decimal

from .basis import CannotPrice
from .catalogue import Catalogue
from .comparison import compare
from .pricer import bill_or_none
from .prices import PriceList
from .query import Query

TYPICAL_KWH = {"cooking": Decimal(500), "water": Decimal(4000), "heating": Decimal(20_000)}


@dataclass(frozen=True, slots=True)
class Standing:
    total: Decimal
    rank: int
    out_of: int


def would_rank(catalogue: Catalogue, query: Query, price_list: PriceList) -> Standing | None:
    """Among the other products on offer. None when it can't be priced."""
    try:
        comparison = compare(catalogue, query)
    except CannotPrice:
        return None
    bill = bill_or_none(comparison.pricer, price_list.on(query.day))
    if bill is None:
        return None
    product = price_list.product_key
    offers = zip(comparison.offers.price_lists, comparison.offers.totals, strict=True)
    rivals = [total for item, total in offers if item.product_key != product]
    return Standing(bill.total, 1 + sum(total < bill.total for total in rivals), len(rivals) + 1)
