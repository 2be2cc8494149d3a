"""What a charge is. The charges themselves are listed at the top of bill.py."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal, NamedTuple

from .prices import Band, Tariff, Tax
from .query import Query

Unit = Literal["mwh", "month", "m3"]  # m3 is of daily capacity
Part = Literal["gas", "supplier_fees", "regulated", "taxes"]


class Rates(NamedTuple):
    """The prices in force that are the same with every supplier."""

    band: Band  # the regulated one
    tariff: Tariff
    tax: Tax


@dataclass(frozen=True, slots=True)
class Charge:
    """One line of a bill: the customer's quantity of `unit`, times a price without VAT."""

    line: str  # its name in `Bill`, in the JSON and in `labels.LINES`
    part: Part
    unit: Unit


@dataclass(frozen=True, slots=True)
class SupplyCharge(Charge):
    price: Callable[[Band], Decimal | None]


@dataclass(frozen=True, slots=True)
class SharedCharge(Charge):
    """The same with every supplier. A price of None means that there is no such charge."""

    price: Callable[[Rates], Decimal | None]
    is_paid: Callable[[Query], bool] = lambda query: True

    def price_for(self, query: Query, rates: Rates) -> Decimal | None:
        return self.price(rates) if self.is_paid(query) else None
