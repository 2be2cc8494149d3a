"""A year cut into periods of constant prices, and its cost as straight lines in consumption."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from .basis import Basis
from .bill import LINES, Bill, supply_band
from .money import NOTHING, rounded
from .prices import Band, PriceList, Tariff, Tax

ZERO = Fraction(0)


@dataclass(frozen=True, slots=True)
class Period:
    first_day: date
    last_day: date
    price_list: PriceList
    tariff: Tariff
    tax: Tax
    share: Fraction  # of the year's consumption
    months: Fraction

    @property
    def percent(self) -> Decimal:
        return rounded(self.share * 100)


class Line(NamedTuple):
    """An unrounded cost, true while consumption stays inside the same bands."""

    fixed: Fraction
    per_mwh: Fraction

    def at(self, mwh: Fraction) -> Fraction:
        return self.fixed + self.per_mwh * mwh


class _Charges(NamedTuple):
    lines: list[Line]  # in the order of LINES
    vat_rate: Fraction
    discount_per_mwh: Fraction


def _band_lines(basis: Basis, period: Period, band: Band) -> list[Line]:
    capacity_per_mwh = 1000 / Fraction(basis.kwh_per_m3 * period.tariff.capacity_divisor)
    capacity = Fraction(band.czk_per_m3_capacity or 0) * capacity_per_mwh * period.months / 12
    return [
        Line(ZERO, Fraction(band.czk_per_mwh) * period.share),
        Line(Fraction(band.czk_per_month or 0) * period.months, ZERO),
        Line(ZERO, capacity),
    ]


def _shared_lines(basis: Basis, period: Period) -> list[Line]:
    gas_tax = period.tax.gas_tax_czk_per_mwh if basis.query.pays_gas_tax else 0
    return [
        *_band_lines(basis, period, basis.regulated_band(period.tariff)),
        Line(ZERO, Fraction(period.tariff.market_operator_czk_per_mwh) * period.share),
        Line(ZERO, Fraction(gas_tax) * period.share),
    ]


def shared_amounts(basis: Basis, periods: Sequence[Period]) -> tuple[Decimal, ...]:
    """The lines of `bill_over` that no supplier sets."""
    mwh = Fraction(basis.mwh)
    columns = zip(*(_shared_lines(basis, period) for period in periods), strict=True)
    return tuple(rounded(sum((line.at(mwh) for line in column), ZERO)) for column in columns)


def _charges(basis: Basis, periods: Sequence[Period]) -> list[_Charges] | str:
    found = []
    for period in periods:
        band = supply_band(basis, period.price_list)
        if isinstance(band, str):
            return band
        discount = period.price_list.ztp_discount_czk_per_mwh if basis.query.has_ztp_card else 0
        lines = _band_lines(basis, period, band) + _shared_lines(basis, period)
        vat_rate = Fraction(period.tax.vat_rate)
        found.append(_Charges(lines, vat_rate, Fraction(discount or 0) * period.share))
    return found


def total_line(basis: Basis, periods: Sequence[Period]) -> Line | str:
    charges = _charges(basis, periods)
    if isinstance(charges, str):
        return charges
    fixed = per_mwh = ZERO
    for lines, vat_rate, discount in charges:
        fixed += sum(line.fixed for line in lines) * (1 + vat_rate)
        per_mwh += sum(line.per_mwh for line in lines) * (1 + vat_rate) - discount
    return Line(fixed, per_mwh)


def bill_over(basis: Basis, periods: Sequence[Period]) -> Bill | str:
    """Each line is rounded once, so a year without changes equals the ordinary bill."""
    charges = _charges(basis, periods)
    if isinstance(charges, str):
        return charges
    mwh = Fraction(basis.mwh)
    amounts = [[line.at(mwh) for line in period.lines] for period in charges]
    lines = [rounded(sum(column, ZERO)) for column in zip(*amounts, strict=True)]
    nets = [sum(row, ZERO) for row in amounts]
    taxed = sum((net * period.vat_rate for net, period in zip(nets, charges, strict=True)), ZERO)
    net = sum(lines, NOTHING)
    vat = rounded(Fraction(net) * taxed / sum(nets)) if net else NOTHING
    discount = rounded(mwh * sum(period.discount_per_mwh for period in charges))
    named = dict(zip(LINES, lines, strict=True))
    return Bill(**named, net=net, vat=vat, discount=discount, total=net + vat - discount)
