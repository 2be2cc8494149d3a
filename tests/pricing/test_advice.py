from dataclasses import replace
from datetime import date, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tariffs.pricing.advice.flags import guarantee
from tariffs.pricing.comparison import compare
from tariffs.pricing.filters import Filters
from tests.builders import TODAY, ask, band, market, offer

NEW_YEAR = date(2027, 1, 1)


def days_ago(days):
    return TODAY - timedelta(days=days)


def with_later_list(now, price):
    later = replace(
        now, id=f"{now.id}-later", valid_from=NEW_YEAR, bands=(band(0, None, price, 100),)
    )
    return [replace(now, valid_to=date(2026, 12, 31)), later]


def test_the_shipped_recommendations(catalogue):
    recommended = compare(catalogue, ask(15)).advice.recommended
    assert {
        kind: (row.price_list.product, str(row.bill.total)) for kind, row in recommended.items()
    } == {
        "best": ("NaPevno 3R", "29604.28"),
        "one_year": ("Plyn Online na 1 rok", "31572.47"),
        "no_commitment": ("Plyn standard", "32689.78"),
    }


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"fixation_months": 1}, "fixed"),
        ({}, "changeable"),
        ({"pricing": "spot", "fixation_months": 12}, "spot"),
    ],
)
def test_guarantee(changes, code):
    assert guarantee(offer(**changes)) == code


@pytest.mark.parametrize(
    ("lists", "asked", "flags"),
    [
        ([offer(fixation_months=12, contract_months=12)], {}, ()),
        ([offer(fixation_months=12, contract_months=13)], {}, ("commitment_beyond_fixation",)),
        (with_later_list(offer(), 1001), {}, ("price_rises",)),
        (with_later_list(offer(), 1001), {"year_ahead": True}, ("price_rises",)),
        (with_later_list(offer(fixation_months=11), 1100), {}, ("price_rises",)),
        (with_later_list(offer(fixation_months=12), 1100), {}, ()),
        (with_later_list(offer(), 1000), {}, ()),
        (with_later_list(offer(), 900), {}, ()),
        ([offer(checked_on=days_ago(60))], {}, ()),
        ([offer(checked_on=days_ago(61))], {}, ("stale",)),
        ([offer(pricing="spot")], {}, ("interval_meter",)),
        ([offer(pricing="spot")], {"category": "business"}, ()),
        ([offer(open_to="new")], {}, ()),
        ([offer(open_to="new")], {"current_supplier": "B"}, ()),
        ([offer(open_to="new")], {"current_supplier": "A"}, ("not_for_you",)),
        (
            [offer(open_to="new"), offer(id="mine", product="Old")],
            {"current": "mine"},
            ("not_for_you",),
        ),
        ([offer(open_to="existing")], {"current_supplier": "A", "existing": True}, ()),
        (
            [offer(open_to="existing")],
            {"current_supplier": "B", "existing": True},
            ("not_for_you",),
        ),
    ],
)
def test_flags(catalogue, lists, asked, flags):
    assert compare(market(catalogue, *lists), ask(**asked)).judge.flags(lists[0]) == flags


def test_dearer_distribution_is_not_the_suppliers_rise(catalogue):
    tariff = catalogue.tariffs_of("gasnet")[-1]
    dearer = replace(tariff, valid_from=NEW_YEAR, valid_to=None, bands=(band(0, None, 900, 500),))
    lists = with_later_list(offer(), 999)
    comparison = compare(market(catalogue, *lists, tariffs=(tariff, dearer)), ask())
    assert comparison.judge.flags(lists[0]) == ()


@pytest.mark.parametrize(("fresh", "best", "warned"), [(2, "fresh0", False), (1, "old", True)])
def test_age_counts_only_while_most_offers_are_fresh(catalogue, fresh, best, warned):
    lists = [
        offer("Old", 900, checked_on=days_ago(100)),
        *(offer(f"Fresh{n}") for n in range(fresh)),
    ]
    comparison = compare(market(catalogue, *lists), ask())
    assert comparison.advice.best.price_list.id == best
    assert comparison.stale_since == (days_ago(100) if warned else None)


@pytest.mark.parametrize(("price", "stay"), [(1000, True), (1001, False)])
def test_stay_when_the_current_product_is_as_cheap(catalogue, price, stay):
    mine = offer("Mine", price, open_to="existing")
    doubtful = offer("Doubtful", 500, caveats=("maybe_withdrawn",))
    assert (
        compare(market(catalogue, offer(), doubtful, mine), ask(current="mine")).should_stay is stay
    )


terms = st.fixed_dictionaries(
    {
        "price": st.sampled_from([900, 1000, 1100, 1200, 1500]),
        "fixation_months": st.sampled_from([0, 6, 12, 24]),
        "contract_months": st.sampled_from([None, None, 12, 24]),
        "pricing": st.sampled_from(["fixed"] * 5 + ["spot"]),
        "caveats": st.sampled_from([(), (), (), ("later_start",)]),
        "checked_on": st.sampled_from([0, 0, 60, 61]).map(days_ago),
        "open_to": st.sampled_from(["all", "all", "new", "existing"]),
    }
)


@settings(max_examples=300)
@given(
    st.lists(st.tuples(terms, st.sampled_from([0, 0, -50, 50])), max_size=9),
    st.sampled_from(["", "S0", "S1"]),
    st.builds(Filters, st.sampled_from([(), ("12", "24")]), st.booleans()),
    st.booleans(),
)
def test_a_recommendation_is_always_sound_and_the_cheapest_such(
    catalogue, drawn, mine, filters, ahead
):
    lists, change_of = [], {}
    for number, (own, change) in enumerate(drawn):
        item = offer(f"S{number % 3}", id=f"p{number}", product=f"P{number}", **own)
        lists += with_later_list(item, own["price"] + change) if change else [item]
        change_of[item.id] = change
    query = ask(existing=True, current_supplier=mine, filters=filters, year_ahead=ahead)
    comparison = compare(market(catalogue, *lists), query)
    rows = list(comparison.offers)
    fresh = [row for row in rows if row.price_list.checked_on >= days_ago(60)]

    def is_sound(row):
        item = row.price_list
        return not (
            item.caveats
            or item.pricing == "spot"
            or (item.contract_months or 0) > item.fixation_months
            or (change_of[item.id] > 0 and item.fixation_months < 12)
            or (row not in fresh and len(fresh) > len(rows) / 2)
            or (item.supplier == mine and item.open_to == "new")
            or (mine and item.supplier != mine and item.open_to == "existing")
        )

    sound = list(filter(is_sound, rows))
    candidates = {
        "best": sound,
        "one_year": [
            row
            for row in sound
            if row.price_list.fixation_months >= 12 and row.price_list.contract_months in (None, 12)
        ],
        "no_commitment": [row for row in sound if row.price_list.contract_months is None],
    }
    for kind, suitable in candidates.items():
        cheapest = min(suitable, key=lambda row: row.bill.total, default=None)
        assert comparison.advice.recommended[kind] == cheapest
