"""Stepped prices, fixations that end on a day, and bonuses."""

from datetime import date
from decimal import Decimal

import pytest

from tariffs.pricing.comparison import compare
from tariffs.pricing.prices import Step, Text
from tariffs.pricing.steps import term_average
from tests.builders import ask, band, market, offer

NEW_YEAR, JULY = date(2027, 1, 1), date(2027, 7, 1)


def stepped(*prices, days=(JULY, date(2028, 1, 1)), **changes):
    steps = tuple(Step(day, (band(0, None, p, 100),)) for day, p in zip(days, prices, strict=False))
    return offer(steps=steps, **{"fixation_months": 24, "contract_months": 24} | changes)


def only_row(catalogue, item, **asked):
    comparison = compare(market(catalogue, item), ask(**asked))
    return comparison, comparison.offers[0]


@pytest.mark.parametrize(("day", "energy"), [(date(2027, 6, 30), 10_000), (JULY, 12_000)])
def test_the_dates_cost_uses_the_step_in_force(catalogue, day, energy):
    assert only_row(catalogue, stepped(1200), day=day)[1].bill.supply_energy == energy


def test_the_next_twelve_months_use_every_step_even_under_a_fixation(catalogue):
    _comparison, row = only_row(catalogue, stepped(1200, 5000), day=NEW_YEAR, year_ahead=True)
    # January to June take 55.64 % of the gas.
    assert row.bill.supply_energy == 10 * (Decimal("0.5564") * 1000 + Decimal("0.4436") * 1200)


def test_the_average_over_the_term(catalogue):
    comparison, row = only_row(catalogue, stepped(1200, 800), day=NEW_YEAR)
    # (0.5564 × 1000 + 0.4436 × 1200 + 800) / 2
    assert term_average(comparison.basis, row.price_list) == (
        date(2028, 12, 31),
        Decimal("944.36"),
        100,
    )


@pytest.mark.parametrize(
    ("prices", "rises"), [((1001,), True), ((900,), False), ((900, 5000), False)]
)
def test_only_a_higher_step_inside_twelve_months_is_a_rise(catalogue, prices, rises):
    comparison, row = only_row(catalogue, stepped(*prices), day=NEW_YEAR)
    assert ("price_rises" in comparison.judge.flags(row.price_list)) is rises


@pytest.mark.parametrize(
    ("day", "fixed", "bound", "one_year"),
    [
        (date(2026, 12, 20), 12, 13, False),
        (NEW_YEAR, 12, 12, True),
        (date(2027, 1, 2), 11, 12, False),
        (date(2027, 11, 30), 1, 2, False),
    ],
)
def test_a_fixation_that_ends_on_a_day_shortens(catalogue, day, fixed, bound, one_year):
    end = date(2027, 12, 31)
    comparison, row = only_row(
        catalogue, offer(fixed_until=end, contract_until=end, checked_on=day), day=day
    )
    assert (row.price_list.fixation_months, row.price_list.contract_months) == (fixed, bound)
    assert comparison.judge.flags(row.price_list) == ()
    assert bool(comparison.advice.recommended["one_year"]) is one_year


def test_a_later_list_takes_over_the_day_after_the_fixation(catalogue):
    now = offer(fixed_until=date(2027, 6, 30), contract_months=12, valid_to=date(2027, 1, 31))
    later = offer(price=1200, id="later", valid_from=date(2027, 2, 1))
    comparison = compare(market(catalogue, now, later), ask(day=NEW_YEAR, year_ahead=True))
    assert comparison.offers[0].bill.supply_energy == Decimal("10887.20")
    assert comparison.judge.flags(comparison.offers[0].price_list) == (
        "commitment_beyond_fixation",
        "price_rises",
    )


def test_a_bonus_never_moves_a_rank(catalogue):
    generous = offer("B", 1001, bonus_czk=Decimal(5000), bonus_condition=Text("Stay a year"))
    assert [
        row.price_list.id for row in compare(market(catalogue, offer(), generous), ask()).offers
    ] == ["a", "b"]
