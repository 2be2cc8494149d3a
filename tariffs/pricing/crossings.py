"""Who is cheapest at which consumption, solved from the straight lines inside each band."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from operator import le

from .advice.flags import Judge
from .basis import SMALL_BUSINESS_MAX_MWH, Basis, CannotPrice
from .bill import supply_band
from .money import rounded
from .periods import Line
from .pricer import Pricer, cost_line, jump_points, pricer_for
from .prices import Band, PriceList
from .year_ahead import YearAhead

_MWH_PLACES = 6


@dataclass(frozen=True, slots=True)
class Interval:
    """Above `start`, up to and including `end`. Several winners cost exactly the same."""

    start: Fraction
    end: Fraction
    winners: tuple[PriceList, ...]

    @property
    def from_mwh(self) -> Decimal:
        return rounded(self.start, _MWH_PLACES)

    @property
    def to_mwh(self) -> Decimal:
        return rounded(self.end, _MWH_PLACES)

    def holds(self, mwh: Decimal) -> bool:
        return self.start < Fraction(mwh) <= self.end or mwh == self.start == 0


def cheapest_intervals(
    basis: Basis, price_lists: list[PriceList], judge: Judge | None = None
) -> list[Interval]:
    """From 0 to 630 MWh, or to the consumption if larger. Unpriceable ranges are left out.

    With a `judge`, only lists that are sound in a band compete in it.
    """
    end = max(SMALL_BUSINESS_MAX_MWH, basis.mwh)
    edges = [edge for edge in jump_points(basis, price_lists) if edge < end]
    intervals: list[Interval] = []
    for low, high in pairwise([Decimal(0), *edges, end]):
        try:
            inside = basis.at(high)
            rivals = list(filter(judge.at(inside).is_sound, price_lists)) if judge else price_lists
            lines = _lines(pricer_for(inside), rivals)
        except CannotPrice:
            continue
        for piece in _lower_envelope(lines, Fraction(low), Fraction(high)):
            last = intervals[-1] if intervals else None
            if last and last.end == piece.start and last.winners == piece.winners:
                intervals[-1] = replace(last, end=piece.end)
            else:
                intervals.append(piece)
    return intervals


def stays_cheapest(intervals: list[Interval], winner: PriceList, mwh: Decimal) -> Interval | None:
    """The unbroken range around `mwh` in which nothing is cheaper than `winner`."""
    spans: list[Interval] = []
    for interval in intervals:
        if winner not in interval.winners:
            continue
        if spans and spans[-1].end == interval.start:
            spans[-1] = replace(spans[-1], end=interval.end)
        else:
            spans.append(replace(interval, winners=(winner,)))
    return next((span for span in spans if span.holds(mwh)), None)


def _lines(pricer: Pricer, price_lists: list[PriceList]) -> dict[Line, list[PriceList]]:
    hopeful = {item.id for item in _hopeful(pricer, price_lists)}
    lines = defaultdict(list)
    for price_list in price_lists:
        if price_list.id in hopeful and (line := cost_line(pricer, price_list)):
            lines[line].append(price_list)
    return lines


def _hopeful(pricer: Pricer, price_lists: list[PriceList]) -> Iterator[PriceList]:
    """Drops lists that another beats on every unit price, to spare the slow exact fractions."""
    by_prices = defaultdict(list)
    has_ztp_card = pricer.basis.query.has_ztp_card
    for price_list in price_lists:
        if isinstance(pricer, YearAhead) and pricer.price_changes(price_list):
            yield price_list
        elif isinstance(band := supply_band(pricer.basis, price_list), Band):
            discount = price_list.ztp_discount_czk_per_mwh if has_ztp_card else None
            fees = (band.czk_per_month or 0, band.czk_per_m3_capacity or 0, -(discount or 0))
            by_prices[band.czk_per_mwh, *fees].append(price_list)
    unbeaten: list[tuple[Decimal | int, ...]] = []
    for prices in sorted(by_prices):
        if not any(all(map(le, best, prices)) for best in reversed(unbeaten)):
            unbeaten.append(prices)
            yield from by_prices[prices]


def _lower_envelope(
    lines: dict[Line, list[PriceList]], start: Fraction, end: Fraction
) -> Iterator[Interval]:
    while lines and start < end:
        _, _, best = min((line.at(start), line.per_mwh, line) for line in lines)
        crossings = [
            (line.fixed - best.fixed) / (best.per_mwh - line.per_mwh)
            for line in lines
            if line.per_mwh < best.per_mwh
        ]
        until = min([end, *crossings])
        yield Interval(start, until, tuple(lines[best]))
        start = until
