from dataclasses import replace
from datetime import date
from decimal import Decimal
from fractions import Fraction
from math import floor

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tariffs.pricing.basis import CannotPrice, basis_for
from tariffs.pricing.bill import Calculator
from tariffs.pricing.comparison import compare
from tariffs.pricing.periods import bill_over
from tariffs.pricing.prices import Tax, band_for
from tariffs.pricing.shelf import Shelf, bands_of
from tariffs.pricing.year_ahead import YearAhead
from tests.builders import ask, band, market, offer

STEP = Decimal("0.000001")


def bill(catalogue, price_list, query):
    return Calculator(basis_for(catalogue, query)).bill(price_list)


def half_up(amount):
    return Fraction(floor(amount * 100 + Fraction(1, 2)), 100)


def test_every_line_of_a_business_bill(catalogue):
    # 121.325 MWh is 11 500 m³ at 10.55, so the daily capacity is exactly 100 m³.
    price_list = offer(bands=(band(0, None, 1000, 50, 80),))
    found = bill(catalogue, price_list, ask("121.325", category="business"))
    assert {name: str(amount) for name, amount in found._asdict().items() if amount} == {
        "supply_energy": "121325.00",
        "supply_monthly": "600.00",
        "supply_capacity": "8000.00",
        "distribution_energy": "20427.49",  # × 168.37
        "distribution_capacity": "20155.88",  # × 201.5588
        "market_operator": "492.58",  # × 4.06
        "gas_tax": "3712.55",  # × 30.60 = 3712.545, a half rounded up
        "net": "174713.50",
        "vat": "36689.84",  # 36689.835
        "total": "211403.34",
    }


def test_every_edge_of_every_shipped_list_on_it_and_just_above(catalogue):
    checked = 0
    for price_list in catalogue.price_lists:
        for own, following in zip(price_list.bands, [*price_list.bands[1:], None], strict=True):
            if own.to_mwh is None:
                continue
            for mwh, expected in ((own.to_mwh, own), (own.to_mwh + STEP, following)):
                found = bill(catalogue, price_list, ask(mwh, spot=Decimal(0)))
                checked += 1
                if expected is None:
                    assert found == "no_band"
                    continue
                assert found.supply_energy == half_up(
                    Fraction(mwh) * Fraction(expected.czk_per_mwh)
                )
                assert found.supply_monthly == 12 * (expected.czk_per_month or 0)
    assert checked > 1000


def test_every_edge_of_every_regulated_tariff_on_it_and_just_above(catalogue):
    for tariff in catalogue.tariffs:
        when = {"area": tariff.area, "day": tariff.valid_from}
        assert (
            bill(catalogue, offer(), ask(0, **when)).net
            == 1200 + 12 * tariff.bands[0].czk_per_month
        )
        for own, following in zip(tariff.bands, tariff.bands[1:], strict=False):
            for mwh, expected in ((own.to_mwh, own), (own.to_mwh + STEP, following)):
                found = bill(catalogue, offer(), ask(mwh, **when))
                energy = half_up(Fraction(mwh) * Fraction(expected.czk_per_mwh))
                assert found.distribution_energy == energy
                assert found.distribution_monthly == 12 * (expected.czk_per_month or 0)


@pytest.mark.parametrize(
    ("changes", "gas_tax", "discount"),
    [
        ({}, 0, 0),
        ({"ztp": True}, 0, 200),
        ({"category": "business"}, 306, 0),
        ({"category": "business", "ztp": True}, 306, 0),
        ({"category": "business", "tax_exempt": True}, 0, 0),
    ],
)
def test_gas_tax_and_discount(catalogue, changes, gas_tax, discount):
    found = bill(catalogue, offer(ztp_discount_czk_per_mwh=Decimal(20)), ask(10, **changes))
    assert (found.gas_tax, found.discount) == (gas_tax, discount)


def test_taxes_are_dated(catalogue):
    later = replace(
        catalogue, taxes=(*catalogue.taxes, Tax(date(2026, 12, 20), Decimal(10), Decimal(0)))
    )
    # 10 000 + 1200 + 3691.10 + 2263.80 + 40.60
    assert bill(later, offer(), ask(10)).vat == Decimal("1719.55")
    assert bill(later, offer(), ask(10, day=date(2026, 12, 19))).vat == Decimal("3611.06")


def test_the_visitors_conversion_factor_wins(catalogue):
    query = ask(1000, unit="m3", kwh_per_m3=Decimal("11.2"))
    assert bill(catalogue, offer(), query).supply_energy == 11_200


@pytest.mark.parametrize(
    ("query", "code"),
    [
        (ask("630.000001", category="business"), "not_small_business"),
        (ask("10000.000001"), "too_large"),
        (ask("63.000001", area="ppd"), "no_regulated_band"),
        (ask(area="ppd", day=date(2015, 12, 31)), "no_regulated_tariff"),
    ],
)
def test_what_cannot_be_priced_gets_no_figure(catalogue, query, code):
    with pytest.raises(CannotPrice, match=code):
        compare(catalogue, query)


def test_the_limits_themselves_are_priced(catalogue):
    for query in (ask(630, category="business"), ask(10_000)):
        [row] = compare(market(catalogue, offer()), query).offers
        assert row.bill.supply_energy == query.consumption * 1000


queries = st.builds(
    ask,
    st.decimals(0, 630, places=6),
    category=st.sampled_from(["household", "business"]),
    ztp=st.booleans(),
    tax_exempt=st.booleans(),
)


@given(queries)
def test_lines_add_up(catalogue, query):
    comparison = compare(catalogue, query)
    assert comparison.reference
    for _rank, _list, found in [*comparison.offers, *comparison.reference]:
        assert sum(found.lines.values()) == found.net
        assert found.vat == half_up(Fraction(found.net) * Fraction(21, 100))
        assert found.total == found.net + found.vat - found.discount == sum(found.parts.values())
        assert {amount.as_tuple().exponent for amount in found} == {-2}


@given(st.decimals(0, 50_000, places=3))
def test_units_agree(catalogue, m3):
    kwh = m3 * Decimal("10.55")
    rankings = [
        list(compare(catalogue, ask(amount, unit=unit)).offers)
        for amount, unit in ((m3, "m3"), (kwh, "kwh"), (kwh / 1000, "mwh"))
    ]
    assert rankings[0] == rankings[1] == rankings[2] != []


@given(queries)
def test_the_fast_bill_equals_the_one_in_exact_fractions(catalogue, query):
    basis = basis_for(catalogue, query)
    for price_list in (item for item in catalogue.price_lists if item.reference):
        periods = YearAhead(basis).periods(price_list)
        assert Calculator(basis).bill(price_list) == bill_over(basis, periods)


def test_a_shelf_finds_the_same_bands_as_its_lists_do():
    ending, gapped = (band(0, "7.56", 1, 1),), (band(2, 5, 2, 2), band(9, None, 3, 3))
    shelf = Shelf([offer("A", bands=ending), offer("B", bands=gapped)])
    for mwh in (Decimal(kwh) / 1000 for kwh in range(0, 10_000, 10)):
        assert bands_of(shelf, mwh) == [band_for(ending, mwh), band_for(gapped, mwh)]
