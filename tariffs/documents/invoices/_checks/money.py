"""The links `sum`, `vat` and `balance`: from the lines to the arrears or the refund."""

from decimal import Decimal
from itertools import accumulate, combinations
from typing import NamedTuple

from django.utils.translation import gettext as _

from tariffs.pricing.catalogue import Catalogue, latest_started
from tariffs.pricing.money import to_haler
from tariffs.wording import formats

from .. import _vocabulary as words
from .._payments import Balance, Payments
from .._reconcile import added_up
from ..charges import CAPACITY, FEE, GAS, OPERATOR, REGULATED, SUPPLY, Charge
from ..products import TOLERANCE
from ..readings import OK, UNCHECKED, Check, Read, Site, Total, value_of
from ..rows import TextRow
from .wording import differs

_HALER = Decimal("0.01")


def total(
    charges: list[Charge],
    printed: Total | None,
    rows: list[TextRow],
    at: tuple[TextRow, ...] = (),
    vat_rate: Decimal | None = None,
) -> Check:
    """`at` are the rows that print the total."""
    if printed is None:
        message = _("We found no total without VAT to hold the lines against.")
        return Check("sum", UNCHECKED, message)
    is_gross = any(charge.amount_with_vat for charge in charges)
    # A wrong VAT is the next link's fault, so lines with VAT may match either figure.
    by_rate = None if vat_rate is None else to_haler(printed.net * (1 + vat_rate))
    grosses = filter(None, [printed.net + printed.vat, printed.gross, by_rate])
    amounts = list(grosses) if is_gross else [printed.net]
    lines = added_up(charges)
    amount = min(amounts, key=lambda amount: abs(amount - lines))
    facts = {"sum": formats.czk(lines), "total": formats.czk(amount)}
    slack = TOLERANCE + _HALER * len(charges) * is_gross
    if charges and abs(amount - lines) <= max(slack, Decimal("0.5") * (not amount % 1)):
        return Check("sum", OK, _("The lines add up to the total, %(total)s.") % facts, rows=at)
    if not _is_complete(charges) or _has_an_ordinary_reading(charges, amount, rows):
        message = _(
            "The lines that we could read come to %(sum)s, and the total is %(total)s. "
            "We may have missed or misread one."
        )
        return Check("sum", UNCHECKED, message % facts, rows=at)
    message = _("The lines add up to %(sum)s, but the total is %(total)s.") % facts
    return differs("sum", message, (amount - lines) * printed.net / amount, at)


def _is_complete(charges: list[Charge]) -> bool:
    """The gas and its distribution are charged for the same amount, and so are both fees."""

    def charged(kind: str, side: str) -> Decimal:
        return sum(
            (c.quantity or Decimal(0) for c in charges if (c.kind, c.side) == (kind, side)),
            Decimal(0),
        )

    def days(kind: str, side: str) -> set[object]:
        spans = [c.span for c in charges if (c.kind, c.side) == (kind, side)]
        dated = [day for span in spans if span for day in span]
        return {min(dated), max(dated)} if dated else set(spans)

    gas = charged(GAS, SUPPLY)
    is_carried = all(abs(gas - charged(kind, REGULATED)) < Decimal("0.05") for kind in (GAS,))
    has_fees = days(FEE, SUPPLY) == days(FEE, REGULATED) != set() or days(CAPACITY, REGULATED)
    return bool(
        gas and is_carried and has_fees and charged(OPERATOR, REGULATED) > gas - Decimal("0.05")
    )


def _has_an_ordinary_reading(charges: list[Charge], amount: Decimal, rows: list[TextRow]) -> bool:
    """The total is a subtotal, or a row among the lines holds an amount that we didn't count."""
    running = [Decimal(0), *accumulate(charge.amount for charge in charges)]
    parts = [later - earlier for earlier, later in combinations(running, 2)]
    parts += [added_up([c for c in charges if c.side == side]) for side in (SUPPLY, REGULATED)]
    parts += [running[-1] - charge.amount for charge in charges if not charge.is_recognised]
    if any(abs(part - amount) <= TOLERANCE for part in parts):
        return True
    read = {charge.row for charge in charges}
    places = [place for place, row in enumerate(rows) if row in read]
    excess = abs(amount - running[-1])
    for place, row in enumerate(rows):
        amounts = [abs(figure.value) for figure in row.values if figure.is_money]
        if row in read or not amounts or row.says(f"{words.TOTAL}|{words.PAYMENT}|dph"):
            continue
        is_a_subtotal = any(abs(part - amounts[0]) <= TOLERANCE for part in parts)
        is_among_lines = bool(places) and places[0] < place < places[-1] and not is_a_subtotal
        if is_among_lines or any(abs(czk - excess) <= _HALER for czk in amounts):
            return True
    return False


def vat(site: Site, catalogue: Catalogue, at: tuple[TextRow, ...] = (), lines: int = 0) -> Check:
    """A supplier may round the VAT of each of its `lines`."""
    printed, period = site.total, value_of(site.period)
    if printed is None:
        return Check("vat", UNCHECKED, _("We found no total with its VAT."))
    rates = {latest_started(catalogue.taxes, day) for day in period or ()}
    percents = {tax.vat_percent if tax else None for tax in rates}
    if len(percents) != 1 or (percent := percents.pop()) is None:
        return Check("vat", UNCHECKED, _("We know no single VAT rate for this period."), rows=at)
    right, together = to_haler(printed.net * percent / 100), printed.net + printed.vat
    facts = {name: formats.czk(czk) for name, czk in printed._asdict().items()}
    facts |= {
        "rate": formats.number(percent),
        "right": formats.czk(right),
        "sum": formats.czk(together),
    }
    is_whole = printed.gross is not None and not printed.gross % 1
    if abs(printed.vat - right) > (
        Decimal(1) if is_whole and together == printed.gross else TOLERANCE + _HALER * lines / 2
    ):
        message = _("%(rate)s %% VAT on %(net)s is %(right)s, but the invoice says %(vat)s.")
        return differs("vat", message % facts, printed.vat - right, at)
    if printed.gross is None:
        return Check("vat", UNCHECKED, _("We found no total with its VAT."), rows=at)
    if abs(printed.gross - together) > (1 - _HALER if is_whole else TOLERANCE):
        message = _("%(net)s and its VAT make %(sum)s, but the invoice says %(gross)s.")
        return differs("vat", message % facts, printed.gross - together, at)
    return Check(
        "vat", OK, _("%(rate)s %% VAT on %(net)s is %(vat)s: %(sum)s in all.") % facts, rows=at
    )


class Settled(NamedTuple):
    check: Check
    advances: Read[Decimal] | None = None
    balance: Read[Decimal] | None = None


def _signed(stated: Balance, right: Decimal) -> Decimal:
    return stated.czk if stated.has_direction else stated.czk.copy_sign(right)


def _is_near(stated: Decimal, right: Decimal) -> bool:
    """The balance may be rounded to whole crowns."""
    return abs(stated - right) <= (TOLERANCE if stated % 1 else 1 - _HALER)


def _in_words(czk: Decimal) -> str:
    message = _("arrears of %(czk)s") if czk >= 0 else _("a refund of %(czk)s")
    return message % {"czk": formats.czk(abs(czk))}


def balance(gross: Decimal | None, payments: Payments) -> Settled:
    # "To pay" may head the total before the advances, or a zero beside a refund.
    stated = [b for b in payments.balances if b.czk and b.czk != gross] or payments.balances
    paid = next(iter(payments.advances), None)
    first = Read(stated[0].czk, (stated[0].row,)) if stated else None
    if gross is None or paid is None or first is None:
        message = _("We found no total, advances and balance to hold against one another.")
        return Settled(Check("balance", UNCHECKED, message), paid, first)
    for advances in payments.advances:
        right = gross - advances.value
        if _is_near(_signed(stated[0], right), right):
            paid = advances
            break
    right = gross - paid.value
    first = Read(_signed(stated[0], right), first.rows)
    return Settled(_balance(gross, paid, first, stated, payments), paid, first)


def _balance(
    gross: Decimal,
    paid: Read[Decimal],
    first: Read[Decimal],
    stated: list[Balance],
    payments: Payments,
) -> Check:
    right, rows = gross - paid.value, tuple(dict.fromkeys(paid.rows + first.rows))
    facts = {"total": formats.czk(gross), "paid": formats.czk(paid.value)}
    facts |= {"right": _in_words(right), "stated": _in_words(first.value)}
    if _is_near(first.value, right):
        message = _("%(total)s less advances of %(paid)s leaves %(right)s.")
        return Check("balance", OK, message % facts, rows=rows)
    message = (
        _("%(total)s less advances of %(paid)s leaves %(right)s, but the invoice has %(stated)s.")
        % facts
    )
    excess = first.value - right
    is_elsewhere = any(_is_near(_signed(other, right), right) for other in stated)
    is_adjusted = any(abs(abs(excess) - abs(czk)) <= _HALER for czk in payments.adjustments)
    is_unsure = (
        paid.how
        or first.value == gross
        or len({read.value for read in payments.advances if not read.how}) > 1
    )
    is_misread = abs(excess) > gross / 2 and not _is_near(-first.value, right)
    if is_elsewhere or is_adjusted or is_unsure or is_misread:
        why = _("Another sum on the invoice may explain it.")
        return Check("balance", UNCHECKED, f"{message} {why}", rows=rows)
    return differs("balance", message, excess, rows)
