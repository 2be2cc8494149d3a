"""What every row of one comparison shares: consumption, regulated tariff, taxes, spot price."""

from dataclasses import dataclass, replace
from decimal import Decimal

from .catalogue import Catalogue, latest_started
from .money import KWH_PER_MWH, divide, multiply
from .prices import BUSINESS, Area, Band, Tariff, Tax, band_for
from .query import Query
from .spot import SpotPrice, default_spot_price

MAX_MWH = Decimal(10_000)
SMALL_BUSINESS_MAX_MWH = Decimal(630)


class CannotPrice(Exception):
    """No list can be priced. `code` says why; `tariff` is the one at fault, if any."""

    def __init__(self, code: str, tariff: Tariff | None = None) -> None:
        super().__init__(code)
        self.code = code
        self.tariff = tariff


@dataclass(frozen=True, slots=True)
class Basis:
    catalogue: Catalogue
    query: Query
    tariff: Tariff
    tax: Tax
    spot: SpotPrice | None
    kwh_per_m3: Decimal
    mwh: Decimal

    @property
    def area(self) -> Area:
        return self.catalogue.area(self.query.area)

    @property
    def kwh(self) -> Decimal:
        return multiply(self.mwh, KWH_PER_MWH)

    @property
    def m3(self) -> Decimal:
        return divide(self.kwh, self.kwh_per_m3)

    @property
    def regulated_outdated(self) -> bool:
        return self.tariff.valid_to is not None and self.tariff.valid_to < self.query.day

    def regulated_band(self, tariff: Tariff | None = None) -> Band:
        tariff = tariff or self.tariff
        if self.mwh > MAX_MWH:
            raise CannotPrice("too_large")
        if self.query.category == BUSINESS and self.mwh > SMALL_BUSINESS_MAX_MWH:
            raise CannotPrice("not_small_business")
        band = band_for(tariff.bands, self.mwh)
        if band is None:
            raise CannotPrice("no_regulated_band", tariff)
        return band

    def at(self, mwh: Decimal) -> "Basis":
        shared = (self.catalogue, self.query, self.tariff, self.tax, self.spot, self.kwh_per_m3)
        return Basis(*shared, mwh)

    def with_spot(self, czk_per_mwh: Decimal) -> "Basis":
        return replace(self, spot=SpotPrice(czk_per_mwh, "visitor", self.query.day))


def to_mwh(consumption: Decimal, unit: str, kwh_per_m3: Decimal) -> Decimal:
    kwh_per_unit = {"kwh": Decimal(1), "mwh": KWH_PER_MWH, "m3": kwh_per_m3}[unit]
    return divide(multiply(consumption, kwh_per_unit), KWH_PER_MWH)


def basis_for(catalogue: Catalogue, query: Query) -> Basis:
    tariff = latest_started(catalogue.tariffs_of(query.area), query.day)
    if tariff is None:
        raise CannotPrice("no_regulated_tariff")
    tax = latest_started(catalogue.taxes, query.day)
    if tax is None:
        raise CannotPrice("no_tax_rate")
    if query.spot is None:
        spot = default_spot_price(catalogue, query.day)
    else:
        spot = SpotPrice(query.spot, "visitor", query.day)
    kwh_per_m3 = query.kwh_per_m3 or tariff.kwh_per_m3
    mwh = to_mwh(query.consumption, query.unit, kwh_per_m3)
    return Basis(catalogue, query, tariff, tax, spot, kwh_per_m3, mwh)
