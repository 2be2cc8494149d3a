"""The periods and the percentage that the law sets, by date. Add an entry when it changes."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from tariffs.pricing.catalogue import latest_started
from tariffs.pricing.prices import HOUSEHOLD
from tariffs.pricing.query import Query


class Rule(NamedTuple):
    figure: int
    section: str  # of the Energy Act, 458/2000, unless its comment says otherwise
    for_sole_traders: bool = False
    for_companies: bool = False

    def protects(self, query: Query) -> bool:
        if query.category == HOUSEHOLD or self.for_companies:
            return True
        return query.sole_trader and self.for_sole_traders


@dataclass(frozen=True, slots=True)
class Law:
    """A later entry states every rule that differs from these defaults."""

    valid_from: date
    notice_months: Rule
    spot_notice_months: Rule
    days_before_end: Rule
    renewal_months: Rule
    renewal_warning_days: Rule
    days_before_rise: Rule
    penalty_percent: Rule
    withdrawal_days: Rule
    supply_days_to_leave: Rule
    filing_working_days: Rule  # decree 349/2015
    letter_working_days: Rule = Rule(3, "573")  # Civil Code
    # The day of the month after the notice arrives on which the contract ends:
    just_signed_end_day: Rule = Rule(15, "11b(1)")
    moving_end_day: Rule = Rule(15, "11e", for_sole_traders=True)
    rise_warning_days: Rule = Rule(30, "11a(4)–(5)", for_sole_traders=True)
    hedged_percent: Rule = Rule(70, "11a(11)", for_sole_traders=True)
    # A term with no fixed price, signed on this day or later, may carry no penalty.
    penalty_ban_from: date = date(2025, 8, 1)
    penalty_ban_section: str = "11cc(1)"
    penalty_statement_section: str = "11cc(6)"
    advance_section: str = "11"
    last_resort_section: str = "12d"

    @property
    def penalty_share(self) -> Decimal:
        return Decimal(self.penalty_percent.figure) / 100


LAWS = (
    Law(
        valid_from=date(2026, 5, 1),
        notice_months=Rule(3, "11c(4)", for_sole_traders=True, for_companies=True),
        spot_notice_months=Rule(1, "11ca(2)"),
        days_before_end=Rule(20, "11c(1)"),
        renewal_months=Rule(36, "11d"),
        renewal_warning_days=Rule(30, "11c(2)–(3)"),
        days_before_rise=Rule(10, "11a(6)–(7)", for_sole_traders=True),
        penalty_percent=Rule(40, "11cc(2)", for_sole_traders=True),
        withdrawal_days=Rule(14, "11b(2)"),
        supply_days_to_leave=Rule(15, "11b(1), 11o"),
        filing_working_days=Rule(10, "110"),
    ),
)


def law_on(day: date) -> Law:
    """The earliest one that we know stands in before its date. Pages name it."""
    return latest_started(LAWS, day) or LAWS[0]
