from dataclasses import replace
from datetime import date
from decimal import Decimal
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tariffs.presentation.charts import drawn_lists, ranking_chart
from tariffs.pricing.basis import basis_for
from tariffs.pricing.comparison import compare
from tariffs.pricing.crossings import cheapest_intervals, stays_cheapest
from tariffs.pricing.filters import Filters
from tariffs.pricing.query import ChartChoice
from tariffs.pricing.what_if import LESS_GAS, MORE_GAS, NearEdge, near_edge, scenario
from tests.builders import ask, band, market, offer

# Rounding each line and the VAT can move two bills apart by this much.
ROUNDING = Decimal("0.04")


def spans(intervals):
    return [(i.from_mwh, i.to_mwh, [winner.id for winner in i.winners]) for i in intervals]


def test_a_crossing_is_solved_exactly(catalogue):
    # 1200 Kč a year more in fees against 70 Kč/MWh less: they cross at 1200/70 MWh.
    offers = [
        offer("A", 1070, 0),
        offer("B", 1000, 100),
        offer("C", 1000, 100),
        offer("D", 1100, 1),
    ]
    intervals = cheapest_intervals(basis_for(catalogue, ask()), offers)
    crossing = Decimal("17.142857")
    assert spans(intervals) == [(0, crossing, ["a"]), (crossing, 630, ["b", "c"])]
    assert stays_cheapest(intervals, offers[2], Decimal(20)).from_mwh == crossing
    assert stays_cheapest(intervals, offers[2], Decimal(10)) is None


def test_intervals_end_with_the_regulated_prices(catalogue):
    intervals = cheapest_intervals(basis_for(catalogue, ask(area="ppd")), [offer()])
    assert spans(intervals) == [(0, 63, ["a"])]


@st.composite
def bands(draw):
    edges = sorted(draw(st.sets(st.sampled_from([1.89, 5, 7.56, 15, 30, 63, 100]), max_size=4)))
    prices = st.tuples(st.integers(900, 1100), st.integers(0, 200), st.none() | st.integers(0, 50))
    pairs = pairwise([0, *edges, draw(st.sampled_from([None, 120]))])
    return tuple(band(low, high, *draw(prices)) for low, high in pairs)


@settings(max_examples=60)
@given(
    st.lists(st.tuples(bands(), st.none() | bands(), st.integers(0, 60)), min_size=1, max_size=5),
    st.booleans(),
    st.booleans(),
)
def test_crossings_agree_with_brute_force(catalogue, drawn, year_ahead, ztp):
    lists = []
    for number, (now, later, discount) in enumerate(drawn):
        lists.append(offer(f"S{number}", bands=now, ztp_discount_czk_per_mwh=Decimal(discount)))
        if later:
            lists.append(
                replace(lists[-1], id=f"l{number}", bands=later, valid_from=date(2027, 3, 1))
            )
    offers, query = market(catalogue, *lists), ask(year_ahead=year_ahead, ztp=ztp)
    comparison = compare(offers, query)
    intervals = cheapest_intervals(comparison.basis, comparison.contenders)
    hair = Decimal("0.00001")
    points = {Decimal(n) for n in range(1, 130, 7)} | {Decimal(400)}
    points |= {p for i in intervals for p in (i.from_mwh + hair, i.to_mwh - hair) if p > 0}
    for mwh in points:
        rows = compare(offers, replace(query, consumption=mwh)).offers
        holding = [interval for interval in intervals if interval.holds(mwh)]
        assert len(holding) == bool(rows)
        totals = {row.price_list.id: row.bill.total for row in rows}
        for winner in (winner for interval in holding for winner in interval.winners):
            assert totals[winner.id] - rows[0].bill.total <= ROUNDING


def test_a_fifth_less_and_more_use_their_own_bands(catalogue):
    basis, short = basis_for(catalogue, ask(15)), offer("B", 1, bands=(band(0, 15, 900, 100),))
    less, more = (scenario(basis, [offer(), short], factor) for factor in (LESS_GAS, MORE_GAS))
    # (12 × (1000 + 369.11 + 4.06) + 12 × (100 + 188.65)) × 1.21
    assert (less.totals["a"], less.cheapest) == (Decimal("24129.63"), short)
    # (18 × (1000 + 341.52 + 4.06) + 12 × (100 + 222.19)) × 1.21
    assert more.totals == {"a": Decimal("33984.93"), "b": None}


@pytest.mark.parametrize(
    ("mwh", "near"), [("14.249", False), ("14.25", True), ("15.75", True), ("15.751", False)]
)
def test_a_band_edge_within_five_per_cent(catalogue, mwh, near):
    # 15 × (341.52 − 369.11) + 12 × (222.19 − 188.65) = −11.37; VAT goes from 5052.88 to 5050.50
    expected = NearEdge(Decimal(15), Decimal("-13.75")) if near else None
    assert near_edge(basis_for(catalogue, ask(mwh)), offer()) == expected


def test_an_edge_with_no_price_beyond_it(catalogue):
    assert near_edge(basis_for(catalogue, ask(62, area="ppd")), offer()) == NearEdge(63, None)


def lines_of(comparison, panel):
    traces = ranking_chart(comparison)["spec"]["figure"]["data"]
    return [trace for trace in traces if trace["mode"] == "lines" and trace["yaxis"] == panel]


@settings(max_examples=12)
@given(
    st.decimals(0, 630, places=3),
    st.sampled_from(["household", "business"]),
    st.booleans(),
    st.booleans(),
)
def test_chart_points_equal_bills(catalogue, mwh, category, year_ahead, per_kwh):
    query = ask(mwh, category=category, year_ahead=year_ahead, chart=ChartChoice(per_kwh=per_kwh))
    comparison = compare(catalogue, query)
    drawn = drawn_lists(comparison)
    costs, gaps = lines_of(comparison, "y"), lines_of(comparison, "y2")
    assert float(mwh) in costs[0]["x"]
    for index, x in enumerate(costs[0]["x"]):
        if x is None:
            continue
        there = compare(catalogue, replace(query, consumption=Decimal(repr(x))))
        totals = {row.price_list.id: row.bill.total for row in [*there.offers, *there.reference]}
        for price_list, cost, gap in zip(drawn, costs, gaps, strict=True):
            total, first = totals.get(price_list.id), totals.get(drawn[0].id)
            assert gap["y"][index] == (float(total - first) if total and first else None)
            if not per_kwh:
                assert cost["y"][index] == (total and float(total))
            elif cost["y"][index]:
                assert cost["y"][index] == pytest.approx(float(total) / x / 1000, abs=0.0001)


def test_the_shaded_band_is_the_middle_half_of_all_offers(catalogue):
    offers = [offer(f"S{price}", price) for price in (1000, 1100, 1200, 1300, 2000)]
    asked = ask(10, filters=Filters(supplier="S1000"))
    [_cost, gap, *_lines] = ranking_chart(compare(market(catalogue, *offers), asked))["spec"][
        "figure"
    ]["data"]
    # 100 and 300 Kč/MWh above the cheapest, × 10 MWh × 1.21
    assert [y for x, y in zip(gap["x"], gap["y"], strict=True) if x == 10] == [1210, 3630]


@pytest.mark.parametrize(
    ("mwh", "whole", "end"),
    [
        ("0.5", False, 1),
        (15, False, 30),
        (15, True, 63),
        (50, False, 63),
        (100, False, 200),
        (100, True, 630),
    ],
)
def test_the_chart_opens_on_a_range_that_suits_the_consumption(catalogue, mwh, whole, end):
    comparison = compare(catalogue, ask(mwh, chart=ChartChoice(whole_range=whole)))
    assert ranking_chart(comparison)["spec"]["figure"]["layout"]["xaxis"]["range"] == [0, end]


def test_curves_jump_at_edges_and_stop_at_the_last_band(catalogue):
    short = offer(bands=(band(0, 10, 1000, 100), band(10, 20, 2000, 100)))
    [trace] = lines_of(compare(market(catalogue, short), ask(15)), "y")
    edge = trace["x"].index(10)
    assert trace["x"][edge + 1] is None
    assert trace["y"][edge + 2] - trace["y"][edge] == pytest.approx(12_100)
    assert max(x for x, y in zip(trace["x"], trace["y"], strict=True) if y) == 20
