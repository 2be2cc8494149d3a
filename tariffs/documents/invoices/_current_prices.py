"""The supplier's prices in the last period, which the comparison starts from."""

from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext as _

from tariffs.pricing.days import months_supplied
from tariffs.pricing.money import rounded, to_haler

from ._bill import Bill
from .charges import CAPACITY, FEE, GAS, OTHER, SUPPLY, Charge
from .readings import Read, value_of


class CurrentPrices(NamedTuple):
    czk_per_mwh: Read[Decimal] | None
    czk_per_month: Read[Decimal] | None
    notices: list[str]


def latest(charges: list[Charge]) -> list[Charge]:
    """Those of the latest period; with no dates, the last one printed."""
    end = max((charge.span[1] for charge in charges if charge.span), default=None)
    return [charge for charge in charges if charge.span and charge.span[1] == end] or charges[-1:]


def current_prices(bill: Bill) -> CurrentPrices:
    gas, fees, capacity = (latest(bill.lines(kind, SUPPLY)) for kind in (GAS, FEE, CAPACITY))
    gas = [charge for charge in gas if charge.price is not None]
    notices = []
    if _is_outdated(bill, gas) or _is_outdated(bill, fees):
        notices.append(_("We found prices only for an earlier part of the period."))
        gas, fees = ([] if _is_outdated(bill, lines) else lines for lines in (gas, fees))
    extras = [c for c in bill.lines(OTHER, SUPPLY) if c.unit == "mwh" and c.amount > 0]
    if gas and (
        len({charge.price for charge in gas}) > 1 or any(c.span == gas[0].span for c in extras)
    ):
        notices.append(_("The last period has several prices for each MWh. Add those that go on."))
    if capacity and capacity[0].amount:
        notices.append(
            _("The supplier also charges for capacity. Add a month's worth to the monthly fee.")
        )
    if any(charge.amount <= -1 for charge in bill.lines(OTHER)):
        notices.append(_("The invoice has a discount. If it lasts, lower the prices below by it."))
    price = (
        _read(bill, gas[0], bill.net_price(gas[0])) if len({c.price for c in gas}) == 1 else None
    )
    return CurrentPrices(price, _fee(bill, fees, capacity), notices)


def _is_outdated(bill: Bill, last: list[Charge]) -> bool:
    span, period = last[0].span if last else None, value_of(bill.site.period)
    return bool(span and period and span[1] < period[1])


def _read(bill: Bill, charge: Charge, price: Decimal) -> Read[Decimal]:
    return Read(price, (charge.row,), _("Less VAT.") if charge.with_vat else "")


def _fee(bill: Bill, fees: list[Charge], capacity: list[Charge]) -> Read[Decimal] | None:
    if not fees and capacity and not capacity[0].amount:
        return Read(capacity[0].amount, (capacity[0].row,))
    if len({charge.price for charge in fees}) != 1:
        return None
    fee = fees[0]
    if fee.price is not None:
        price = bill.net_price(fee)
        return _read(bill, fee, to_haler(price * 365 / 12) if fee.unit == "day" else price)
    span = fee.span or (value_of(bill.site.period) if len(bill.lines(FEE, SUPPLY)) == 1 else None)
    if span is None:
        return None
    price = to_haler(bill.net_amount(fee) / rounded(months_supplied(*span), 9))
    return Read(price, (fee.row,), _("The amount over the months supplied."))
