"""A year's consumption from a period, readings, the home or the advance."""

from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

import pytest

from tariffs.pricing.basis import CannotPrice
from tariffs.pricing.consumption.periods import yearly_kwh
from tariffs.pricing.consumption.sources import Period
from tests.builders import offer, stored
from tests.html import fields_of, link_to, text_of

WINTER = {"period_from": "2026-01-01", "period_to": "2026-04-30"}
HOUSE = {"consumption": "", "heating": "house", "floor_area": "120", "insulation": "partial"}


def codes(result):
    return [warning["code"] for warning in result["warnings"]]


@pytest.mark.parametrize(
    ("consumption", "first", "last", "year", "is_short"),
    [
        ("6 MWh", "2026-01-01", "2026-04-30", "12007", True),
        ("9710", "2026-01-01", "2026-09-30", "14998", True),
        ("19650", "2025-01-01", "2026-02-28", "14999", False),
        ("15000", "2023-03-01", "2024-02-29", "15000", False),
    ],
)
def test_a_period_is_scaled_by_the_profile(api, consumption, first, last, year, is_short):
    result = api(consumption=consumption, period_from=first, period_to=last)
    assert result["query"]["consumption_kwh"] == year
    assert ("short_period" in codes(result)) == is_short


def test_without_heating_days_count_and_readings_are_m3(api):
    result = api(consumption="", meter_start="1 000", meter_end="1120", no_heating=1, **WINTER)
    assert result["query"]["consumption_kwh"] == "3851"  # 120 × 10.55 × 365 / 120
    assert "conversion_approximate" in codes(result)


def test_stored_tdd_comes_first_and_days_never_stand_in(catalogue):
    days = [date(2025, 5, 1) + timedelta(n) for n in range(365)]
    tdd = {day: Decimal(3 if day.year == 2026 else 1) for day in days}
    winter = Period(date(2026, 1, 1), date(2026, 4, 30))
    assert yearly_kwh(replace(catalogue, tdd=tdd), Decimal(360), winter) == 360 + 245
    with pytest.raises(CannotPrice, match="no_profile"):
        yearly_kwh(replace(catalogue, monthly_shares={}), Decimal(360), winter)


@pytest.mark.parametrize(
    ("asked", "field"),
    [
        ({"period_from": "2026-06-01", "period_to": "2026-08-31"}, "period_to"),
        ({"period_from": "2026-06-01"}, "period_to"),
        ({"period_from": "2026-06-01", "period_to": "2026-05-01"}, "period_to"),
        ({"meter_start": "1", "meter_end": "2"}, "meter_start"),
        ({"consumption": "", "meter_start": "900", "meter_end": "20"}, "meter_end"),
        ({"consumption": "", "meter_end": "20"}, "meter_start"),
        ({"consumption": "", "cooking": "1"}, "people"),
        ({"consumption": "", "people": "2"}, "cooking"),
        (HOUSE | {"insulation": ""}, "insulation"),
        (HOUSE | {"advance": "2000"}, "advance"),
        ({"consumption": "", "advance": "50"}, "advance"),
        ({"consumption": "", "advance": "90000", "area": "ppd"}, "advance"),
    ],
)
def test_what_cant_give_a_year_is_refused_at_its_field(api, client, asked, field):
    assert list(api(400, **asked)["errors"]) == [field]
    page = client.get("/en/compare/", {"area": "gasnet", "consumption": "15000"} | asked)
    assert f'id="{field}"' in page.content.decode()


def test_a_home_is_estimated_with_its_range(api):
    result = api(**HOUSE, cooking=1, hot_water=1, people=3)
    assert result["query"]["consumption_kwh"] == "22890"  # 120 × 150 + 3 × (200 + 1 430)
    source = result["consumption_source"]
    assert (source["low_kwh"], source["high_kwh"]) == ("16023", "29757")


def test_the_range_says_whether_the_recommendation_changes(api):
    stored(offer("Flat", 100, 0))
    assert api(**HOUSE)["consumption_source"]["recommendation_holds"]
    stored(offer("Steep", 40, 100))  # 60 Kč/MWh × 20 MWh = 12 × 100 Kč
    source = api(**HOUSE)["consumption_source"]
    assert not source["recommendation_holds"]
    assert "From 20 000 kWh to 23 400 kWh we would recommend Steep" in " ".join(
        source["message"].split()
    )


def test_twelve_advances_buy_the_consumption(api):
    result = api(consumption="", advance="2000", current_price="1200", current_monthly="120")
    # (24 000 / 1.21 − 12 × (120 + 188.65)) / (1 200 + 369.11 + 4.06) = 10.2537 MWh
    assert result["query"]["consumption_kwh"] == "10254"
    assert abs(Decimal(api(consumption="", advance="2000")["median_total"]) - 24_000) < 2


@pytest.mark.parametrize("asked", [{"consumption": "6 MWh", **WINTER}, HOUSE])
def test_the_result_says_how_and_its_links_and_forms_keep_it(client, shipped, asked):
    result = client.get("/en/compare/", {"area": "gasnet"} | asked)
    said = (
        "so we compare 12 007 kWh" if "period_to" in asked else "18 000 kWh a year is an estimate"
    )
    form = client.get(link_to(result, "Change the consumption"))
    for page in (
        result,
        client.get(link_to(result, "See the bill")),
        client.get("/en/compare/", fields_of(form)),
    ):
        assert said in text_of(page)


RED_DIGITS = {"consumption": "", "meter_start": "310250", "meter_end": "345750"}


def kwh_behind(client, page, label):
    query = link_to(page, label.replace("_", "\xa0")).partition("?")[2]
    result = client.get(f"/en/api/v1/compare/?{query}").json()
    assert "implausible_consumption" not in codes(result)
    return result["query"]["consumption_kwh"]


@pytest.mark.parametrize(("area", "status"), [("gasnet", 200), ("gasd", 400), ("ppd", 400)])
@pytest.mark.parametrize(
    ("asked", "label", "kwh"),
    [
        (RED_DIGITS, "355_m³, from 3_102.5 to 3_457.5", "3550"),
        (RED_DIGITS | WINTER | {"no_heating": "1"}, "355_m³", "10798"),  # × 365 / 120
        ({"consumption": "35500 m3"}, "355_m³", "3550"),
        ({"consumption": "35125 m3"}, "35.125_m³", "351.25"),
        ({"consumption": "35500 m3"}, "35_500_kWh", "35500"),
        ({"consumption": "150001"}, "15_000.1_kWh", "15000.1"),
    ],
)
def test_too_much_for_a_household_is_one_tap_from_what_was_meant(
    client, shipped, area, status, asked, label, kwh
):
    page = client.get("/en/compare/", {"area": area, "kwh_per_m3": "10"} | asked)
    assert page.status_code == status
    assert kwh_behind(client, page, f"I meant {label}") == kwh


def test_only_a_household_above_150_mwh_is_asked_and_it_may_insist(api, client):
    assert "implausible_consumption" in codes(api(**RED_DIGITS))
    assert "implausible_consumption" not in codes(api(**RED_DIGITS, category="business"))
    assert "implausible_consumption" not in codes(api(consumption="150 MWh"))
    page = client.get("/en/compare/", {"area": "gasnet"} | RED_DIGITS)
    assert "The red digits on a meter are decimals" in text_of(page)
    assert kwh_behind(client, page, "It is right") == "374525"  # 35 500 × 10.55


def test_an_end_below_the_start_is_a_rolled_over_counter_or_a_new_meter(client, shipped):
    asked = {"area": "ppd", "meter_start": "99850", "meter_end": "120", "kwh_per_m3": "10"}
    page = client.get("/en/compare/", asked | WINTER | {"no_heating": "1"})
    assert kwh_behind(client, page, "rolled over, so I used 270_m³") == "8213"  # × 365 / 120
    form = client.get(link_to(page, "The meter is new"))
    assert "Add what the old meter counted" in text_of(form)
    result = client.get("/en/api/v1/compare/", fields_of(form) | {"consumption": "120"}).json()
    assert result["query"]["consumption_kwh"] == "3650"
