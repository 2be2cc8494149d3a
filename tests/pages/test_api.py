from datetime import UTC, datetime
from urllib.parse import urlencode

import pytest
from jsonschema import Draft202012Validator
from openapi_spec_validator import validate
from stdnum.eu import eic

from tests.builders import find


def eic_code(start):
    body = start.ljust(15, "1")
    return body + eic.calc_check_digit(body)


def test_the_shipped_market(api):
    answer = api()
    assert (
        answer["query"].items()
        >= {
            "area": "gasnet",
            "category": "household",
            "date": "2026-12-20",
            "consumption_kwh": "15000",
        }.items()
    )
    assert (len(answer["offers"]), answer["warnings"], answer["unpriced"]) == (109, [], [])
    names = ["Carbounion", "Gas International", "KV plyn", "RWE Energie", "Elgas Energy"]
    assert [row["supplier"] for row in answer["reference"]] == names
    assert answer["reference"][2]["reasons"] == [
        "expired",
        "unchecked",
        "other_area",
        "other_category",
    ]
    assert answer["reference"][3]["id"] == "rwe-energie-rwe-plyn-standard-20130503-f7d19e"


@pytest.mark.parametrize(
    ("asked", "kwh"),
    [
        ({"consumption": "15 MWh", "unit": "m3"}, "15000"),
        ({"consumption": "1400 m³"}, "14770"),
        ({"consumption": "15,000", "unit": "MWh"}, "15000"),
        ({"consumption": "15.000 mwh"}, "15000"),
        (
            {"consumption": "1.234,5", "area": "GasNet", "category": "BUSINESS", "fbclid": "x"},
            "1234.5",
        ),
        ({"consumption": "0"}, "0"),
    ],
)
def test_consumption_as_typed(api, asked, kwh):
    assert api(**asked)["query"]["consumption_kwh"] == kwh


@pytest.mark.parametrize(
    ("asked", "field", "words"),
    [
        ({"area": ""}, "area", "Choose"),
        ({"area": "brno"}, "area", "gasnet, gasd, ppd"),
        ({"consumption": ""}, "consumption", "Enter how much"),
        ({"consumption": "-1"}, "consumption", "negative"),
        ({"consumption": "15.000"}, "consumption", "15000 kWh or 15 kWh"),
        ({"consumption": "15000", "unit": "mwh"}, "consumption", "Did you mean 15\xa0000\xa0kWh"),
        ({"consumption": "631 MWh", "category": "business"}, "consumption", "630 MWh"),
        ({"consumption": "64 MWh", "area": "ppd"}, "consumption", "end at 63\xa0MWh"),
        ({"date": "2013-12-31"}, "date", "no regulated prices"),
        ({"unit": "gj"}, "unit", "kwh, mwh, m3"),
        ({"kwh_per_m3": "8.9"}, "kwh_per_m3", "9"),
        ({"ztp": "maybe"}, "ztp", "neither"),
        ({"supplier": "Nobody"}, "supplier", "no price list"),
        ({"current": "nothing"}, "current", "no such price list"),
        ({"current_price": "1500"}, "current_monthly", "monthly fee too"),
        ({"current_price": "1,5", "current_monthly": "0"}, "current_price", "per kWh"),
        ({"penalty": "500"}, "penalty", "current product"),
        ({"pick": "a,b,c,d,e"}, "pick", "four"),
        ({"area": "", "postcode": "149 00"}, "postcode", "GasNet or Pražská"),
        ({"area": "", "postcode": "99999"}, "postcode", "don't know"),
        ({"area": "", "postcode": "1234"}, "postcode", "five digits"),
        ({"postcode": "11000"}, "postcode", "you chose another"),
        ({"area": "", "eic": "27ZG100Z0000000X"}, "eic", "mistake"),
        ({"area": "", "eic": eic_code("27ZG213Z")}, "eic", "local network"),
        ({"area": "", "eic": eic_code("27ZG800Z")}, "eic", "don't know"),
    ],
)
def test_errors_name_the_field_and_the_cause(api, asked, field, words):
    errors = api(400, **asked)["errors"]
    assert list(errors) == [field]
    assert words in errors[field][0]


@pytest.mark.parametrize(
    ("asked", "area"),
    [
        ({"postcode": "602 00"}, "gasnet"),
        ({"postcode": "37001"}, "gasd"),
        ({"postcode": "14900", "area": "ppd"}, "ppd"),
        ({"eic": eic_code("27ZG100Z").lower()}, "ppd"),
        ({"eic": eic_code("27ZG700Z")}, "gasnet"),
        ({"eic": eic_code("27ZG900Z")}, "gasd"),
    ],
)
def test_finding_the_area(api, asked, area):
    assert api(**{"area": ""} | asked)["query"]["area"] == area


def test_an_eic_code_leaves_the_address_even_when_something_else_is_wrong(client, shipped):
    asked = urlencode({"eic": eic_code("27ZG900Z"), "consumption": "lots", "ztp": 1})
    assert client.get(f"/compare/?{asked}").url == "/compare/?area=gasd&consumption=lots&ztp=1"


def test_warnings(api):
    [outdated] = api(date="5. 1. 2027")["warnings"]
    assert outdated["code"] == "regulated_outdated"
    assert "31\xa0Dec\xa02026" in outdated["message"]
    assert "Did you mean 15\xa0MWh?" in api(consumption="15")["warnings"][0]["message"]
    for code, asked in {
        "implausible_spot": {"spot": "92"},
        "regulated_carried_on": {"horizon": "12m"},
    }.items():
        assert [warning["code"] for warning in api(**asked)["warnings"]] == [code]


def test_today_is_the_day_in_prague(api, clock):
    clock.move_to(datetime(2026, 12, 31, 23, 30, tzinfo=UTC))
    assert api()["query"]["date"] == "2027-01-01"


def test_choices_that_are_figures_are_in_the_json(api):
    cez = find(api()["offers"], "ČEZ Prodej", "Plyn na dobu neurčitou")
    assert (cez["price_changes_on"], cez["total_next_12_months"]) == (["2027-01-01"], "37385.10")
    answer = api(current=cez["id"], penalty="2000")
    best = answer["offers"][1]
    # 15 × (1289.26 − 999) × 1.21
    assert (best["saving"], best["payback_months"]) == ("5268.22", 5)
    assert answer["current"]["rank"] == cez["rank"]
    assert answer["what_if"]["near_band_edge"] == {"mwh": "15", "jump": "-13.76"}
    assert answer["what_if"]["stays_cheapest"]["to_mwh"] == "63"
    # 876.03 − 340, and 60 Kč of fees over 15 MWh
    assert (
        find(answer["offers"], "KV plyn", "Denní trh")["spot_risk"]["ties_at_czk_per_mwh"]
        == "540.03"
    )


def test_real_responses_match_the_openapi_description(api, client):
    description = client.get("/api/v1/openapi.json").json()
    validate(description)
    typed = {"current_price": "1500", "current_monthly": "99", "penalty": "100"}
    cases = [
        {},
        typed | {"horizon": "12m", "ztp": "1"},
        {"consumption": "100 MWh", "date": "2027-02-01", "current": api()["offers"][0]["id"]},
        {"consumption": "15", "date": "2015-06-01", "category": "business"},
        {"pricing": "spot", "fixation": "36"},
        {"consumption": "1400 m3", "date": "2027-10-01", "spot": "92", "current_supplier": "ČEZ"},
        typed | {"current_monthly": "2900"},
    ]
    responses = [("Comparison", api(**asked)) for asked in cases] + [("Errors", api(400, unit="x"))]
    for name, body in responses:
        Draft202012Validator(description | {"$ref": f"#/components/schemas/{name}"}).validate(body)


def test_a_limit_shortens_the_groups_and_changes_nothing_else(api):
    whole, cut = api(), api(limit=2)
    groups = ("offers", "reference", "unpriced")
    assert cut == whole | {name: whole[name][:2] for name in groups}
    assert cut["counts"] == {name: len(whole[name]) for name in groups}
    assert list(api(400, limit="0")["errors"]) == ["limit"]


@pytest.mark.parametrize("area", ["gasnet", "gasd", "ppd"])
def test_the_year_ahead_has_leaders_in_every_area(api, client, area):
    asked = {"area": area, "consumption": "15000", "horizon": "12m"}
    assert api(**asked)["what_if"]["cheapest_intervals"][0]["from_mwh"] == "0"
    assert client.get("/compare/what-if/", asked).status_code == 200


def test_a_supplier_is_found_by_its_legal_name(api):
    assert api(current_supplier="ČEZ Prodej, a.s.")["current_supplier"] == "ČEZ Prodej"
