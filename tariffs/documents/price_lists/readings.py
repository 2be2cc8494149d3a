"""What the reader makes of a price list."""

from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from tariffs.pricing.prices import Band, Tariff


class Found(NamedTuple):
    value: Decimal | None = None  # None: the band has no such charge, or we found none
    is_proved: bool = False
    proof: str = ""  # the sum, as a person would check it

    @property
    def is_missing(self) -> bool:
        return self.value is None and not self.is_proved


MISSING = Found()
NO_CHARGE = Found(None, is_proved=True)


@dataclass(frozen=True, slots=True)
class BandReading:
    from_mwh: Decimal
    to_mwh: Decimal | None
    price: Found = MISSING
    fee: Found = MISSING
    capacity: Found = NO_CHARGE
    is_complete: bool = True  # False: a figure is printed that we can't place

    @property
    def inside(self) -> Decimal:
        return self.to_mwh or self.from_mwh + 1

    @property
    def figures(self) -> tuple[Found, Found, Found]:
        return self.price, self.fee, self.capacity

    @property
    def is_proved(self) -> bool:
        return all(found.is_proved for found in self.figures)

    def unproved(self) -> "BandReading":
        price, fee, capacity = (found._replace(is_proved=False) for found in self.figures)
        return replace(self, price=price, fee=fee, capacity=capacity)

    def as_band(self) -> Band:
        price = self.price.value or Decimal(0)
        return Band(self.from_mwh, self.to_mwh, price, self.fee.value, self.capacity.value)


@dataclass
class ListReading:
    bands: list[BandReading]
    line: int = 0  # where its table starts
    tariff: Tariff | None = None  # the known one whose prices it prints
    new_tariff: Tariff | None = None  # distribution prices that we don't have
    later_prices: list[list[BandReading]] = field(default_factory=list)
    step_days: list[date] = field(default_factory=list)
    pricing: str = "fixed"
    areas: list[str] = field(default_factory=list)
    categories: list[str] = field(default_factory=list)
    valid_from: date | None = None
    valid_to: date | None = None
    fixed_until: date | None = None
    supplier: str = ""
    product: str = ""
    notices: list[str] = field(default_factory=list)
    refusal: str = ""  # why it can't be used as it is
    # Whether the printed distribution prices include OTE's fee. If so, `new_tariff` is without it.
    fee_is_included: bool | None = None  # None: the document doesn't tell, so staff must
    dates_compete: bool = False  # several dates could be its start, so `valid_from` is None
    product_is_new: bool = False  # `product` is the document's title, and no product of ours
    # Suggestions from the document's words, which no sum proves. None: not printed.
    fixation_months: int | None = None
    contract_months: int | None = None  # 0: open-ended
    # The words that each fact came from, by its field: "valid_from", "areas", "product" and so on.
    quotes: dict[str, str] = field(default_factory=dict)

    @property
    def is_proved(self) -> bool:
        return all(band.is_proved for bands in (self.bands, *self.later_prices) for band in bands)

    @property
    def steps(self) -> list[tuple[date, list[BandReading]]]:
        return list(zip(self.step_days, self.later_prices, strict=False))
