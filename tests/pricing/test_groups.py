"""Which list shows where, and in what order."""

from datetime import date
from decimal import Decimal

import pytest

from tariffs.pricing.comparison import compare
from tariffs.pricing.filters import Filters
from tariffs.pricing.query import TypedPrices
from tests.builders import TODAY, ask, band, market, offer


def ids(rows):
    return [row.price_list.id for row in rows]


@pytest.mark.parametrize(
    ("changes", "asked", "reasons"),
    [
        ({"valid_from": TODAY, "valid_to": TODAY}, {}, ()),
        ({"valid_to": date(2026, 12, 19)}, {}, ("expired",)),
        ({"checked_on": date(2025, 12, 20)}, {}, ()),
        ({"checked_on": date(2025, 12, 19)}, {}, ("unchecked",)),
        ({}, {"area": "ppd"}, ("other_area",)),
        ({"categories": frozenset(["business"])}, {}, ("other_category",)),
        ({"open_to": "new"}, {}, ()),
        ({"open_to": "existing"}, {}, ("restricted",)),
        ({"open_to": "existing"}, {"existing": True}, ()),
        ({"open_to": "ztp"}, {}, ("restricted",)),
        ({"open_to": "ztp"}, {"ztp": True}, ()),
        ({"open_to": "ztp"}, {"ztp": True, "category": "business"}, ("restricted",)),
        ({"valid_to": date(2026, 1, 1)}, {"area": "gasd"}, ("expired", "other_area")),
    ],
)
def test_availability(catalogue, changes, asked, reasons):
    marked, unmarked = offer("A", reference=True, **changes), offer("B", **changes)
    comparison = compare(market(catalogue, marked, unmarked), ask(**asked))
    assert comparison.reasons(marked) == reasons
    assert ids(comparison.offers) == ([] if reasons else ["a", "b"])
    assert ids(comparison.reference) == (["a"] if reasons else [])


def test_a_list_that_starts_later_never_shows(catalogue):
    future = offer(valid_from=date(2026, 12, 21), reference=True)
    comparison = compare(market(catalogue, future), ask())
    assert [*comparison.offers, *comparison.reference, *comparison.unpriced] == []


def test_only_a_products_latest_list_is_a_reference(catalogue):
    def year(number):
        period = {"valid_from": date(number, 1, 1), "valid_to": date(number, 12, 31)}
        return offer(id=str(number), reference=True, **period)

    assert ids(compare(market(catalogue, year(2021), year(2020)), ask()).reference) == ["2021"]
    assert compare(market(catalogue, year(2020), year(2026)), ask()).reference[:] == []


def test_equal_totals_share_a_rank_in_alphabetical_order(catalogue):
    offers = [offer("Z"), offer("č"), offer("D"), offer("A", 1001)]
    rows = compare(market(catalogue, *offers), ask()).offers
    assert [(row.rank, row.price_list.id) for row in rows] == [
        (1, "č"),
        (1, "d"),
        (1, "z"),
        (4, "a"),
    ]


def test_unpriced_lists_are_named(catalogue):
    short, spot = offer("A", bands=(band(0, 5, 1000, 100),)), offer("B", pricing="spot")
    comparison = compare(market(catalogue, short, spot, spot_assumptions=()), ask())
    assert not comparison.offers
    assert comparison.unpriced == [(short, "no_band"), (spot, "no_spot_price")]


MIXED = [
    offer("A", 900, fixation_months=36, contract_months=36),
    offer("A", 950, id="a2", product="Two", fixation_months=12, contract_months=12),
    offer("B", 1000),
    offer("C", 1100, fixation_months=13, contract_months=13),
    offer("D", 1200, fixation_months=37),
    offer("E", 100, pricing="spot"),
]


@pytest.mark.parametrize(
    ("filters", "expected"),
    [
        (Filters(fixation=("none",)), ["b", "e"]),
        (Filters(fixation=("12",)), ["a2"]),
        (Filters(fixation=("24", "36")), ["a", "c"]),
        (Filters(fixation=("over",)), ["d"]),
        (Filters(no_commitment=True), ["b", "d", "e"]),
        (Filters(pricing="spot"), ["e"]),
        (Filters(supplier="A"), ["a", "a2"]),
        (Filters(best=True), ["a", "b", "c", "d", "e"]),
        (Filters(best=True, fixation=("12",)), ["a2"]),
    ],
)
def test_ranks_follow_the_filter(catalogue, filters, expected):
    comparison = compare(market(catalogue, *MIXED), ask(filters=filters))
    assert ids(comparison.offers) == expected
    assert [row.rank for row in comparison.offers] == list(range(1, len(expected) + 1))
    assert comparison.hidden_offers == len(MIXED) - len(expected)


def test_an_empty_result_says_which_filter_to_relax(catalogue):
    filters = Filters(supplier="A", no_commitment=True, pricing="fixed")
    comparison = compare(market(catalogue, *MIXED), ask(filters=filters))
    assert comparison.relaxations == {"no_commitment": 2, "supplier": 2}


@pytest.mark.parametrize(
    "current",
    [
        "old",
        TypedPrices(Decimal(1050), Decimal(100)),
        TypedPrices(Decimal("1270.50"), Decimal(121), with_vat=True),
    ],
)
def test_savings_and_payback(catalogue, current):
    withdrawn = offer("Old", 1050, valid_to=date(2026, 6, 30))
    query = ask(current=current, penalty=Decimal(1000))
    comparison = compare(market(catalogue, withdrawn, *MIXED), query)
    now, bills = comparison.current, [row.bill for row in comparison.offers]
    assert now.rank == 4
    # 10 MWh × the difference in price × 1.21
    assert [now.saving(bill) for bill in bills[:4]] == [1815, 1210, 605, -605]
    assert [now.payback_months(bill) for bill in bills[:4]] == [7, 10, 20, None]


def test_a_current_product_without_the_band_gives_no_savings(catalogue):
    short = offer("Old", bands=(band(0, 5, 1000, 100),))
    comparison = compare(market(catalogue, short, offer()), ask(current="old"))
    assert comparison.current.unpriced_reason == "no_band"
    assert comparison.current.saving(comparison.offers[0].bill) is None
