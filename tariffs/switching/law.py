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

    def protects(self, query: Query) -> bool:
        return query.category == HOUSEHOLD or (query.sole_trader and self.for_sole_traders)


@dataclass(frozen=True, slots=True)
class Law:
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

    @property
    def penalty_share(self) -> Decimal:
        return Decimal(self.penalty_percent.figure) / 100


LAWS = (
    Law(
        valid_from=date(2026, 5, 1),
        notice_months=Rule(3, "11c(4)", for_sole_traders=True),
        spot_notice_months=Rule(1, "11ca"),
        days_before_end=Rule(20, "11c(1)–(3)"),
        renewal_months=Rule(36, "11d"),
        renewal_warning_days=Rule(30, "11c(1)–(3)"),
        days_before_rise=Rule(10, "11a(4)–(7)", for_sole_traders=True),
        penalty_percent=Rule(40, "11cc", for_sole_traders=True),
        withdrawal_days=Rule(14, "11b"),
        supply_days_to_leave=Rule(15, "11b"),
        filing_working_days=Rule(10, "110"),
    ),
)


def law_on(day: date) -> Law:
    """The earliest one that we know stands in before its date. Pages name it."""
    return latest_started(LAWS, day) or LAWS[0]
