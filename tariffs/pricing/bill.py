"""One year's bill at the prices of one day."""

from decimal import Decimal, localcontext
from functools import lru_cache, partial
from typing import Any, NamedTuple

from .basis import Basis
from .money import EXACT, HALER, MONTHS, NOTHING, charge, divide, multiply, to_haler
from .prices import Band, PriceList, band_for
from .shelf import bands_of

NO_BAND = "no_band"
NO_SPOT_PRICE = "no_spot_price"


class Bill(NamedTuple):
    # A tuple, because a download makes one per price list and frozen dataclasses build slowly.
    supply_energy: Decimal
    supply_monthly: Decimal
    supply_capacity: Decimal
    distribution_energy: Decimal
    distribution_monthly: Decimal
    distribution_capacity: Decimal
    market_operator: Decimal
    gas_tax: Decimal
    net: Decimal
    vat: Decimal
    discount: Decimal
    total: Decimal

    @property
    def lines(self) -> dict[str, Decimal]:
        return dict(zip(LINES, self, strict=False))

    @property
    def monthly(self) -> Decimal:
        return to_haler(divide(self.total, MONTHS))

    @property
    def parts(self) -> dict[str, Decimal]:
        """What the price is made of; the parts add up to the total."""
        return {
            "gas": self.supply_energy - self.discount,
            "supplier_fees": self.supply_monthly + self.supply_capacity,
            "regulated": sum((getattr(self, line) for line in REGULATED_LINES), NOTHING),
            "taxes": self.gas_tax + self.vat,
        }


LINES = Bill._fields[:8]
SUPPLY_LINES = LINES[:3]
REGULATED_LINES = LINES[3:7]


# Thousands of lists share a few hundred monthly fees.
_twelve_times = lru_cache(maxsize=2048)(partial(charge, MONTHS))


class Item(NamedTuple):
    line: str
    quantity: Decimal
    unit: str
    unit_price: Decimal | None
    amount: Decimal


def supply_band(basis: Basis, price_list: PriceList) -> Band | str:
    """The list's band with the spot price added to a margin, or why there is none."""
    band = band_for(price_list.bands, basis.mwh)
    if band is None:
        return NO_BAND
    if price_list.pricing != "spot":
        return band
    if basis.spot is None:
        return NO_SPOT_PRICE
    price = band.czk_per_mwh + basis.spot.czk_per_mwh
    return Band(band.from_mwh, band.to_mwh, price, band.czk_per_month, band.czk_per_m3_capacity)


class Calculator:
    """Prices many lists on one basis, working out the lines they share only once."""

    def __init__(self, basis: Basis, shared: tuple[Decimal, ...] = ()) -> None:
        """`shared` replaces the lines that no supplier sets."""
        self.basis = basis
        self._regulated = band = basis.regulated_band()
        self._gas_tax = basis.tax.gas_tax_czk_per_mwh if basis.query.pays_gas_tax else None
        self._vat_rate = basis.tax.vat_rate
        self._has_ztp_card = basis.query.has_ztp_card
        self._kwh = basis.kwh
        self._kwh_per_capacity_m3 = basis.kwh_per_m3 * basis.tariff.capacity_divisor
        self._shared = shared or (
            charge(basis.mwh, band.czk_per_mwh),
            charge(MONTHS, band.czk_per_month),
            self._capacity_charge(band.czk_per_m3_capacity),
            charge(basis.mwh, basis.tariff.market_operator_czk_per_mwh),
            charge(basis.mwh, self._gas_tax),
        )
        self._shared_net = sum(self._shared, NOTHING)

    def _capacity_charge(self, czk_per_m3: Decimal | None) -> Decimal:
        if not czk_per_m3:
            return NOTHING
        # Dividing last keeps an exact half haléř exact.
        return to_haler(divide(multiply(self._kwh, czk_per_m3), self._kwh_per_capacity_m3))

    def bill(self, price_list: PriceList) -> Bill | str:
        """The bill, or the reason why the list can't be priced."""
        return self.bills([price_list])[0]

    def bills(self, price_lists: list[PriceList]) -> list[Bill | str]:
        return self._priced(price_lists, itemised=True)

    def totals(self, price_lists: list[PriceList]) -> list[Decimal | str]:
        return self._priced(price_lists, itemised=False)

    def _priced(self, price_lists: list[PriceList], *, itemised: bool) -> list[Any]:
        # The hot loop of every request, so it reads locals and rounds in place.
        basis, mwh, vat_rate = self.basis, self.basis.mwh, self._vat_rate
        shared, shared_net, has_ztp_card = self._shared, self._shared_net, self._has_ztp_card
        found: list[Bill | Decimal | str] = []
        bands = bands_of(price_lists, mwh)
        with localcontext(EXACT):
            for price_list, own in zip(price_lists, bands, strict=True):
                band = (
                    own if own and price_list.pricing != "spot" else supply_band(basis, price_list)
                )
                if isinstance(band, str):
                    found.append(band)
                    continue
                energy = (mwh * band.czk_per_mwh).quantize(HALER)
                monthly = _twelve_times(band.czk_per_month)
                net = energy + monthly + shared_net
                capacity = discount = NOTHING
                if band.czk_per_m3_capacity:
                    capacity = self._capacity_charge(band.czk_per_m3_capacity)
                    net += capacity
                vat = (net * vat_rate).quantize(HALER)
                total = net + vat
                if has_ztp_card:
                    discount = charge(mwh, price_list.ztp_discount_czk_per_mwh)
                    total -= discount
                if itemised:
                    lines = (energy, monthly, capacity, *shared)
                    found.append(Bill._make((*lines, net, vat, discount, total)))
                else:
                    found.append(total)
        return found

    def items(self, price_list: PriceList) -> list[Item]:
        """Quantity × unit price for each line; empty when the list can't be priced."""
        band, bill = supply_band(self.basis, price_list), self.bill(price_list)
        if isinstance(band, str) or isinstance(bill, str):
            return []
        energy = (self.basis.mwh, "mwh")
        capacity = (divide(self._kwh, self._kwh_per_capacity_m3), "m3")
        factors: list[tuple[Decimal, str, Decimal | None]] = []
        for prices in (band, self._regulated):
            factors += [
                (*energy, prices.czk_per_mwh),
                (MONTHS, "month", prices.czk_per_month),
                (*capacity, prices.czk_per_m3_capacity),
            ]
        factors += [(*energy, self.basis.tariff.market_operator_czk_per_mwh)]
        factors += [(*energy, self._gas_tax)]
        lines = zip(bill.lines.items(), factors, strict=True)
        return [Item(line, *factor, amount) for (line, amount), factor in lines]
