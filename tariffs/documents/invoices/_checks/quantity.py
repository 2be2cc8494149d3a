"""The link `quantity`: the gas, its distribution and OTE's fee each charge the kWh supplied."""

from collections import defaultdict
from decimal import Decimal

from django.utils.translation import gettext as _

from .._bill import Bill
from .._spans import cover
from ..charges import GAS, OPERATOR, OTHER, REGULATED, SUPPLY, Charge
from ..readings import OK, UNCHECKED, Check, value_of
from ..rows import _rounding_of
from .wording import differs, kwh


def quantity(bill: Bill, *, lines_add_up: bool) -> list[Check]:
    """If the lines add up to the total, we have missed none and read none twice."""
    if bill.supplied_kwh is None:
        return [Check("quantity", UNCHECKED, _("We found no statement of the gas supplied."))]
    # The regulator's share of OTE's fee may have lines of its own.
    operator = defaultdict(list)
    for charge in bill.lines(OPERATOR):
        operator[
            bool(charge.row.says(r"\beru\b|urad") and not charge.row.says(r"\bote\b|operat"))
        ].append(charge)
    groups = [
        (_("The gas"), bill.lines(GAS, SUPPLY)),
        (_("Distribution"), bill.lines(GAS, REGULATED)),
        *((_("Market operator's fee"), lines) for lines in operator.values()),
    ]
    return [_charged(bill, name, lines, lines_add_up=lines_add_up) for name, lines in groups]


def _charged(bill: Bill, name: str, lines: list[Charge], *, lines_add_up: bool) -> Check:
    if not lines or any(line.quantity is None or line.unit != "mwh" for line in lines):
        message = _("%(name)s: we found no line with its kWh.")
        return Check("quantity", UNCHECKED, message % {"name": name})
    supplied = value_of(bill.supplied_kwh) or Decimal(0)
    charged = sum((line.quantity or Decimal(0) for line in lines), Decimal(0)) * 1000
    slack = sum(line.quantity_rounding for line in lines) * 1000 + _rounding_of(supplied)
    facts = {"name": name, "charged": kwh(charged), "supplied": kwh(supplied)}
    rows, excess = tuple(line.row for line in lines), charged - supplied
    if abs(excess) <= slack + Decimal("0.01"):
        return Check("quantity", OK, _("%(name)s: %(charged)s is charged.") % facts, rows=rows)
    message = _("%(name)s: %(charged)s is charged, but %(supplied)s was supplied.") % facts
    is_whole = cover((line.span for line in lines), value_of(bill.site.period))
    may_be_unrecognised = excess < 0 and any(
        c.unit == "mwh" and c.amount > 0 for c in bill.lines(OTHER)
    )
    is_guessed = any(line.side_is_guessed for line in lines)
    if not (
        is_whole
        or (lines_add_up and not may_be_unrecognised and not is_guessed and _is_one_price(lines))
    ):
        why = _("We may have missed a line, or read one twice.")
        return Check("quantity", UNCHECKED, f"{message} {why}", rows=rows)
    czk = sum(map(bill.net_amount, lines), Decimal(0)) * excess / charged if charged else None
    return differs(
        "quantity", message, czk, rows + (bill.supplied_kwh.rows if bill.supplied_kwh else ())
    )


def _is_one_price(lines: list[Charge]) -> bool:
    """Not two parts of one price, each charged on all of the gas."""
    return len({line.name for line in lines}) == 1 or len({line.quantity for line in lines}) == len(
        lines
    )
