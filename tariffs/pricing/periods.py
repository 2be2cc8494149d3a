"""A year cut into periods of constant prices, and its cost as straight lines in consumption."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from ._charges import Rates, Unit
from .basis import Basis
from .bill import LINES, SHARED_CHARGES, SUPPLY_CHARGES, Bill, UnpricedReason, supply_band
from .money import NOTHING, rounded
from .prices import PriceList, Tariff, Tax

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


_FREE = Line(ZERO, ZERO)


def _line(basis: Basis, period: Period, unit: Unit, price: Decimal | None) -> Line:
    """What a price for one unit comes to over the period."""
    if not price:
        return _FREE
    if unit == "mwh":
        return Line(ZERO, Fraction(price) * period.share)
    if unit == "month":
        return Line(Fraction(price) * period.months, ZERO)
    capacity_per_mwh = 1000 / Fraction(basis.kwh_per_m3 * period.tariff.capacity_divisor)
    return Line(ZERO, Fraction(price) * capacity_per_mwh * period.months / 12)


def _shared_lines(basis: Basis, period: Period) -> list[Line]:
    rates = Rates(basis.regulated_band(period.tariff), period.tariff, period.tax)
    return [
        _line(basis, period, each.unit, each.price_for(basis.query, rates))
        for each in SHARED_CHARGES
    ]


def shared_amounts(basis: Basis, periods: Sequence[Period]) -> tuple[Decimal, ...]:
    """The lines of `bill_over` that no supplier sets."""
    mwh = Fraction(basis.mwh)
    columns = zip(*(_shared_lines(basis, period) for period in periods), strict=True)
    return tuple(rounded(sum((line.at(mwh) for line in column), ZERO)) for column in columns)


def _charges(basis: Basis, periods: Sequence[Period]) -> list[_Charges] | UnpricedReason:
    found = []
    for period in periods:
        band = supply_band(basis, period.price_list)
        if isinstance(band, UnpricedReason):
            return band
        discount = period.price_list.ztp_discount_czk_per_mwh if basis.query.has_ztp_card else 0
        lines = [_line(basis, period, each.unit, each.price(band)) for each in SUPPLY_CHARGES]
        lines += _shared_lines(basis, period)
        vat_rate = Fraction(period.tax.vat_rate)
        found.append(_Charges(lines, vat_rate, Fraction(discount or 0) * period.share))
    return found


def total_line(basis: Basis, periods: Sequence[Period]) -> Line | UnpricedReason:
    charges = _charges(basis, periods)
    if isinstance(charges, UnpricedReason):
        return charges
    fixed = per_mwh = ZERO
    for lines, vat_rate, discount in charges:
        fixed += sum(line.fixed for line in lines) * (1 + vat_rate)
        per_mwh += sum(line.per_mwh for line in lines) * (1 + vat_rate) - discount
    return Line(fixed, per_mwh)


def bill_over(basis: Basis, periods: Sequence[Period]) -> Bill | UnpricedReason:
    """Each line is rounded once, so a year without changes equals the ordinary bill."""
    charges = _charges(basis, periods)
    if isinstance(charges, UnpricedReason):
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
