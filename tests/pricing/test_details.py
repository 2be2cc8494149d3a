"""Edges and side answers of the pricing, on the round prices of `round_prices.py`.

At 10 MWh, the usual offer of 1 000 Kč/MWh and 100 Kč a month costs 18 600 Kč.
"""

from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction

import pytest

from tariffs.pricing._stakes import Stake, stake_of, vat_rate_between, vat_rate_in
from tariffs.pricing.advice.leaders import leaders
from tariffs.pricing.advice.market import middle_half
from tariffs.pricing.advice.typical import typical_leads
from tariffs.pricing.basis import CannotPrice, basis_for
from tariffs.pricing.bill import Calculator
from tariffs.pricing.comparison import compare
from tariffs.pricing.crossings import Interval, stays_cheapest
from tariffs.pricing.curves import breaks, curves_for, drawable_list, fitted_end, whole_end
from tariffs.pricing.days import days_between, months_left
from tariffs.pricing.filters import Filters
from tariffs.pricing.money import plain
from tariffs.pricing.pricer import jump_points, totals_by_id
from tariffs.pricing.prices import SpotAssumption, Step, Text
from tariffs.pricing.printed import printed_totals
from tariffs.pricing.ranking import merged
from tariffs.pricing.spans import cost_between
from tariffs.pricing.spot import SpotPrice, default_spot_price, euros_in_czk
from tariffs.pricing.spot_risk import past_year_bill
from tariffs.pricing.standing import Standing, would_rank
from tariffs.pricing.steps import step_prices
from tariffs.pricing.what_if import scenario
from tariffs.pricing.year_ahead import YearAhead
from tests.builders import TODAY, ask, band, offer

from .round_prices import SINCE, TARIFF, TAX, compared, round_market, typed

D = Decimal
DAY = timedelta(1)
NEW_YEAR, A_YEAR_ON = date(2027, 1, 1), date(2027, 12, 20)
SMALL = offer("Small", bands=(band(0, 5, 1000, 100),))
FIVE = [offer(f"S{price}", price) for price in range(1000, 1500, 100)]


def basis(*lists, mwh=10, **asked):
    return basis_for(round_market(*lists), ask(mwh, **asked))


def test_a_stake_adds_vat_only_to_sums_without_it():
    stake = stake_of([D(100), D("-0.5")], [D("0.5"), D(-10)], D("0.2"))
    assert (stake, stake.balance) == ((D("120.50"), D("10.60")), D("109.90"))
    assert stake_of([], [], D(0)) == (0, 0)
    pairs = (D(5), D("5.99")), (D(5), D(6)), (D(0), D("0.5"))
    assert [Stake(*pair).cancels_out for pair in pairs] == [True, False, False]
    assert (vat_rate_between(D(300), D(64)), vat_rate_between(D(0), D(1))) == (D("0.21"), None)
    market = round_market(taxes=(TAX, replace(TAX, valid_from=NEW_YEAR, vat_percent=D(10))))
    spans = (SINCE, TODAY), (SINCE, NEW_YEAR), (SINCE - DAY, TODAY)
    assert [vat_rate_in(market, *span) for span in spans] == [D("0.2"), None, None]


@pytest.mark.parametrize(
    ("asked", "lower"),
    [  # the second of five offers: 1.2 × (14 100 + 2 400), and 360 Kč of gas tax with its VAT
        ({}, 19_800),
        ({"category": "business"}, 20_160),
        ({"category": "business", "tax_exempt": True}, 19_800),
        ({"ztp": True}, 19_700),
    ],
)
def test_the_remembered_quartiles_are_for_the_visitors_terms(asked, lower):
    market = round_market(*(replace(item, ztp_discount_czk_per_mwh=D(10)) for item in FIVE))
    for earlier in ({}, {"category": "business"}):
        middle_half(basis_for(market, ask(1, **earlier)), [D(10)], [])
    found = middle_half(basis_for(market, ask(1, **asked)), [D(10), D(1)], [D(1)] * 3)
    assert found == [(lower, lower + 2400), None]
    assert middle_half(basis(), [D(10)], [D(0), D(4), D(8), D(12)]) == [(3, 9)]


def test_leaders_follow_the_filters_the_flags_and_the_range():
    def names(sound_only, *lists, **asked):
        found = leaders(compared(*lists, **asked), sound_only=sound_only)
        return [(span.winners[0].supplier, span.to_mwh) for span in found]

    new_only = offer("B", 900, open_to="new")
    assert names(True, offer(), new_only) == [("B", 630)]
    assert names(True, offer(), new_only, current_supplier="B") == [("A", 630)]
    assert names(False, offer(), new_only, current_supplier="B") == [("B", 630)]
    assert names(False, offer(), new_only, filters=Filters(supplier="A")) == [("A", 630)]
    assert names(True, offer(checked_on=SINCE)) == [("A", 630)]
    endless = round_market(offer(), tariffs=(replace(TARIFF, bands=(band(0, None, 1),)),))
    assert leaders(compare(endless, ask(700)), sound_only=False)[0].end == 700


def test_a_winner_stays_cheapest_across_ties_but_not_across_gaps():
    a, b = offer(), offer("B")
    spans = [Interval(0, 1, (a,)), Interval(1, 2, (a, b)), Interval(2, 3, (b,))]
    spans.append(Interval(3, 4, (a, b)))
    found = [stays_cheapest(spans, a, D(mwh)) for mwh in (0, 2, 3, 4)]
    assert found == [Interval(0, 2, (a,))] * 2 + [None, Interval(3, 4, (a,))]
    third = Interval(Fraction(1, 3), Fraction(2, 3), ())
    assert (third.from_mwh, third.to_mwh) == (D("0.333333"), D("0.666667"))


def test_typical_visitors_are_those_who_can_be_priced():
    cut = replace(TARIFF, bands=(band(0, 5, 300, 100),))
    leads = typical_leads(round_market(offer(), tariffs=(cut,)), TODAY)
    assert [(query.category, lead.bill.total) for query, lead in leads.items()] == [
        ("household", 3666),  # 1.2 × (1 310 × 0.5 + 2 400)
        ("household", 9168),
        ("business", 3684),
        ("business", 9312),
    ]


def test_an_unpublished_list_is_ranked_among_the_other_products():
    market = round_market(*FIVE)
    assert would_rank(market, ask(), offer("New", 1100)) == Standing(19_800, 2, 6)
    assert would_rank(market, ask(), offer("S1000", 1250)) == Standing(21_600, 3, 5)
    assert would_rank(market, ask(), SMALL) is would_rank(market, ask(700), offer()) is None


def test_a_bill_is_itemised_and_split_into_parts():
    item = offer(bands=(band(0, None, 1000, 100, 20),), ztp_discount_czk_per_mwh=D(5))
    calculator = Calculator(basis(mwh=100, category="business"))
    assert calculator.items(item) == [
        ("supply_energy", 100, "mwh", 1000, 100_000),
        ("supply_monthly", 12, "month", 100, 1200),
        ("supply_capacity", 100, "m3", 20, 2000),
        ("distribution_energy", 100, "mwh", 200, 20_000),
        ("distribution_monthly", 12, "month", None, 0),
        ("distribution_capacity", 100, "m3", 50, 5000),
        ("market_operator", 100, "mwh", 10, 1000),
        ("gas_tax", 100, "mwh", 30, 3000),
    ]
    assert calculator.items(SMALL) == []
    bill = calculator.bill(item)
    parts = {"gas": 100_000, "supplier_fees": 3200, "regulated": 26_000, "taxes": 29_440}
    assert (bill.parts, bill.monthly) == (parts, 13_220)
    assert Calculator(basis(ztp=True)).bill(item).parts["gas"] == 9950
    assert totals_by_id(calculator, [item, SMALL]) == {"a": 158_640, "small": None}


def test_a_comparison_counts_what_the_filters_hide():
    old = offer("Old", reference=True, valid_to=SINCE)
    twin = offer("B", 1100, id="twin", product="Twin")
    lists = offer("B", 900, caveats=("x",)), twin, offer("C", 1200), old, SMALL
    found = compared(*lists, filters=Filters(supplier="B", best=True))
    assert (found.hidden_offers, found.hidden_reference, found.unpriced) == (2, 1, [])
    assert (found.contenders, found.ranked_lists) == ([lists[0], twin], [lists[0]])
    assert (found.advice.best.price_list, found.median_total) == (twin, 19_800)
    assert found.advice.kinds_of(twin) == ["best", "no_commitment"]
    assert [row.price_list for row in found.advice.rows] == [twin]
    assert found.advice.best.above(found.cheapest) == 2400
    found = compared(offer("Z"), offer("C", 1200), old)
    assert [item.supplier for item in found.ranked_lists] == ["Z", "C", "Old"]
    both = merged(found.offers, found.reference).narrowed(Filters(best=True))
    assert [(row.rank, row.price_list.supplier) for row in both] == [(1, "Old"), (1, "Z"), (3, "C")]
    assert compared().cheapest is None


def test_a_saving_is_promised_only_to_those_who_may_sign():
    cheap, theirs = offer("B", 900), offer("A", 900, id="x", product="X", open_to="new")
    found = compared(offer(), cheap, theirs, current="a", penalty=D(101))
    bill = found.pricer.bill(cheap)
    assert (found.saving(cheap, bill), found.payback_months(cheap, bill)) == (1200, 2)
    assert (found.saving(theirs, bill), found.payback_months(theirs, bill)) == (None, None)
    assert found.current.payback_months(found.current.bill) is None
    for doubtful in ({}, {"current": typed(1)}, {"current": "a", "spot": D(1)}):
        assert compared(offer(), **doubtful).saving(cheap, bill) is None
    assert not compared(offer(), current="a", mwh=151).promises_savings


def test_a_current_product_moves_on_to_its_new_list_unless_it_is_fixed():
    newer = offer(price=1100, id="newer", valid_from=TODAY)
    elsewhere = replace(newer, id="ppd", areas=frozenset(["ppd"]))
    assert compared(elsewhere, newer, offer(), current="a").current.price_list == newer
    assert compared(newer, offer(fixation_months=12), current="a").current.bill.total == 18_600
    assert compared(newer, current="newer").current.typed is False
    with pytest.raises(CannotPrice, match=r"^unknown_current$"):
        compared(newer, current="newer", day=TODAY - DAY)
    blank = {"supplier": "", "product": "", "categories": {"household"}, "checked_on": TODAY}
    current = compared(current=typed(1000)).current
    assert current.price_list == offer("", valid_from=TODAY, **blank)


def test_the_catalogues_look_ups():
    late, ended = offer("Á", id="z", valid_from=NEW_YEAR), offer("b", valid_to=TODAY)
    market = round_market(ended, late, offer("b", id="c", valid_from=TODAY))
    assert market.suppliers == {"Á": NEW_YEAR, "b": SINCE}
    assert (market.suppliers_on(TODAY), market.suppliers_on(NEW_YEAR)) == (["b"], ["Á", "b"])
    assert [item.id for item in market.in_force(TODAY)] == ["b", "c"]
    assert [item.id for item in market.in_force(NEW_YEAR)] == ["z", "c"]
    assert [item.id for item in market.versions(ended, "gasnet", "business")] == ["b", "c"]
    assert market.versions(offer("Q"), "gasnet", "business") == []
    assert (market.knows("z"), market.knows("y")) == (True, False)
    assert basis().area.name == "GasNet"
    ending = round_market(tariffs=(replace(TARIFF, valid_to=TODAY),))
    outdated = [basis_for(ending, ask(day=day)).regulated_outdated for day in (TODAY, NEW_YEAR)]
    assert (outdated, basis().regulated_outdated) == ([False, True], False)


def test_a_list_on_a_later_day():
    steps = Step(TODAY, (band(0, None, 900),)), Step(NEW_YEAR, (band(0, 5, 800),))
    stepped = offer(steps=steps, fixed_until=A_YEAR_ON)
    assert stepped.since(TODAY) == replace(
        stepped, valid_from=TODAY, bands=steps[0].bands, steps=steps[1:]
    )
    assert step_prices(basis(), stepped) == [
        (SINCE, TODAY - DAY, stepped.bands[0]),
        (TODAY, NEW_YEAR - DAY, steps[0].bands[0]),
        (NEW_YEAR, A_YEAR_ON, None),
    ]
    assert step_prices(basis(), offer()) == []
    noted = offer(note=Text("x"), note_above_mwh=D(5))
    assert [noted.note_at(D(5)).en, noted.note_at(D(6)).en] == ["", "x"]
    assert offer(note=Text("x")).note_at(D(0)).en == "x"
    ends = SINCE, TODAY, date(2027, 1, 18), date(2027, 1, 19)
    assert [months_left(TODAY, end) for end in ends] == [(0, 0), (0, 1), (0, 1), (1, 1)]
    assert [str(plain(D(text))) for text in ("1E+3", "1.50")] == ["1000", "1.5"]


def test_printed_totals_have_a_row_wherever_a_price_changes():
    item = offer(bands=(band(0, 5, 1000), band(5, None, 900, 10, 20)))
    tariff = replace(TARIFF, bands=(TARIFF.bands[0], band(63, None, 200, None, 50)))
    rows = printed_totals(item, tariff, TAX, with_gas_tax=True)
    assert [(row.net, row.with_vat) for row in rows] == [
        (band(0, 5, 1340, 100), band(0, 5, 1608, 120)),
        (band(5, 63, 1240, 110, 20), band(5, 63, 1488, 132, 24)),
        (band(63, None, 1140, 10, 70), band(63, None, 1368, 12, 84)),
    ]
    endless = replace(TARIFF, bands=(band(0, None, 1),))
    [row] = printed_totals(offer(), endless, TAX, with_gas_tax=False)
    assert row.net == band(0, None, 1011, 100)


def test_the_spot_price_says_where_it_is_from():
    assumed = round_market(spot_assumptions=(SpotAssumption(SINCE, D(800), Text("why")),))
    price = default_spot_price(assumed, TODAY)
    assert price == SpotPrice(800, "assumption", SINCE, Text("why"))
    assert [price.is_stale(SINCE + DAY * days) for days in (30, 31)] == [False, True]
    visitors = SpotPrice(700, "visitor", TODAY)
    assert basis(spot=D(700)).spot == basis().with_spot(D(700)).spot == visitors
    days = days_between(date(2025, 12, 27), TODAY)
    margin = offer(price=100, pricing="spot")
    rates = {
        "index_eur_per_mwh": dict.fromkeys(days, D(36)),
        "czk_per_eur": dict.fromkeys(days, 25),
    }
    market = round_market(margin, **rates)
    assert default_spot_price(market, TODAY) == SpotPrice(900, "index", TODAY - DAY)
    assert (euros_in_czk(market, D(2), TODAY), euros_in_czk(market, D(2), NEW_YEAR)) == (50, None)
    past, bill = past_year_bill(compare(market, ask()), margin)
    assert (past.first_day, past.last_day) == (date(2025, 12, 20), TODAY - DAY)
    assert (past.days, past.days_stored, past.profile, bill.total) == (365, 358, "flat", 18_600)


@pytest.mark.parametrize(
    ("mwh", "fitted", "whole", "drawn"),
    [(5, 10, 63, 63), (30, 63, 630, 63), (63, 63, 630, 63), (70, 200, 630, 210), (700,) * 4],
)
def test_the_charts_ranges(mwh, fitted, whole, drawn):
    at = basis(mwh=mwh)
    assert (fitted_end(at), whole_end(at)) == (fitted, whole)
    assert curves_for(at, [offer()], bends=False).points[-1] == drawn


def test_curves_have_their_points_differences_and_prices_per_kwh():
    found = curves_for(basis(mwh=7), [offer(price=900), SMALL], D(10), bends=False)
    assert (found.points, breaks(found)) == ([0, 5, D("5.000000001"), 7, 10], {2})
    assert found.curves[1].differences == [0, 600, None, None, None]
    assert found.curves[0].czk_per_kwh == [None, *map(D, ("2.028", "2.028", "1.8634", "1.74"))]
    bent = curves_for(basis(mwh="0.5"), [offer()], D("0.6"))
    assert bent.points == [0, *map(D, ("0.25", "0.4", "0.5", "0.6"))]
    assert bent.curves[0].czk_per_kwh[1] == D("13.092")
    assert curves_for(basis(mwh=1), [SMALL], D(5)).edges == [5]
    found = compared(offer(), mwh=100, current=typed(1000))
    assert drawable_list(found.basis, found.current).bands == (band(63, 630, 1000, 100),)
    assert drawable_list(found.basis, compared(offer(), current="a").current) == offer()


def test_a_scenario_names_its_cheapest_and_its_sound_offer():
    lists = [offer("C", 1200), offer("B", 900, caveats=("x",)), offer(), SMALL]
    found = compared(*lists)
    doubled = scenario(found.basis, lists, D(2), found.judge)
    assert (doubled.mwh, doubled.cheapest, doubled.recommended) == (20, lists[1], lists[2])
    assert scenario(found.basis, lists, D(100), found.judge).cheapest is None
    assert scenario(found.basis, lists, D(2)).recommended is None


def test_the_year_ahead_says_where_known_prices_end():
    def ahead(*lists, tariffs=(TARIFF,)):
        return YearAhead(basis_for(round_market(*lists, tariffs=tariffs), ask()))

    ending = replace(TARIFF, valid_to=NEW_YEAR - DAY)
    following = replace(TARIFF, valid_from=NEW_YEAR, valid_to=A_YEAR_ON - DAY)
    assert ahead(tariffs=(ending,)).regulated_end == NEW_YEAR - DAY
    assert ahead(tariffs=(ending, following)).regulated_end is ahead().regulated_end is None
    short, later = offer(valid_to=TODAY), offer(id="later", valid_from=NEW_YEAR)
    assert ahead().ends_unannounced(short)
    for covered in (offer(), offer(valid_to=A_YEAR_ON - DAY), replace(short, fixation_months=12)):
        assert not ahead().ends_unannounced(covered)
    assert not ahead(later).ends_unannounced(short)
    assert ahead(later).price_changes(short) == []
    stepped = offer(steps=(Step(date(2027, 2, 1), SMALL.bands),))
    assert ahead(replace(later, bands=SMALL.bands)).price_changes(stepped) == [
        NEW_YEAR,
        date(2027, 2, 1),
    ]
    assert ahead(replace(later, known_from=TODAY)).announced(short) != []
    assert ahead(replace(later, known_from=NEW_YEAR)).announced(short) == []
    assert ahead(replace(later, valid_from=A_YEAR_ON)).later_lists(short) == []
    assert [period.percent for period in ahead(later).periods(short)] == [D("3.29"), D("96.71")]
    assert (ahead().profile.kind, len(ahead().profile.weights)) == ("flat", 365)


def test_costs_may_jump_at_a_later_lists_edges_and_where_the_profile_changes():
    later = offer(id="later", valid_from=NEW_YEAR, bands=SMALL.bands)
    assert jump_points(basis(later), [offer()]) == [63, 630]
    assert jump_points(basis(later, year_ahead=True), [offer()]) == [5, 9, 63, 630]


def test_a_run_of_days_costs_its_share_of_the_year():
    schedule = [(date.min, offer())]
    # January: 1.2 × (1 310 × 3.1 + 200)
    assert cost_between(basis(mwh="36.5"), schedule, NEW_YEAR, date(2027, 2, 1)) == D("5113.20")
    assert cost_between(basis(), schedule, TODAY, TODAY) == 0
    assert cost_between(basis(mwh=700), schedule, TODAY, NEW_YEAR) is None
