"""A warmer or colder year, and a band edge close by."""

from dataclasses import dataclass
from decimal import Decimal

from .advice.flags import Judge
from .basis import Basis
from .money import multiply
from .pricer import JUST_ABOVE, totals_on
from .prices import PriceList, edges_of

LESS_GAS = Decimal("0.8")
MORE_GAS = Decimal("1.2")
NEAR_EDGE = Decimal("0.05")


@dataclass(frozen=True, slots=True)
class Scenario:
    mwh: Decimal
    totals: dict[str, Decimal | None]  # by list id; None where it can't be priced
    cheapest: PriceList | None
    recommended: PriceList | None = None


@dataclass(frozen=True, slots=True)
class NearEdge:
    mwh: Decimal
    jump: Decimal | None  # Kč a year on passing the edge upwards; None: one side has no price


def scenario(
    basis: Basis, price_lists: list[PriceList], factor: Decimal, judge: Judge | None = None
) -> Scenario:
    mwh = multiply(basis.mwh, factor)
    pairs = list(zip(price_lists, totals_on(basis.at(mwh), price_lists), strict=True))
    priced = [(item, total) for item, total in pairs if total is not None]
    ranked = [item for item, _total in sorted(priced, key=lambda pair: pair[1])]
    sound = filter(judge.at(basis.at(mwh)).is_sound, ranked) if judge and ranked else iter(())
    totals = {item.id: total for item, total in pairs}
    return Scenario(mwh, totals, next(iter(ranked), None), next(sound, None))


def near_edge(basis: Basis, price_list: PriceList) -> NearEdge | None:
    edges = edges_of(basis.tariff.bands) | edges_of(price_list.bands)
    near = [edge for edge in edges if abs(basis.mwh - edge) <= edge * NEAR_EDGE]
    if not near:
        return None
    edge = min(near, key=lambda edge: abs(basis.mwh - edge))
    [below] = totals_on(basis.at(edge), [price_list])
    [above] = totals_on(basis.at(edge + JUST_ABOVE), [price_list])
    return NearEdge(edge, None if below is None or above is None else above - below)
