from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

import pytest

from tariffs.pricing.comparison import compare
from tariffs.pricing.filters import Filters
from tariffs.pricing.spot import default_spot_price, index_in_czk, past_year
from tariffs.pricing.spot_risk import past_year_bill, spot_risks
from tests.builders import TODAY, ask, market, offer

SPOT = offer("S", 300, pricing="spot")


def with_index(catalogue, days, index=lambda day: 40):
    """Market data for so many days before today, at 25 Kč/EUR on working days."""
    dates = [TODAY - timedelta(days=back) for back in range(1, days + 10)]
    return replace(
        catalogue,
        index_eur_per_mwh={day: Decimal(index(day)) for day in dates[:days]},
        czk_per_eur={day: Decimal(25) for day in dates if day.weekday() < 5},
    )


@pytest.mark.parametrize(("days", "expected"), [(19, (2300, "assumption")), (20, (1000, "index"))])
def test_the_mean_needs_twenty_days(catalogue, days, expected):
    spot = default_spot_price(with_index(catalogue, days), TODAY)
    assert (spot.czk_per_mwh, spot.origin) == expected


def test_the_mean_is_of_the_thirty_days_before_the_date(catalogue):
    index = {date(2026, 11, 19): 999, date(2026, 11, 20): 70}
    data = with_index(catalogue, 60, lambda day: index.get(day, 40))
    data.index_eur_per_mwh[TODAY] = Decimal(999)
    assert default_spot_price(data, TODAY).czk_per_mwh == 1025  # (29 × 40 + 70) / 30 × 25


def test_the_visitors_price_wins_and_none_is_invented(catalogue):
    assert compare(with_index(catalogue, 30), ask(spot=Decimal(0))).basis.spot.czk_per_mwh == 0
    assert default_spot_price(catalogue, date(2022, 9, 9)) is None


def test_a_rate_holds_over_holidays_but_not_over_an_outage(catalogue):
    days = [date(2026, 1, 1), date(2026, 1, 20)]
    data = replace(
        catalogue,
        index_eur_per_mwh=dict.fromkeys(days, Decimal(40)),
        czk_per_eur={date(2025, 12, 31): Decimal(24)},
    )
    assert index_in_czk(data, days) == {days[0]: 960}


def test_the_past_year_is_weighted_by_consumption(catalogue):
    data = with_index(market(catalogue, SPOT), 365, lambda day: 140 if day.month == 1 else 40)
    past, bill = past_year_bill(compare(data, ask(20)), SPOT)
    assert (past.profile, past.czk_per_mwh) == ("monthly", 1418)  # 1000 + 2500 × 16.72 %
    assert bill.supply_energy == 20 * (1418 + 300)
    # Cooking is flat: 1000 + 2500 × 31/365
    assert past_year(data, TODAY, Decimal(100)).czk_per_mwh == Decimal("1212.33")


def test_too_little_data_gives_no_past_year(catalogue):
    past = past_year(with_index(catalogue, 357), TODAY, Decimal(2000))
    assert (past.days_stored, past.days, past.czk_per_mwh) == (357, 365, None)


@pytest.mark.parametrize("filters", [Filters(), Filters(pricing="spot")])
def test_half_double_and_the_tie(catalogue, filters):
    offers = market(catalogue, SPOT, offer("F", 1500, 150), offer("G", 1600))
    [risk] = spot_risks(compare(offers, ask(10, spot=Decimal(2000), filters=filters)), [SPOT])
    assert risk.at_assumed - risk.at_half == 12_100
    assert risk.at_double - risk.at_assumed == 24_200
    # 1500 − 300, and 600 Kč of fees over 10 MWh
    assert (risk.rival.price_list.id, risk.tie_czk_per_mwh) == ("f", 1260)


@pytest.mark.parametrize(("rival", "mwh"), [(offer("F", 100), 10), (offer("F"), 0)])
def test_there_may_be_no_tie(catalogue, rival, mwh):
    [risk] = spot_risks(compare(market(catalogue, SPOT, rival), ask(mwh)), [SPOT])
    assert risk.tie_czk_per_mwh is None
