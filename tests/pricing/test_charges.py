"""Every place that shows or works out a bill follows the one table of charges."""

from dataclasses import fields
from decimal import Decimal
from fractions import Fraction

import pytest

from tariffs.models import TaxRate
from tariffs.pricing.basis import basis_for
from tariffs.pricing.bill import CHARGES, LINES, Bill, Calculator, UnpricedReason
from tariffs.pricing.comparison import compare
from tariffs.pricing.money import to_haler
from tariffs.pricing.periods import Period, bill_over
from tariffs.pricing.prices import Tax
from tariffs.wording import labels
from tests.builders import TODAY, ask, band, market, offer
from tests.html import text_of

EVERY_PRICE = offer(bands=(band(0, None, "1000.37", "50.11", "80.03"),))


def test_each_charge_has_a_field_and_a_label():
    assert sorted(Bill._fields) == sorted([*LINES, *labels.SUMS])
    assert tuple(labels.LINES) == LINES
    assert {each.part for each in CHARGES} == set(labels.PARTS)


def test_each_tax_figure_is_stored_entered_and_loaded():
    stored = {
        field.name for field in TaxRate._meta.fields if field.get_internal_type() == "DecimalField"
    }
    assert (
        stored
        == set(TaxRate.usual_ranges)
        == {field.name for field in fields(Tax)} - {"valid_from"}
    )


def test_a_bill_is_still_built_from_its_twelve_released_fields():
    bill = Bill(*map(Decimal, (1, 2, 4, 8, 16, 32, 64, 128, 255, 50, 5, 300)))
    assert (bill.lines["gas_tax"], bill.net, bill.total) == (128, 255, 300)
    assert bill.parts == {"gas": -4, "supplier_fees": 6, "regulated": 120, "taxes": 178}


@pytest.mark.parametrize("category", ["household", "business"])
@pytest.mark.parametrize("mwh", ["0", "7.56", "15.001", "121.325"])
def test_the_fast_loop_the_items_and_the_periods_agree(catalogue, category, mwh):
    basis = basis_for(catalogue, ask(mwh, category=category))
    calculator = Calculator(basis)
    bill = calculator.bill(EVERY_PRICE)
    year = Period(TODAY, TODAY, EVERY_PRICE, basis.tariff, basis.tax, Fraction(1), Fraction(12))
    assert bill == bill_over(basis, [year])
    assert bill.lines == {
        item.line: to_haler(item.quantity * (item.unit_price or 0))
        for item in calculator.items(EVERY_PRICE)
    }
    assert sum(bill.lines.values()) == bill.net


@pytest.mark.parametrize("year_ahead", [False, True])
def test_a_reason_has_a_type_and_still_equals_its_code(catalogue, year_ahead):
    short = offer(bands=(band(0, 5, 1000, 100),))
    query = ask(10, year_ahead=year_ahead, current=short.id)
    comparison = compare(market(catalogue, short, offer("B")), query)
    [(_list, reason)] = comparison.unpriced
    assert reason is comparison.current.unpriced_reason is UnpricedReason.NO_BAND
    assert reason == f"{reason}" == "no_band"
    assert set(labels.UNPRICED) == set(UnpricedReason)


def test_a_bill_names_an_exemption_and_leaves_out_a_charge_with_no_price(client, api):
    list_id = api()["offers"][0]["id"]
    page = text_of(client.get(f"/en/compare/offer/{list_id}/?area=gasnet&consumption=15000"))
    assert "Gas tax exempt 0" in page
    assert "Distribution capacity charge" not in page
