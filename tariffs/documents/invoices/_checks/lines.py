"""The links `line` and `months`: each line's own arithmetic, and the months that a fee is for."""

from decimal import Decimal
from fractions import Fraction

from django.utils.translation import gettext as _

from tariffs.pricing.days import months_supplied
from tariffs.pricing.money import rounded, to_haler
from tariffs.wording import formats

from .._spans import overlap
from ..charges import FEE, OTHER, Charge
from ..products import TOLERANCE
from ..readings import OK, UNCHECKED, Check
from ..rows import Span, _rounding_of
from .wording import differs, named

# A period's first day may be that of the previous reading, and so be charged already.
_A_DAY_IN_MONTHS = Decimal("0.036")


def _count_for(charge: Charge, span: Span) -> Decimal:
    days = Fraction((span[1] - span[0]).days + 1)
    return rounded(days if charge.unit == "day" else months_supplied(*span), 9)


def _net(charge: Charge, czk: Decimal, vat_rate: Decimal) -> Decimal:
    return czk / (1 + vat_rate) if charge.amount_with_vat else czk


def lines(charges: list[Charge], vat_rate: Decimal = Decimal(0)) -> list[Check]:
    """A fee with no count is left to `months`, and an extra with no price to `sum`."""
    checked = [
        charge
        for charge in charges
        if charge.quantity is not None or charge.kind not in (FEE, OTHER)
        if charge.price is not None or charge.kind != OTHER
    ]
    nothing = Check("line", UNCHECKED, _("We found no line with a quantity, price and amount."))
    return [_line(charge, vat_rate) for charge in checked if charge.amount or charge.price] or [
        nothing
    ]


def _line(charge: Charge, vat_rate: Decimal) -> Check:
    rows = (charge.row,)
    facts = {
        "name": named(charge),
        "sum": f"{formats.number(charge.quantity)} × {formats.price(charge.price)}",
        "amount": formats.czk(charge.amount),
        "right": formats.czk(to_haler(charge.amount - charge.excess)),
    }
    if charge.quantity is None or charge.price is None:
        message = _("%(name)s: %(amount)s is not a plain quantity × price, so we can't redo it.")
        return Check("line", UNCHECKED, message % facts, rows=rows)
    exact = _count_for(charge, charge.span) if charge.span and charge.unit == "month" else None
    is_rounded_count = exact and abs(exact - charge.quantity) <= _rounding_of(charge.quantity)
    if charge.multiplies_out or (exact and is_rounded_count and charge.comes_to(exact)):
        return Check("line", OK, "{name}: {sum} = {amount}.".format(**facts), rows=rows)
    message = _("%(name)s: %(sum)s is %(right)s, but the invoice says %(amount)s.") % facts
    if charge.kind == OTHER or (
        exact is None and charge.comes_to(charge.quantity, _rounding_of(charge.quantity))
    ):
        return Check(
            "line", UNCHECKED, f"{message} {_('We may have misread this line.')}", rows=rows
        )
    return differs("line", message, _net(charge, charge.excess, vat_rate), rows)


def months(
    charges: list[Charge], period: Span | None, vat_rate: Decimal = Decimal(0)
) -> list[Check]:
    fees = [charge for charge in charges if charge.kind == FEE]
    checks = []
    for fee in fees:
        # Lines of one side that share their days, or have none, are counted together.
        alike = [other for other in fees if (other.side, other.span) == (fee.side, fee.span)]
        if fee is alike[0]:
            checks.append(_months(alike, period, vat_rate))
        if fee.span and _is_charged_twice_or_outside(fee, fees, period):
            message = _("%(name)s: these days overlap another line's, or lie outside the period.")
            checks.append(
                Check("months", UNCHECKED, message % {"name": named(fee)}, rows=(fee.row,))
            )
    return checks or [Check("months", UNCHECKED, _("We found no monthly fee."))]


def _is_charged_twice_or_outside(fee: Charge, fees: list[Charge], period: Span | None) -> bool:
    others = (other.span for other in fees if other.side == fee.side and other.span != fee.span)
    is_outside = period and fee.span and (fee.span[0] < period[0] or fee.span[1] > period[1])
    return bool(is_outside) or any(overlap(fee.span, span) for span in others)


def _charged(fee: Charge) -> Decimal | None:
    if fee.quantity is not None:
        return fee.quantity
    return fee.amount / fee.price / fee.vat_factor if fee.price else None


def _count_rounding(fee: Charge) -> Decimal:
    """Zeros may pad a rounded count: "2,74200" is 2.74194."""
    if fee.quantity is None:
        return (TOLERANCE + fee.price_rounding * 12) / (fee.price or 1)
    places = max(2, -int(fee.quantity.normalize().as_tuple().exponent))
    return max(
        fee.quantity_rounding,
        Decimal("0.5").scaleb(-places) * bool(fee.quantity % 1),
        Decimal("0.001"),
    )


def _months(fees: list[Charge], period: Span | None, vat_rate: Decimal) -> Check:
    fee, rows, counts = fees[0], tuple(fee.row for fee in fees), list(map(_charged, fees))
    span, facts = fee.span or period, {"name": named(fee)}
    if span is None:
        return Check(
            "months", UNCHECKED, _("%(name)s: we found no dates for this line.") % facts, rows=rows
        )
    if None in counts and any(fee.amount for fee in fees):
        message = _("%(name)s: neither the months nor the monthly price is printed.")
        return Check("months", UNCHECKED, message % facts, rows=rows)
    right = _count_for(fee, span)
    charged = right if None in counts else sum(filter(None, counts), Decimal(0))
    facts |= {"charged": formats.number(charged, 5), "right": formats.number(right, 5)}
    is_priced_right = len(fees) == 1 and fee.price and fee.comes_to(right)
    if abs(charged - right) <= sum(map(_count_rounding, fees)) or is_priced_right:
        return Check(
            "months", OK, _("%(name)s: %(charged)s is right for those days.") % facts, rows=rows
        )
    message = _("%(name)s: those days make %(right)s, but the invoice charges %(charged)s.") % facts
    if not _are_its_days(fees, charged - right) or not fee.price:
        why = _("We can't be sure which days this line is for.")
        return Check("months", UNCHECKED, f"{message} {why}", rows=rows)
    return differs(
        "months", message, _net(fee, (charged - right) * fee.price * fee.vat_factor, vat_rate), rows
    )


def _are_its_days(fees: list[Charge], excess: Decimal) -> bool:
    """A large gap is more likely our misreading, above all with days from a heading."""
    fee = fees[0]
    if len(fees) > 1 and (not fee.side or any(other.side_is_guessed for other in fees)):
        return False
    is_a_whole_year = len(fees) == 1 and fee.quantity == 12
    if abs(excess) > (92 if fee.unit == "day" else 3) and not (is_a_whole_year and fee.row.spans):
        return False
    return (
        bool(fee.row.spans) or excess > _A_DAY_IN_MONTHS or (bool(fee.span) and -1.5 < excess < 0)
    )
