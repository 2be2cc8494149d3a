"""How much a spot offer's cost depends on the market."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from .bill import Bill, Calculator
from .comparison import Comparison
from .money import rounded
from .pricer import bill_or_none, cost_line, pricer_for, totals_on
from .prices import PriceList
from .ranking import RankedOffer, price_all
from .spot import PastYear


@dataclass(frozen=True, slots=True)
class SpotRisk:
    price_list: PriceList
    at_half: Decimal
    at_assumed: Decimal
    at_double: Decimal
    rival: RankedOffer | None  # the cheapest offer with a stated price
    tie_czk_per_mwh: Decimal | None  # None: no spot price, not even zero, makes them equal


def spot_risks(comparison: Comparison, price_lists: list[PriceList]) -> list[SpotRisk]:
    """One entry for each spot list that can be priced."""
    basis = comparison.basis
    spot_lists = [item for item in price_lists if item.is_spot]
    if basis.spot is None or not spot_lists:
        return []
    assumed = basis.spot.czk_per_mwh
    rival = _cheapest_fixed(comparison)
    columns = [
        totals_on(basis.with_spot(price), spot_lists)
        for price in (assumed / 2, assumed, assumed * 2)
    ]
    return [
        SpotRisk(item, half, same, double, rival, _tie(comparison, item, rival))
        for item, half, same, double in zip(spot_lists, *columns, strict=True)
        if half is not None and same is not None and double is not None
    ]


def _cheapest_fixed(comparison: Comparison) -> RankedOffer | None:
    """The first fixed offer shown or, when the filters hide them all, the first there is."""
    for place, item in enumerate(comparison.offers.price_lists):
        if not item.is_spot:
            return comparison.offers[place]
    fixed = [item for item in comparison.available if not item.is_spot]
    priced, _ = price_all(comparison.pricer, fixed)
    return priced[0] if priced else None


def _tie(
    comparison: Comparison, price_list: PriceList, rival: RankedOffer | None
) -> Decimal | None:
    basis = comparison.basis
    free = cost_line(pricer_for(basis.with_spot(Decimal(0))), price_list)
    one_crown = cost_line(pricer_for(basis.with_spot(Decimal(1))), price_list)
    if rival is None or free is None or one_crown is None or not basis.mwh:
        return None
    mwh = Fraction(basis.mwh)
    tie = (Fraction(rival.bill.total) - free.at(mwh)) / (one_crown.at(mwh) - free.at(mwh))
    return rounded(tie) if tie >= 0 else None


def past_year_bill(comparison: Comparison, price_list: PriceList) -> tuple[PastYear, Bill | None]:
    """The list's bill with the spot price that the last twelve months really had."""
    basis, past = comparison.basis, comparison.past_year
    if past.czk_per_mwh is None:
        return past, None
    return past, bill_or_none(Calculator(basis.with_spot(past.czk_per_mwh)), price_list)
