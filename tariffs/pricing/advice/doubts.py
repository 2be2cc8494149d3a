"""Typed figures that are far from the market, and what was probably meant."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import NamedTuple

from ..basis import Basis
from ..current import net_prices
from ..money import MONTHS, to_haler
from ..prices import PriceList, band_for
from ..query import TypedPrices
from ..units import czk_per_mwh_from

LOW_SPOT_CZK_PER_MWH = 200
# A fee this many times the dearest one can't be explained by a dear supplier.
_ADVANCE_ABOVE_FEES = 2
_ADVANCE_WITHIN = Decimal("1.5")


class Reading(NamedTuple):
    code: str
    prices: TypedPrices | None  # None: the right figure can't be worked out


@dataclass(frozen=True, slots=True)
class CurrentDoubt:
    prices: TypedPrices  # without VAT
    usual: "UsualPrices"
    readings: tuple[Reading, ...]  # the likeliest first

    @property
    def odd_price(self) -> bool:
        return not self.usual.admit_price(self.prices.czk_per_mwh)

    @property
    def odd_fee(self) -> bool:
        return self.prices.czk_per_month > self.usual.highest_fee


class UsualPrices(NamedTuple):
    """Of the offers at one consumption, without VAT."""

    lowest: Decimal | None  # None: no offer states its price
    highest: Decimal | None
    highest_fee: Decimal

    def admit_price(self, czk_per_mwh: Decimal) -> bool:
        if self.lowest is None or self.highest is None:
            return True
        return self.lowest / 2 <= czk_per_mwh <= self.highest * 2

    def admit(self, prices: TypedPrices) -> bool:
        return (
            self.admit_price(prices.czk_per_mwh) and 0 <= prices.czk_per_month <= self.highest_fee
        )


def doubts_spot(basis: Basis) -> bool:
    query = basis.query
    return not query.confirm and query.spot is not None and query.spot < LOW_SPOT_CZK_PER_MWH


def doubt_current(
    basis: Basis, offers: list[PriceList], median_total: Decimal | None
) -> CurrentDoubt | None:
    typed = basis.query.current
    if basis.query.confirm or not isinstance(typed, TypedPrices) or median_total is None:
        return None
    bands = [(item, band) for item in offers if (band := band_for(item.bands, basis.mwh))]
    stated = [band.czk_per_mwh for item, band in bands if not item.is_spot]
    fees = [band.czk_per_month or Decimal(0) for _item, band in bands]
    usual = UsualPrices(min(stated, default=None), max(stated, default=None), max(fees))
    net = net_prices(basis, typed)
    if usual.admit(net):
        return None
    doubt = CurrentDoubt(net, usual, ())
    return replace(doubt, readings=tuple(_readings(basis, typed, doubt, median_total)))


def _readings(
    basis: Basis, typed: TypedPrices, doubt: CurrentDoubt, median_total: Decimal
) -> Iterator[Reading]:
    """One reading mends one figure. If both are odd, the next page asks about the other."""
    usual, fee = doubt.usual, typed.czk_per_month
    if doubt.odd_price and typed.czk_per_m3 is None:
        for code, prices in _in_other_units(basis, typed).items():
            if usual.admit_price(net_prices(basis, prices).czk_per_mwh):
                yield Reading(code, prices)
    like_an_advance = median_total / _ADVANCE_WITHIN <= fee * MONTHS
    may_be_advance = doubt.odd_fee and fee > usual.highest_fee * _ADVANCE_ABOVE_FEES
    if may_be_advance and like_an_advance:
        yield Reading("advance", None)
    for code, prices in _without_distribution(basis, doubt.prices).items():
        if usual.admit(prices):
            yield Reading(code, prices)
    if may_be_advance and doubt.prices.czk_per_month / MONTHS <= usual.highest_fee:
        yield Reading("yearly_fee", replace(typed, czk_per_month=to_haler(fee / MONTHS)))
    if may_be_advance and not like_an_advance:
        yield Reading("advance", None)


def _in_other_units(basis: Basis, typed: TypedPrices) -> dict[str, TypedPrices]:
    figure = typed.czk_per_mwh
    per_m3 = czk_per_mwh_from(figure, "m3", basis.kwh_per_m3)
    return {
        "haler_per_kwh": replace(typed, czk_per_mwh=figure * 10),
        "per_m3": replace(typed, czk_per_mwh=per_m3, czk_per_m3=figure),
        "per_kwh": replace(typed, czk_per_mwh=figure * 1000),
    }


def _without_distribution(basis: Basis, net: TypedPrices) -> dict[str, TypedPrices]:
    band = basis.regulated_band()
    price = net.czk_per_mwh - band.czk_per_mwh - basis.tariff.market_operator_czk_per_mwh
    fee = net.czk_per_month - (band.czk_per_month or 0)
    return {
        "with_distribution": TypedPrices(price, fee),
        "fee_with_distribution": TypedPrices(net.czk_per_mwh, fee),
    }
