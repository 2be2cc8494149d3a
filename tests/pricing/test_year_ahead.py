from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tariffs.pricing.comparison import compare
from tariffs.pricing.periods import bill_over
from tariffs.pricing.prices import CATEGORIES, Tax
from tests.builders import TODAY, ask, band, market, offer

NEW_YEAR = date(2027, 1, 1)


def rising(price=2000, monthly=100, start=NEW_YEAR, **changes):
    now = offer(valid_to=start - timedelta(days=1), **changes)
    return now, offer("A", price, monthly, id="later", valid_from=start)


def ahead(catalogue, mwh=20, **changes):
    return compare(catalogue, ask(mwh, year_ahead=True, **changes)).offers[0].bill


def test_the_rise_of_cez(catalogue):
    # 12 of December's 31 days hold 17.93 % × 12/31 of the gas; the rest costs 1438.02.
    # 15 × (1438.02 − 148.76 × 0.1793 × 12/31) = 21 415.426…
    comparison = compare(catalogue, ask(15, year_ahead=True))
    [row] = [row for row in comparison.offers if row.price_list.product == "Plyn na dobu neurčitou"]
    assert row.bill.supply_energy == Decimal("21415.43")
    assert row.bill.total == Decimal("37385.10")


def test_consumption_follows_the_months_and_fees_the_days(catalogue):
    bill = ahead(market(catalogue, *rising(2000, 410)))
    assert bill.supply_energy == Decimal("38611.87")  # 20 × (2000 − 1000 × 0.1793 × 12/31)
    assert bill.supply_monthly == 4800  # 12 × 410 − 310 × 12/31


def test_up_to_900_m3_the_profile_is_flat(catalogue):
    offers = market(catalogue, *rising())
    # 9.495 MWh × (2000 − 1000 × 12/365)
    assert ahead(offers, 900, unit="m3").supply_energy == Decimal("18677.84")
    # 9.50555 MWh × (2000 − 1000 × 0.1793 × 12/31)
    assert ahead(offers, 901, unit="m3").supply_energy == Decimal("18351.35")


def test_tdd_values_are_used_when_they_cover_the_year(catalogue):
    days = [TODAY + timedelta(days=offset) for offset in range(365)]
    tdd = {day: Decimal(353 if day < NEW_YEAR else 12) for day in days}  # half before, half after
    assert ahead(market(catalogue, *rising(), tdd=tdd)).supply_energy == 30_000
    del tdd[days[100]]
    assert ahead(market(catalogue, *rising(), tdd=tdd)).supply_energy == Decimal("38611.87")


@pytest.mark.parametrize(
    ("fixation", "energy"),
    [
        (12, "20000.00"),
        (36, "20000.00"),
        (1, "36562.32"),  # to 19 January: 20 × (2000 − 1000 × (0.1793 × 12 + 0.1672 × 19) / 31)
    ],
)
def test_a_fixed_price_holds_for_its_fixation(catalogue, fixation, energy):
    offers = market(catalogue, *rising(fixation_months=fixation))
    assert ahead(offers).supply_energy == Decimal(energy)


@pytest.mark.parametrize("day", [TODAY, date(2027, 2, 15), date(2028, 2, 29)])
def test_a_change_to_the_same_prices_changes_nothing_even_across_a_leap_day(catalogue, day):
    offers = market(catalogue, *rising(1000, start=day + timedelta(days=40), checked_on=day))
    assert ahead(offers, day=day) == compare(offers, ask(20, day=day)).offers[0].bill


def test_later_lists_for_elsewhere_or_beyond_the_year_are_ignored(catalogue):
    now, later = rising()
    elsewhere = market(catalogue, now, replace(later, areas=frozenset(["ppd"])))
    assert ahead(elsewhere).supply_energy == 20_000
    assert compare(elsewhere, ask()).year_ahead.ends_unannounced(now)
    assert ahead(market(catalogue, *rising(start=date(2027, 12, 20)))).supply_energy == 20_000


def test_a_later_list_without_the_band_leaves_the_year_unpriced(catalogue):
    now, later = rising()
    offers = market(catalogue, now, replace(later, bands=(band(0, 5, 1000, 100),)))
    assert compare(offers, ask(year_ahead=True)).unpriced == [(now, "no_band")]


def test_announced_regulated_prices_and_taxes_count(catalogue):
    july = date(2026, 7, 1)
    old = catalogue.tariffs_of("gasnet")[-1]
    new = replace(old, valid_from=NEW_YEAR, valid_to=None, bands=(band(0, None, 0, 0),))
    offers = market(catalogue, offer(), tariffs=(old, new))
    bill = ahead(offers, day=july)
    assert bill.distribution_energy == Decimal("3029.97")  # 20 × 341.52 × 44.36 %
    assert bill.distribution_monthly == Decimal("1333.14")  # 6 × 222.19
    untaxed = market(
        catalogue, offer(), taxes=(*catalogue.taxes, Tax(NEW_YEAR, Decimal(0), Decimal(0)))
    )
    assert ahead(untaxed, 0, day=july).vat == Decimal("265.78")  # 6 × (100 + 110.94) × 21 %


def test_the_horizon_changes_the_order(catalogue):
    offers = market(catalogue, *rising(), offer("B", 1500))
    assert compare(offers, ask()).cheapest.price_list.supplier == "A"
    assert compare(offers, ask(year_ahead=True)).cheapest.price_list.supplier == "B"


@settings(max_examples=40)
@given(
    st.decimals(0, 630, places=3),
    st.dates(date(2026, 12, 1), date(2026, 12, 31)),
    st.fixed_dictionaries({"category": st.sampled_from(CATEGORIES), "ztp": st.booleans()}),
    st.sampled_from([0, 5]),
    st.sampled_from([(21, 30), (21, 45), (12, 30)]),
)
def test_a_whole_market_is_priced_as_each_list_is_in_periods(
    catalogue, mwh, day, visitor, more_divisor, tax
):
    old = catalogue.tariffs_of("gasnet")[-1]
    new = replace(
        old,
        valid_from=NEW_YEAR,
        valid_to=None,
        bands=(band(0, 20, "401.07", "133.33"), band(20, None, "177.77", None, "210.5")),
        capacity_divisor=old.capacity_divisor + more_divisor,
    )
    taxes = (*catalogue.taxes, Tax(NEW_YEAR, *map(Decimal, tax)))
    later = replace(catalogue, tariffs=(old, new), taxes=taxes)
    comparison = compare(later, ask(mwh, day=day, year_ahead=True, **visitor))
    rows = [*comparison.offers, *comparison.reference]
    assert rows
    for row in rows[::7]:
        assert row.bill == bill_over(comparison.basis, comparison.pricer.periods(row.price_list))
    assert comparison.offers.totals == [row.bill.total for row in comparison.offers]
