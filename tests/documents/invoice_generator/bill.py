"""The bill's arithmetic: readings, m³, kWh, lines, net, VAT and balance."""

from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal

from .faults import bender
from .plan import OTE_CZK_PER_MWH, Meter, PricePeriod, months, share_of_year

VAT = Decimal("0.21")
GAS_TAX_CZK_PER_MWH = Decimal("30.60")


@dataclass(frozen=True)
class Metered:
    meter: Meter
    m3: Decimal
    kwh: Decimal


@dataclass(frozen=True)
class Line:
    role: str
    period: PricePeriod
    unit: str | None  # MWh, month, or None for a lump sum
    quantity: Decimal | None
    price: Decimal | None
    amount: Decimal

    @property
    def regulated(self):
        return self.role in ("distribution", "capacity", "ote")


@dataclass(frozen=True)
class Bill:
    metered: list[Metered]
    kwh: Decimal
    lines: list[Line]
    net: Decimal
    vat: Decimal
    rounding: Decimal
    total: Decimal
    balance: Decimal


def rounded(figure, places=2):
    return Decimal(figure).quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP)


def work_out(plan, fault=None):
    # A fault strikes the first meter and the first price period, which hold the winter's gas.
    bend, honest = bender(fault), bender(None)
    metered = [
        _metered(plan, meter, honest if index else bend) for index, meter in enumerate(plan.meters)
    ]
    kwh = sum(row.kwh for row in metered)
    lines = []
    for index, (period, part) in enumerate(zip(plan.periods, _split(plan, kwh), strict=True)):
        lines += _lines(plan, period, part, honest if index else bend)
    if plan.style.discount == "lump":
        lines.append(Line("discount", plan.periods[-1], None, None, None, Decimal(-250)))
    net = bend("net", sum(line.amount for line in lines))
    vat = bend("vat", rounded(net * VAT))
    gross = bend("gross", net + vat)
    total = rounded(gross, 0) if plan.style.whole_crowns else gross
    balance = bend("balance", total - plan.advances)
    return Bill(metered, kwh, lines, net, vat, total - gross, total, balance)


def _metered(plan, meter, bend):
    m3 = bend("m3", meter.m3)
    return Metered(meter, m3, bend("kwh", rounded(m3 * plan.coefficient * plan.kwh_per_m3)))


def _split(plan, kwh):
    if len(plan.periods) == 1:
        return [kwh]
    share = share_of_year(plan.first, plan.periods[0].last) / share_of_year(plan.first, plan.last)
    earlier = rounded(kwh * share)
    return [earlier, kwh - earlier]


def _lines(plan, period, kwh, bend):
    def line(role, unit, quantity, price):
        amount = bend(f"{role}_amount", rounded(quantity * price))
        return Line(role, period, unit, quantity, price, amount)

    mwh = bend("charged_kwh", kwh) / 1000
    count = rounded(months(period.first, period.last), 5)
    lines = [
        line("gas", "MWh", mwh, period.czk_per_mwh),
        line("fee", "month", bend("fee_months", count), period.czk_per_month),
    ]
    if plan.style.business:
        lines.append(line("tax", "MWh", mwh, GAS_TAX_CZK_PER_MWH))
    if plan.style.discount == "monthly":
        lines.append(line("discount", "month", count, Decimal(-20)))
    if plan.style.extra_service:
        lines.append(line("service", "month", count, Decimal(69)))
    return [
        *lines,
        line("distribution", "MWh", mwh, bend("distribution_price", plan.distribution_czk_per_mwh)),
        line("capacity", "month", count, plan.distribution_czk_per_month),
        line("ote", "MWh", mwh, bend("ote_price", OTE_CZK_PER_MWH)),
    ]
