"""What the visitor pays now, and what switching would save."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from math import ceil

from .basis import Basis, CannotPrice
from .bill import Bill, UnpricedReason
from .catalogue import latest_started
from .money import divide, to_haler
from .pricer import Pricer
from .prices import Band, PriceList, Tax
from .query import TypedPrices
from .ranking import Ranking


@dataclass(frozen=True, slots=True)
class Current:
    price_list: PriceList
    typed: bool
    bill: Bill | None = None
    rank: int | None = None  # the place it has, or would have, among the offers
    unpriced_reason: UnpricedReason | None = None
    penalty: Decimal | None = None

    def saving(self, bill: Bill) -> Decimal | None:
        """Kč a year; negative for a loss."""
        return self.bill.total - bill.total if self.bill else None

    def payback_months(self, bill: Bill) -> int | None:
        """Whole months until an even twelfth of the saving has covered the exit penalty."""
        saving = self.saving(bill)
        if self.penalty is None or saving is None or saving <= 0:
            return None
        return ceil(Fraction(self.penalty) * 12 / Fraction(saving))


def without_vat(price: Decimal, tax: Tax) -> Decimal:
    # Suppliers set the net price in haléře, so rounding recovers it from the printed one.
    return to_haler(divide(price, 1 + tax.vat_rate))


def net_prices(basis: Basis, prices: TypedPrices) -> TypedPrices:
    def net(price: Decimal) -> Decimal:
        return without_vat(price, basis.tax) if prices.with_vat else price

    return TypedPrices(net(prices.czk_per_mwh), net(prices.czk_per_month))


def _typed_list(basis: Basis, prices: TypedPrices) -> PriceList:
    net = net_prices(basis, prices)
    query = basis.query
    return PriceList(
        id="",
        supplier="",
        product="",
        areas=frozenset([query.area]),
        categories=frozenset([query.category]),
        valid_from=query.day,
        valid_to=None,
        checked_on=query.day,
        bands=(Band(Decimal(0), None, net.czk_per_mwh, net.czk_per_month),),
    )


def _in_force(basis: Basis, picked: PriceList) -> PriceList:
    """Without a fixation, a customer moves on to each new list of their product."""
    if picked.fixation_months:
        return picked
    query = basis.query
    versions = basis.catalogue.versions(picked, query.area, query.category)
    return (latest_started([picked, *versions], query.day) or picked).on(query.day)


def current_list(basis: Basis) -> PriceList | None:
    chosen = basis.query.current
    if chosen is None:
        return None
    if isinstance(chosen, TypedPrices):
        return _typed_list(basis, chosen)
    if found := basis.catalogue.started_list(chosen, basis.query.day):
        return _in_force(basis, found)
    raise CannotPrice("unknown_current")


def current_for(pricer: Pricer, offers: Ranking) -> Current | None:
    basis = pricer.basis
    price_list = current_list(basis)
    if price_list is None:
        return None
    typed = isinstance(basis.query.current, TypedPrices)
    bill = pricer.bill(price_list)
    if isinstance(bill, UnpricedReason):
        return Current(price_list, typed, unpriced_reason=bill)
    return Current(price_list, typed, bill, offers.rank_of(bill), penalty=basis.query.penalty)
