"""The choice between the date's prices and the year ahead, made in one place."""

from decimal import Decimal
from fractions import Fraction

from .basis import Basis, CannotPrice
from .bill import Bill, Calculator
from .periods import Line, Period, total_line
from .prices import PriceList, edges_of
from .profile import FLAT_UP_TO_M3
from .year_ahead import YearAhead

Pricer = Calculator | YearAhead

# The step that leaves a band. It is too small to move a bill by itself.
JUST_ABOVE = Decimal("1e-9")


def pricer_for(basis: Basis) -> Pricer:
    return YearAhead(basis) if basis.query.year_ahead else Calculator(basis)


def bill_or_none(pricer: Pricer, price_list: PriceList) -> Bill | None:
    try:
        bill = pricer.bill(price_list)
    except CannotPrice:
        return None
    return bill if isinstance(bill, Bill) else None


def _totals(pricer: Pricer, price_lists: list[PriceList]) -> list[Decimal | None]:
    try:
        totals = pricer.totals(price_lists)
    except CannotPrice:
        return [None] * len(price_lists)
    return [total if isinstance(total, Decimal) else None for total in totals]


def totals_on(basis: Basis, price_lists: list[PriceList]) -> list[Decimal | None]:
    """Each list's total, or None wherever it can't be priced."""
    try:
        return _totals(pricer_for(basis), price_lists)
    except CannotPrice:
        return [None] * len(price_lists)


def totals_by_id(pricer: Pricer, price_lists: list[PriceList]) -> dict[str, Decimal | None]:
    ids = (item.id for item in price_lists)
    return dict(zip(ids, _totals(pricer, price_lists), strict=True))


def cost_line(pricer: Pricer, price_list: PriceList) -> Line | None:
    """The unrounded total around the pricer's consumption."""
    basis = pricer.basis
    if isinstance(pricer, YearAhead):
        periods = pricer.periods(price_list)
    else:
        day = basis.query.day
        periods = [Period(day, day, price_list, basis.tariff, basis.tax, Fraction(1), Fraction(12))]
    try:
        line = total_line(basis, periods)
    except CannotPrice:
        return None
    return line if isinstance(line, Line) else None


def jump_points(basis: Basis, price_lists: list[PriceList]) -> list[Decimal]:
    """Every consumption at which one of the lists' costs may jump."""
    edges = edges_of(basis.tariff.bands)
    for price_list in price_lists:
        edges |= edges_of(price_list.bands)
    if basis.query.year_ahead:
        ahead = YearAhead(basis)
        for price_list in price_lists:
            periods = ahead.periods(price_list)
            for period in periods[1:]:
                edges |= edges_of(period.price_list.bands) | edges_of(period.tariff.bands)
                edges.add(FLAT_UP_TO_M3 * basis.kwh_per_m3 / 1000)
    return sorted(edges)
