"""The lines that one total covers: those of one site, or of all sites together."""

from dataclasses import dataclass
from functools import cached_property

from . import totals
from ._bill import Bill
from ._checks.money import Settled, balance
from ._fields import fields_in
from ._payments import payments_in
from ._reconcile import added_up
from .charges import Charge
from .readings import OK, Read, Total
from .rows import TextRow


def _beside(rows: list[TextRow], charges: list[Charge]) -> list[TextRow]:
    """A line with a column for its VAT is no total, and a discount is no payment."""
    lines = {charge.row for charge in charges}
    return [row for row in rows if row not in lines]


def totals_beside(rows: list[TextRow], charges: list[Charge]) -> list[Read[Total]]:
    others = _beside(rows, charges)
    return totals._printed(others, fields_in(others))


@dataclass(frozen=True)
class Account:
    rows: list[TextRow]
    charges: list[Charge]
    total: Read[Total] | None

    @classmethod
    def of(cls, rows: list[TextRow], charges: list[Charge]) -> "Account":
        return cls(rows, charges, totals._chosen(totals_beside(rows, charges), added_up(charges)))

    @cached_property
    def settled(self) -> Settled:
        rows = _beside(self.rows, self.charges)
        gross = self.total.value.gross if self.total else None
        return balance(gross, payments_in(rows, fields_in(rows)))


def account_of(bill: Bill, whole: Account) -> tuple[Account, Settled]:
    """A site with a total of its own may still share its advances with the others."""
    if len(bill.charges) == len(whole.charges):
        return whole, whole.settled
    single = Account.of(bill.rows, bill.charges)
    is_shared = (
        whole.total
        and abs(whole.total.value.net - added_up(whole.charges))
        < min(added_up(bill.charges), added_up(whole.charges) - added_up(bill.charges)) / 2
    )
    if single.total is None or (
        is_shared and whole.total and single.total.value == whole.total.value
    ):
        return (whole, whole.settled) if is_shared else (single, single.settled)
    is_settled_together = is_shared and single.settled.check.result != OK
    return single, whole.settled if is_settled_together else single.settled
