"""Savings against the visitor's current product, in words."""

from django.utils.translation import gettext as _

from tariffs.pricing.bill import Bill
from tariffs.pricing.current import Current

from . import formats, labels
from .caveats import months


def saving(current: Current | None, bill: Bill) -> str:
    amount = current.saving(bill) if current else None
    if amount is None:
        return ""
    if not amount:
        return _("The same cost")
    message = _("You save %(amount)s a year") if amount > 0 else _("You lose %(amount)s a year")
    return message % {"amount": formats.czk(abs(amount))}


def payback(current: Current | None, bill: Bill) -> str:
    if current is None or not current.penalty:
        return ""
    count = current.payback_months(bill)
    if count is None:
        return _("The penalty is never paid back")
    return _("The penalty is paid back in %(months)s") % {"months": months(count)}


def standing(current: Current | None) -> str:
    if current is None:
        return ""
    name = _("the prices you typed") if current.typed else current.price_list.name
    if current.bill is None:
        message = _("We can't price what you pay now (%(name)s), so we show no savings.")
        return f"{message % {'name': name}} {labels.UNPRICED[current.unpriced_reason or '']}"
    message = _("Now you pay %(total)s a year (%(name)s), which is place %(rank)s in the ranking.")
    return message % {"name": name, "total": formats.czk(current.bill.total), "rank": current.rank}
