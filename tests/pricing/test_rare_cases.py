"""Ties, limits and missing prices, on the round prices of `round_prices.py`."""

from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction

import pytest

from tariffs.pricing.advice.leaders import leaders
from tariffs.pricing.basis import CannotPrice, basis_for
from tariffs.pricing.catalogue import folded
from tariffs.pricing.comparison import compare
from tariffs.pricing.consumption._slips import rolled_over
from tariffs.pricing.days import months_supplied
from tariffs.pricing.filters import Filters
from tariffs.pricing.pricer import cost_line, totals_on
from tariffs.pricing.prices import Step, band_for
from tariffs.pricing.spans import cost_between, periods_between
from tariffs.pricing.spot import euros_in_czk
from tariffs.pricing.spot_risk import spot_risks
from tariffs.pricing.standing import would_rank
from tariffs.pricing.steps import term_average
from tariffs.pricing.what_if import near_edge
from tests.builders import TODAY, ask, band, offer

from .round_prices import SINCE, TARIFF, TAX, compared, round_market

D = Decimal
DAY = timedelta(1)
SOON = TODAY + 73 * DAY  # a fifth of the year's gas is used before it
SMALL = offer("Small", bands=(band(0, 5, 1000, 100),))
SPOT = offer("Spot", 100, pricing="spot")


def later(price, start=SOON, **changes):
    return offer(price=price, id=f"later-{price}", valid_from=start, **changes)


def test_each_refusal_has_its_code_and_the_tariff_at_fault():
    def refusal(query, **changes):
        with pytest.raises(CannotPrice) as caught:
            compare(round_market(**changes), query)
        return caught.value.code, caught.value.tariff

    assert refusal(ask(631)) == ("no_regulated_band", TARIFF)
    assert refusal(ask(631, category="business")) == ("not_small_business", None)
    assert refusal(ask(10_001)) == ("too_large", None)
    assert refusal(ask(), taxes=()) == ("no_tax_rate", None)
    assert refusal(ask(), tariffs=()) == ("no_regulated_tariff", None)


def test_advice_says_what_it_passed_over():
    doubtful = offer("B", 900, caveats=("x",))
    advice = compared(SPOT, doubtful, offer(), offer("C", 1100), spot=D(500)).advice
    assert advice.passed_over == 2
    assert advice.objections == {"x": 1, "spot": 1, "interval_meter": 1}
    advice = compared(doubtful).advice
    assert (advice.best, advice.lead.price_list, advice.passed_over) == (None, doubtful, 0)
    assert (
        compared().stale_since is compared(offer(checked_on=TODAY - 60 * DAY)).stale_since is None
    )


def test_filters_hide_lists_but_not_the_market():
    old = offer("Old", reference=True, valid_to=SINCE, steps=(Step(SINCE + DAY, SMALL.bands),))
    lists = offer(), offer("B", 1200), offer("R", reference=True, valid_to=SINCE), SMALL
    found = compared(*lists, filters=Filters(supplier="Small"))
    assert (found.relaxations, found.unpriced) == ({"supplier": 2}, [(SMALL, "no_band")])
    assert found.median_total == 19_800
    assert compared(*lists, filters=Filters(supplier="A")).relaxations == {}
    assert compared(*lists).hidden_reference == 0
    assert [entry.price_list.id for entry in compared(old).unpriced] == ["old"]


def test_every_reason_is_given_and_the_reference_is_the_nearest_fit():
    elsewhere = {"areas": frozenset(["ppd"]), "categories": frozenset(["business"])}
    ended = offer(valid_to=SINCE, reference=True)
    worst = replace(ended, id="0", checked_on=date(2020, 1, 1), open_to="ztp", **elsewhere)
    found = compared(ended, worst, replace(worst, id="z"))
    reasons = ("expired", "unchecked", "other_area", "other_category", "restricted")
    assert (found.reasons(worst), found.reference.price_lists) == (reasons, [ended])


def test_the_year_ahead_has_every_charge_of_every_period():
    bands = [(band(0, None, price, 100, 20),) for price in (1000, 1500)]
    card = {"ztp_discount_czk_per_mwh": D(5)}
    lists = offer(bands=bands[0], **card), later(1500, bands=bands[1], **card)
    # 100 MWh at an average 1 400 + 210, 1 200 Kč of fees and 100 m³ a day at 20 + 50: 169 200
    cases = ({}, 203_040), ({"ztp": True}, 202_540), ({"category": "business"}, 206_640)
    for asked, total in cases:
        found = compared(*lists, mwh=100, year_ahead=True, **asked)
        assert found.cheapest.bill.total == found.offers.totals[0] == total
        assert cost_line(found.pricer, lists[0]).at(100) == total
    assert found.on_the_date.bill(lists[0]).supply_energy == 100_000
    assert compared(offer(monthly=0), mwh=0, year_ahead=True).cheapest.bill.total == 1440


def test_later_regulated_prices_reach_every_list():
    def totals(tariff, *lists, mwh=10):
        market = round_market(*lists, tariffs=(TARIFF, replace(tariff, valid_from=SOON)))
        return totals_on(basis_for(market, ask(mwh, year_ahead=True)), [offer(), offer("B")])

    dearer = replace(TARIFF, market_operator_czk_per_mwh=D(110))  # 1.2 × 8 MWh × 100 more
    assert totals(dearer) == [19_560] * 2
    assert totals(dearer, later(1100)) == [20_520, 19_560]
    assert totals(dearer, later(1100), later(1100, supplier="B")) == [20_520] * 2
    assert totals(replace(TARIFF, bands=SMALL.bands)) == [None] * 2


def test_later_lists_apply_in_order_and_only_the_suppliers_rise_counts():
    def rises(item, *lists, **changes):
        return compare(round_market(*lists, **changes), ask()).year_ahead.price_rises(item)

    lists = offer(), later(2000, SOON + 73 * DAY), later(1500)
    found = compared(*lists, year_ahead=True)
    assert found.cheapest.bill.supply_energy == 2 * 1000 + 2 * 1500 + 6 * 2000
    assert found.judge.at(found.basis.at(D(1))).ahead.basis.mwh == 1
    higher_vat = TAX, replace(TAX, valid_from=SOON, vat_percent=D(50))
    assert not rises(offer(), later(999), taxes=higher_vat)
    assert not rises(offer(fixation_months=12, fixed_until=SOON), later(2000))
    assert not rises(offer(steps=(Step(SOON, offer().bands),)))


def test_a_discount_or_a_coming_cut_can_make_a_dearer_list_lead():
    def names(*lists, **asked):
        found = leaders(compared(offer(), *lists, **asked), sound_only=False)
        return [span.winners[0].supplier for span in found]

    card = offer("B", 1100, ztp_discount_czk_per_mwh=D(200))
    assert (names(card), names(card, ztp=True)) == (["A"], ["B"])
    assert names(offer("B", 1100), later(500, supplier="B"), year_ahead=True) == ["B"]


def test_a_run_of_days_is_cut_only_inside_and_may_be_longer_than_a_year():
    basis = basis_for(round_market(), ask())
    schedule = [(TODAY, offer()), (TODAY + DAY, offer("B")), (SOON, offer("C"))]
    periods = periods_between(basis, schedule, TODAY, SOON)
    days = [(period.first_day, period.last_day) for period in periods]
    assert days == [(TODAY, TODAY), (TODAY + DAY, SOON - DAY)]
    assert cost_between(basis, [(SINCE, offer())], SINCE, date(2028, 1, 1)) == 2 * 18_600
    months = months_supplied(date(2026, 11, 16), date(2027, 2, 7))
    assert months == Fraction(1, 2) + 2 + Fraction(1, 4)


def test_spot_lists_keep_their_capacity_price_and_need_no_rival():
    capacity = replace(SPOT, bands=(band(0, None, 100, 100, 20),))
    found = compared(capacity, mwh=100, spot=D(900))
    assert found.cheapest.bill.supply_capacity == 2000
    [risk] = spot_risks(found, [capacity])
    assert (risk.price_list, risk.rival, risk.tie_czk_per_mwh) == (capacity, None, None)
    assert spot_risks(compared(SPOT), [SPOT]) == []
    assert spot_risks(compared(SPOT, offer(price=100), spot=D(900)), [SPOT])[0].tie_czk_per_mwh == 0
    market = round_market(czk_per_eur={TODAY: D(25)})
    assert [euros_in_czk(market, D(1), TODAY + days * DAY) for days in (5, 6)] == [25, None]


def test_steps_count_on_their_day_and_need_a_band_for_an_average():
    basis = basis_for(round_market(), ask())
    stepped = offer(steps=(Step(TODAY, (band(0, None, 900),)),), fixation_months=12)
    assert term_average(basis, stepped)[1:] == (900, 0)
    assert term_average(basis, replace(stepped, steps=(Step(SOON, SMALL.bands),))) is None
    assert term_average(basis, offer(fixation_months=12)) is None
    assert would_rank(round_market(), ask(), stepped).total == 15_960
    assert stepped.on(TODAY).bands_on(SINCE) == offer().bands
    assert offer(fixed_until=SOON).on(TODAY).steps == ()
    assert offer(fixed_until=SOON, contract_until=SOON + DAY).binds_beyond_fixation(TODAY)


def test_small_helpers():
    gapped = band(0, 1, 9), band(5, 10, 8)
    assert [band_for(gapped, D(mwh)) for mwh in (0, 5, 6)] == [gapped[0], None, gapped[1]]
    close = offer(bands=(band(0, 62, 1000), band(62, None, 1000)))
    edges = [near_edge(basis_for(round_market(), ask(mwh)), close).mwh for mwh in (61, 64)]
    assert edges == [62, 63]
    assert (folded("ČEZ Plyn"), rolled_over(D(990), D(20))) == ("cez plyn", 1020)
    found = compared(offer(), current="a", mwh=1)
    assert found.current.payback_months(found.pricer.bill(offer(price=1))) is None
