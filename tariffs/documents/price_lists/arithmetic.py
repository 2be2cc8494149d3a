"""Printed figures in one unit, and looking sums up among them."""

from bisect import bisect_left, bisect_right, insort
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from tariffs.pricing.money import plain
from tariffs.pricing.prices import Band, Tariff
from tariffs.pricing.units import TOO_FEW_CZK_PER_MWH

from .scan import Figure

EXACT = Decimal("0.006")
# Each part of a sum with VAT may have been rounded by itself.
WITH_VAT = Decimal("0.021")
PER_THOUSAND_M3_ABOVE = 5000
_WIDEST = Decimal("0.51")
_KWH_PLACES = 3


class Printed(NamedTuple):
    value: Decimal  # in Kč per MWh, month or m³
    rounding: Decimal  # how far the exact amount may lie from it
    figure: Figure

    def is_about(self, amount: Decimal, slack: Decimal = EXACT) -> bool:
        return abs(self.value - amount) <= slack + self.rounding


def in_crowns(figure: Figure) -> Printed:
    return _scaled(figure, Decimal(1))


def per_mwh(figure: Figure) -> Printed:
    return _scaled(figure, Decimal(1000 if figure.value < TOO_FEW_CZK_PER_MWH else 1))


def per_m3(figure: Figure) -> Printed:
    return _scaled(figure, Decimal("0.001") if figure.value > PER_THOUSAND_M3_ABOVE else Decimal(1))


def _scaled(figure: Figure, scale: Decimal) -> Printed:
    half_a_place = Decimal(5).scaleb(-figure.places - 1) * scale
    # Whole crowns are usually exact, and a price per kWh with two decimals could be anything.
    is_rounded = figure.places >= _KWH_PLACES if scale > 1 else figure.value > 500
    return Printed(plain(figure.value * scale), half_a_place if is_rounded else Decimal(0), figure)


class Index:
    def __init__(self, printed: Iterable[Printed]) -> None:
        self.all = sorted(printed, key=lambda each: (each.value, each.figure.order))
        self._values = [each.value for each in self.all]

    def near(
        self, amount: Decimal, slack: Decimal = EXACT, *, exactly: bool = False
    ) -> list[Printed]:
        reach = slack if exactly else slack + _WIDEST
        low, high = (
            bisect_left(self._values, amount - reach),
            bisect_right(self._values, amount + reach),
        )
        return [each for each in self.all[low:high] if each.is_about(amount, slack)]


class Known:
    """Amounts whose meaning we know, each with and without VAT and in any unit."""

    def __init__(self, vat_factor: Decimal) -> None:
        self.vat_factor = vat_factor
        self._amounts: list[tuple[Decimal, Decimal]] = []
        self._explained: dict[Figure, bool] = {}

    def add(self, *amounts: Decimal | None) -> None:
        for amount in (amount for amount in amounts if amount is not None):
            insort(self._amounts, (amount, EXACT))
            insort(self._amounts, (amount * self.vat_factor, WITH_VAT))
        self._explained.clear()

    def add_regulated(self, tariff: Tariff, bands: Iterable[Band], gas_tax: Decimal) -> None:
        fee = tariff.market_operator_czk_per_mwh
        self.add(fee, gas_tax, fee + gas_tax)
        for band in bands:
            self.add(
                band.czk_per_mwh,
                band.czk_per_mwh + fee,
                band.czk_per_month,
                band.czk_per_m3_capacity,
            )

    def add_sums(self, own: Band, regulated: Band | None, extras: Iterable[Decimal]) -> None:
        self.add(own.czk_per_mwh, own.czk_per_month, own.czk_per_m3_capacity)
        for extra in extras:
            self.add(
                own.czk_per_mwh + extra,
                own.czk_per_mwh + regulated.czk_per_mwh + extra if regulated else None,
            )
        if regulated:
            monthly = (own.czk_per_month or 0) + (regulated.czk_per_month or Decimal(0))
            self.add(monthly, monthly * 12)
            self.add((own.czk_per_m3_capacity or 0) + (regulated.czk_per_m3_capacity or Decimal(0)))

    def explains(self, figure: Figure) -> bool:
        for printed in {in_crowns(figure), per_mwh(figure), per_m3(figure)}:
            reach = WITH_VAT + printed.rounding
            first = bisect_left(self._amounts, (printed.value - reach,))
            last = bisect_right(self._amounts, (printed.value + reach, reach))
            if any(printed.is_about(*known) for known in self._amounts[first:last]):
                return True
        return False

    def unexplained(self, figures: Iterable[Figure]) -> list[Figure]:
        figures = list(figures)
        self._explained |= {f: self.explains(f) for f in figures if f not in self._explained}
        return [figure for figure in figures if not self._explained[figure]]


def is_with_vat(gross: Decimal, net: Decimal, vat_factor: Decimal) -> bool:
    """`gross` may be rounded to its last printed place, unless it is a small whole number."""
    places = -int(gross.as_tuple().exponent)
    rounding = Decimal(5).scaleb(-places - 1) if places or gross > 500 else 0
    slack = WITH_VAT / 1000 if gross < TOO_FEW_CZK_PER_MWH and places > 2 else WITH_VAT
    return abs(net * vat_factor - gross) <= rounding + slack


def without_twins(figures: list[Figure], vat_factor: Decimal) -> list[Figure]:
    """Of two figures in the ratio of VAT, the smaller is the net one."""
    values = sorted({figure.value for figure in figures if figure.value})

    def has_net_twin(value: Decimal) -> bool:
        place = bisect_left(values, value / vat_factor)
        near = values[max(0, place - 1) : place + 1]
        return any(net < value and is_with_vat(value, net, vat_factor) for net in near)

    return [figure for figure in figures if not has_net_twin(figure.value)]


def has_twins(prices: set[Decimal], figures: list[Figure], vat_factor: Decimal) -> bool:
    """Each price is printed with VAT too, so it is itself without."""
    index = Index(map(per_mwh, figures))
    return all(index.near(price * vat_factor, WITH_VAT) for price in prices)
