"""One year's bill at the prices of one day."""

from decimal import Decimal, localcontext
from enum import StrEnum
from functools import lru_cache, partial
from operator import attrgetter, itemgetter
from typing import Any, NamedTuple

from ._charges import Rates, SharedCharge, SupplyCharge, Unit
from .basis import Basis
from .money import EXACT, HALER, MONTHS, NOTHING, charge, divide, multiply, to_haler
from .prices import Band, PriceList, band_for
from .shelf import bands_of

SUPPLY_CHARGES = (
    SupplyCharge("supply_energy", "gas", "mwh", lambda band: band.czk_per_mwh),
    SupplyCharge("supply_monthly", "supplier_fees", "month", lambda band: band.czk_per_month),
    SupplyCharge("supply_capacity", "supplier_fees", "m3", lambda band: band.czk_per_m3_capacity),
)
SHARED_CHARGES = (
    SharedCharge("distribution_energy", "regulated", "mwh", lambda rates: rates.band.czk_per_mwh),
    SharedCharge(
        "distribution_monthly", "regulated", "month", lambda rates: rates.band.czk_per_month
    ),
    SharedCharge(
        "distribution_capacity", "regulated", "m3", lambda rates: rates.band.czk_per_m3_capacity
    ),
    SharedCharge(
        "market_operator",
        "regulated",
        "mwh",
        lambda rates: rates.tariff.market_operator_czk_per_mwh,
    ),
    SharedCharge(
        "gas_tax",
        "taxes",
        "mwh",
        lambda rates: rates.tax.gas_tax_czk_per_mwh,
        is_paid=lambda query: query.pays_gas_tax,
    ),
)
CHARGES = (*SUPPLY_CHARGES, *SHARED_CHARGES)

LINES = tuple(each.line for each in CHARGES)
SUPPLY_LINES = tuple(each.line for each in SUPPLY_CHARGES)
REGULATED_LINES = tuple(each.line for each in CHARGES if each.part == "regulated")
TAX_LINES = tuple(each.line for each in CHARGES if each.part == "taxes")
_SUMS = ("net", "vat", "discount", "total")


class UnpricedReason(StrEnum):
    """Why one list can't be priced, though others can."""

    NO_BAND = "no_band"
    NO_SPOT_PRICE = "no_spot_price"


NO_BAND = UnpricedReason.NO_BAND
NO_SPOT_PRICE = UnpricedReason.NO_SPOT_PRICE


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
    # A new line goes here, with the default NOTHING, so that the fields above keep their places.

    @property
    def lines(self) -> dict[str, Decimal]:
        return dict(zip(LINES, _line_amounts(self), strict=True))

    @property
    def monthly(self) -> Decimal:
        return to_haler(divide(self.total, MONTHS))

    @property
    def parts(self) -> dict[str, Decimal]:
        """What the price is made of; the parts add up to the total."""
        parts = {
            "gas": -self.discount,
            "supplier_fees": NOTHING,
            "regulated": NOTHING,
            "taxes": self.vat,
        }
        for each in CHARGES:
            parts[each.part] += getattr(self, each.line)
        return parts


_line_amounts = attrgetter(*LINES)
# From the lines and then the sums to Bill's fields. Keywords would build a bill slowly.
_in_field_order = itemgetter(*map((*LINES, *_SUMS).index, Bill._fields))
# Thousands of lists share a few hundred monthly fees.
_twelve_times = lru_cache(maxsize=2048)(partial(charge, MONTHS))


class Item(NamedTuple):
    line: str
    quantity: Decimal
    unit: str
    unit_price: Decimal | None
    amount: Decimal


def supply_band(basis: Basis, price_list: PriceList) -> Band | UnpricedReason:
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
        """`shared` replaces the lines that no supplier sets, in SHARED_CHARGES' order."""
        self.basis = basis
        self._rates = rates = Rates(basis.regulated_band(), basis.tariff, basis.tax)
        self._vat_rate = basis.tax.vat_rate
        self._has_ztp_card = basis.query.has_ztp_card
        self._kwh = basis.kwh
        self._kwh_per_capacity_m3 = basis.kwh_per_m3 * basis.tariff.capacity_divisor
        self._shared = shared or tuple(
            self._amount(each.unit, each.price_for(basis.query, rates)) for each in SHARED_CHARGES
        )
        self._shared_net = sum(self._shared, NOTHING)

    def _quantity(self, unit: Unit) -> Decimal:
        if unit == "m3":
            return divide(self._kwh, self._kwh_per_capacity_m3)
        return self.basis.mwh if unit == "mwh" else MONTHS

    def _amount(self, unit: Unit, price: Decimal | None) -> Decimal:
        return self._capacity_charge(price) if unit == "m3" else charge(self._quantity(unit), price)

    def _capacity_charge(self, czk_per_m3: Decimal | None) -> Decimal:
        if not czk_per_m3:
            return NOTHING
        # Dividing last keeps an exact half haléř exact.
        return to_haler(divide(multiply(self._kwh, czk_per_m3), self._kwh_per_capacity_m3))

    def bill(self, price_list: PriceList) -> Bill | UnpricedReason:
        """The bill, or the reason why the list can't be priced."""
        return self.bills([price_list])[0]

    def bills(self, price_lists: list[PriceList]) -> list[Bill | UnpricedReason]:
        return self._priced(price_lists, itemised=True)

    def totals(self, price_lists: list[PriceList]) -> list[Decimal | UnpricedReason]:
        return self._priced(price_lists, itemised=False)

    def _priced(self, price_lists: list[PriceList], *, itemised: bool) -> list[Any]:
        # The hot loop of every request, so it reads locals and rounds in place. That is
        # why SUPPLY_CHARGES are unrolled here; test_charges.py holds the two together.
        basis, mwh, vat_rate = self.basis, self.basis.mwh, self._vat_rate
        shared, shared_net, has_ztp_card = self._shared, self._shared_net, self._has_ztp_card
        found: list[Bill | Decimal | UnpricedReason] = []
        bands = bands_of(price_lists, mwh)
        with localcontext(EXACT):
            for price_list, band in zip(price_lists, bands, strict=True):
                if band is None or price_list.pricing == "spot":
                    with_spot = supply_band(basis, price_list)
                    if isinstance(with_spot, UnpricedReason):
                        found.append(with_spot)
                        continue
                    band = with_spot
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
                    amounts = (energy, monthly, capacity, *shared, net, vat, discount, total)
                    found.append(Bill._make(_in_field_order(amounts)))
                else:
                    found.append(total)
        return found

    def items(self, price_list: PriceList) -> list[Item]:
        """Quantity × unit price for each line; empty when the list can't be priced."""
        band, bill = supply_band(self.basis, price_list), self.bill(price_list)
        if isinstance(band, UnpricedReason) or isinstance(bill, UnpricedReason):
            return []
        prices = [each.price(band) for each in SUPPLY_CHARGES]
        prices += [each.price_for(self.basis.query, self._rates) for each in SHARED_CHARGES]
        return [
            Item(each.line, self._quantity(each.unit), each.unit, price, getattr(bill, each.line))
            for each, price in zip(CHARGES, prices, strict=True)
        ]

    def exemptions(self) -> list[str]:
        """The lines that have a price, but not for this customer."""
        return [
            each.line
            for each in SHARED_CHARGES
            if each.price(self._rates) is not None and not each.is_paid(self.basis.query)
        ]
