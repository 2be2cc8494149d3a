"""Whether the monthly advance covers the next twelve months."""

from decimal import Decimal
from typing import NamedTuple

from tariffs.pricing.consumption.sources import Advance
from tariffs.pricing.days import add_months
from tariffs.pricing.money import MONTHS, divide, to_haler

from .plan import Plan


class AdvanceCheck(NamedTuple):
    """Kč with VAT."""

    year: Decimal
    needed: Decimal
    balance: Decimal  # positive is arrears


def check_advance(plan: Plan) -> AdvanceCheck | None:
    """None without trusted current prices, or if the consumption itself came from an advance."""
    query = plan.comparison.query
    if query.my_advance is None or isinstance(query.source, Advance):
        return None
    year = plan.cost_at_known_prices(plan.day, add_months(plan.day, 12))
    if year is None:
        return None
    balance = to_haler(year - MONTHS * query.my_advance)
    return AdvanceCheck(year, to_haler(divide(year, MONTHS)), balance)
