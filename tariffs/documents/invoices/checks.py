"""Is the bill right? A check that can't be made says why, and never counts as passed."""

from collections import defaultdict
from decimal import Decimal
from fractions import Fraction
from re import search

from django.utils.translation import gettext as _

from tariffs.pricing.catalogue import Catalogue, latest_started
from tariffs.pricing.days import months_supplied
from tariffs.pricing.money import rounded, to_haler
from tariffs.pricing.prices import Band, Tariff, band_for
from tariffs.wording import formats

from .charges import (
    CAPACITY,
    FEE,
    GAS,
    OPERATOR,
    PAYMENT,
    REGULATED,
    SUPPLY,
    TOTAL,
    Charge,
)
from .products import TOLERANCE
from .readings import DIFFERS, OK, UNCHECKED, Check, Site, Total, value_of
from .rows import Row, Span

_MONTHS_TOLERANCE = Decimal("0.001")
# The band is set by an earlier period, whose consumption we can only guess from this one's.
_BAND_MAY_BE_OUT = Decimal("1.3")


def added_up(charges: list[Charge]) -> Decimal:
    return sum((charge.amount for charge in charges), Decimal(0))


def _named(charge: Charge) -> str:
    return f"{charge.name} ({formats.period(*charge.span)})" if charge.span else charge.name


def _differs(code: str, message: str, czk: Decimal) -> Check:
    czk = to_haler(czk)
    stake = _("That is %(czk)s too much.") if czk > 0 else _("That is %(czk)s too little.")
    return Check(code, DIFFERS, f"{message} {stake % {'czk': formats.czk(abs(czk))}}", czk)


def lines(charges: list[Charge]) -> list[Check]:
    nothing = Check("line", UNCHECKED, _("We found no line with a quantity, price and amount."))
    return [_line(charge) for charge in charges] or [nothing]


def _line(charge: Charge) -> Check:
    facts = {
        "name": _named(charge),
        "sum": f"{formats.number(charge.quantity)} × {formats.price(charge.price)}",
        "amount": formats.czk(charge.amount),
        "right": formats.czk(to_haler(charge.amount - charge.excess)),
    }
    if charge.quantity is None:
        message = _("%(name)s: %(amount)s is not a plain quantity × price, so we can't redo it.")
        return Check("line", UNCHECKED, message % facts)
    if abs(charge.excess) <= TOLERANCE:
        return Check("line", OK, "{name}: {sum} = {amount}.".format(**facts))
    message = _("%(name)s: %(sum)s is %(right)s, but the invoice says %(amount)s.")
    return _differs("line", message % facts, charge.excess)


def months(charges: list[Charge], period: Span | None) -> list[Check]:
    nothing = Check("months", UNCHECKED, _("We found no monthly fee."))
    fees = [charge for charge in charges if charge.kind == FEE]
    return [_months(charge, period) for charge in fees] or [nothing]


def _months(charge: Charge, period: Span | None) -> Check:
    span, charged = charge.span or period, charge.quantity or Decimal(0)
    facts = {"name": _named(charge), "charged": formats.number(charged)}
    if span:
        is_daily = charge.unit == "day"
        right = Fraction((span[1] - span[0]).days + 1) if is_daily else months_supplied(*span)
        facts["right"], excess = formats.number(rounded(right, 5)), charged - rounded(right, 9)
        if abs(excess) <= _MONTHS_TOLERANCE:
            return Check("months", OK, _("%(name)s: %(charged)s is right for those days.") % facts)
        if charge.span:
            message = _("%(name)s: those days make %(right)s, but the invoice charges %(charged)s.")
            return _differs("months", message % facts, excess * (charge.price or 0))
    return Check("months", UNCHECKED, _("%(name)s: we found no dates for this line.") % facts)


def regulated(charges: list[Charge], site: Site, catalogue: Catalogue) -> list[Check]:
    own = [c for c in charges if c.side == REGULATED and c.kind in (GAS, FEE, CAPACITY)]
    operator = [charge for charge in charges if charge.kind == OPERATOR]
    nothing = Check("regulated", UNCHECKED, _("We found no lines for distribution."))
    found = [_regulated(charge, operator, site, catalogue) for charge in own + operator]
    return found if own else [*found, nothing]


def _regulated(charge: Charge, operator: list[Charge], site: Site, catalogue: Catalogue) -> Check:
    def unchecked(why: str) -> Check:
        return Check("regulated", UNCHECKED, f"{_named(charge)}: {why}")

    span = charge.span or value_of(site.period)
    if charge.price is None or charge.unit == "day" or charge.with_vat:
        return unchecked(_("its price is not printed in the tariff's units."))
    if not site.area or not span:
        return unchecked(_("we found no dates for it.") if site.area else _("the area is unknown."))
    tariff = latest_started(catalogue.tariffs_of(site.area.value), span[0])
    if tariff is None or span[1] > (tariff.valid_to or span[1]):
        return unchecked(_("we have no regulated prices for that whole period."))
    if charge.kind == OPERATOR:
        # The regulator's share of the fee may have a line of its own.
        paid = sum((c.price or 0 for c in operator if c.span == charge.span), Decimal(0))
        is_split = charge.span and paid == tariff.market_operator_czk_per_mwh
        return _against(charge, charge.price if is_split else tariff.market_operator_czk_per_mwh)
    mwh = None if site.annual_kwh is None else site.annual_kwh / 1000
    if mwh is None or (band := band_for(tariff.bands, mwh)) is None:
        return unchecked(_("we can't tell your band, or have no prices for it."))
    right = _band_price(charge, tariff, band, with_operator=not operator)
    nearby = [
        _band_price(charge, tariff, other, with_operator=not operator)
        for other in tariff.bands
        if other.from_mwh / _BAND_MAY_BE_OUT <= mwh <= (other.to_mwh or mwh) * _BAND_MAY_BE_OUT
    ]
    if charge.price != right and charge.price in nearby and not site.printed_annual_kwh:
        return unchecked(
            _("it is the next band's price, and we found no consumption for the band.")
        )
    return _against(charge, right)


def _band_price(charge: Charge, tariff: Tariff, band: Band, *, with_operator: bool) -> Decimal:
    if charge.kind == FEE:
        return band.czk_per_month or Decimal(0)
    together = band.czk_per_mwh + tariff.market_operator_czk_per_mwh
    return together if with_operator and charge.price == together else band.czk_per_mwh


def _against(charge: Charge, right: Decimal) -> Check:
    paid = charge.price or Decimal(0)
    facts = {"name": _named(charge), "paid": formats.price(paid), "right": formats.price(right)}
    if paid == right:
        return Check("regulated", OK, _("%(name)s: %(paid)s Kč is the regulated price.") % facts)
    message = _("%(name)s: the regulated price is %(right)s Kč, but the invoice has %(paid)s Kč.")
    return _differs("regulated", message % facts, (paid - right) * (charge.quantity or 0))


def _is_complete(charges: list[Charge]) -> bool:
    """The gas and its distribution are charged for the same amount, and so are both fees."""
    charged: dict[tuple[str, str], Decimal] = defaultdict(Decimal)
    for charge in charges:
        charged[charge.kind, charge.side] += charge.quantity or 1
    gas, fees = ([charged[kind, side] for side in (SUPPLY, REGULATED)] for kind in (GAS, FEE))
    operator = charged[OPERATOR, REGULATED] + charged[OPERATOR, SUPPLY]
    has_fees = (all(fees) and abs(fees[0] - fees[1]) < 1) or bool(charged[CAPACITY, REGULATED])
    return (
        has_fees
        and all(gas)
        and abs(gas[0] - gas[1]) < Decimal("0.01") <= operator - gas[0] + Decimal("0.02")
    )


def total(charges: list[Charge], printed: Total | None, rows: list[Row]) -> Check:
    if printed is None:
        return Check(
            "sum", UNCHECKED, _("We found no total without VAT to hold the lines against.")
        )
    is_gross = any(charge.with_vat for charge in charges)
    amount = printed.net + printed.vat if is_gross else printed.net
    excess = amount - added_up(charges)
    facts = {"sum": formats.czk(added_up(charges)), "total": formats.czk(amount)}
    if charges and abs(excess) <= TOLERANCE:
        return Check("sum", OK, _("The lines add up to the total, %(total)s.") % facts)
    read = {charge.row for charge in charges}
    unread = [
        row for row in rows if row not in read and not search(f"{TOTAL}|{PAYMENT}", row.label)
    ]
    explained = any(
        abs(f.value) == abs(excess) and f.places == 2 for r in unread for f in r.figures
    )
    if explained or not _is_complete(charges):
        message = _("The lines that we could read come to %(sum)s of %(total)s. Some are missing.")
        return Check("sum", UNCHECKED, message % facts)
    return _differs(
        "sum", _("The lines add up to %(sum)s, but the total is %(total)s.") % facts, excess
    )


def vat(site: Site, catalogue: Catalogue) -> Check:
    printed, period = site.total, value_of(site.period)
    if printed is None:
        return Check("vat", UNCHECKED, _("We found no total with its VAT."))
    first, last = (
        (latest_started(catalogue.taxes, day) for day in period) if period else (None, None)
    )
    if first is None or last is None or first.vat_percent != last.vat_percent:
        return Check("vat", UNCHECKED, _("We know no single VAT rate for this period."))
    right = to_haler(printed.net * last.vat_rate)
    facts = {
        "rate": formats.number(last.vat_percent),
        **{name: formats.czk(own) for name, own in printed._asdict().items()},
        "right": formats.czk(right),
        "sum": formats.czk(printed.net + printed.vat),
    }
    if abs(printed.vat - right) > TOLERANCE:
        message = _("%(rate)s %% VAT on %(net)s is %(right)s, but the invoice says %(vat)s.")
        return _differs("vat", message % facts, printed.vat - right)
    excess = (printed.gross or printed.net + printed.vat) - printed.net - printed.vat
    is_rounded = printed.gross is not None and not printed.gross % 1 and abs(excess) < 1
    if abs(excess) > TOLERANCE and not is_rounded:
        message = _("%(net)s and its VAT make %(sum)s, but the invoice says %(gross)s.")
        return _differs("vat", message % facts, excess)
    return Check("vat", OK, _("%(rate)s %% VAT on %(net)s is %(vat)s: %(sum)s in all.") % facts)
