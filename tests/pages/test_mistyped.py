"""A ČEZ customer in GasNet: 15 MWh at 1289.26 Kč/MWh and 135 Kč a month, or 34 872.50 Kč a year."""

from datetime import date
from urllib.parse import urlencode

import pytest

from tariffs import models
from tests.builders import find
from tests.html import fields_of, link_to, text_of

pytestmark = pytest.mark.usefixtures("shipped")
CEZ = {"current_price": "1289,26", "current_monthly": "135"}


@pytest.fixture
def page(client):
    def get(path="", **changes):
        asked = {"area": "gasnet", "consumption": "15000"} | changes
        return client.get(f"/en/compare/{path}?{urlencode(asked)}")

    return get


def codes(answer):
    return [warning["code"] for warning in answer["warnings"]]


@pytest.mark.parametrize(
    ("typed", "kwh"),
    [
        ("1 200 kubíků", "12660"),
        ("1200 metrů krychlových za rok", "12660"),
        ("1,2 tis. m3", "12660"),
        ("15 tis. kWh", "15000"),
        ("cca 15 tisíc kilowatthodin", "15000"),
        ("15 MWh ročně", "15000"),
        ("15MWh/rok", "15000"),
        ("15 MWh a year", "15000"),
        ("54 GJ", "15000"),
        ("15 MWh za 12 měsíců", "15000"),
    ],
)
def test_consumption_in_everyday_words(api, typed, kwh):
    assert api(consumption=typed)["query"]["consumption_kwh"] == kwh


@pytest.mark.parametrize(
    ("typed", "total"),
    [
        ({"current_price": "1289,26 Kč/MWh"}, "34872.50"),
        ({"current_price": "1,28926 Kč/kWh"}, "34872.50"),
        ({"current_price": "128,926 hal. za kWh"}, "34872.50"),
        ({"current_price": "13,60 Kč/m³"}, "34869.60"),  # 1289.10 Kč/MWh
        ({"current_price": "12,8926 Kč za kubík", "kwh_per_m3": "10 kWh/m3"}, "34872.50"),
        ({"current_price": "1560 Kč/MWh s DPH", "current_monthly": "163,35 s DPH"}, "34872.50"),
        (
            {"current_price": "1560 s DPH", "current_monthly": "163,35", "current_vat": "1"},
            "34872.50",
        ),
        ({"current_price": "1560 s DPH", "current_monthly": "135 bez DPH"}, "34872.50"),
        ({"current_price": "1289,26 bez DPH", "current_monthly": "163,35 s DPH"}, "34872.50"),
        ({"current_price": "1289,26 bez DPH"}, "34872.50"),
        # − 12 × 135 × 1.21
        ({"current_price": "1560 s DPH", "current_monthly": "0"}, "32912.30"),
        ({"current_monthly": "135 Kč/měsíc"}, "34872.50"),
        ({"current_monthly": "135,- měsíčně"}, "34872.50"),
        ({"current_monthly": "1620 Kč/rok"}, "34872.50"),
    ],
)
def test_prices_with_units(api, typed, total):
    answer = api(**CEZ | typed)
    assert (answer["current"]["total"], codes(answer)) == (total, [])


@pytest.mark.parametrize(
    ("typed", "price"),
    [("1289,26 Kč/MWh", "1289.26"), ("1,28926 Kč/kWh", "1289.26"), ("13,60 Kč/m³", "1289.10")],
)
def test_the_spot_price_with_units(api, typed, price):
    assert api(spot=typed)["spot"]["czk_per_mwh"] == price


@pytest.mark.parametrize(
    ("field", "typed", "cause"),
    [
        ("consumption", "2500 Kč", "is money"),
        ("consumption", "2 500,-", "is money"),
        ("consumption", "30 tis. korun ročně", "is money"),
        ("consumption", "15000 kW", "Did you mean 15000 kWh?"),
        ("consumption", "120 m3 měsíčně", "not for a year"),
        *(
            ("consumption", f"6 000 kWh {span}", "Part of a year")
            for span in ("za půl roku", "za 4 měsíce", "za zimu", "za 2 roky", "per six months")
        ),
        ("consumption", "6000 kWh od ledna", "like 15000 kWh a year"),
        ("consumption", "15 litrů", "can't read the unit"),
        ("consumption", "15.000", "15000 kWh or 15 kWh"),
        ("current_price", "1,289", "1289 Kč/MWh or 1,289 Kč/kWh."),
        ("consumption", "1.400 m³", "1400 m³ or 1,4 m³"),
        *((field, "92 €", "in euros") for field in ("current_price", "spot")),
        *((field, "13,60", "probably 13,60 Kč/m³.") for field in ("current_price", "spot")),
        *((field, "1,29", "probably 1,29 Kč/kWh.") for field in ("current_price", "spot")),
        ("current_price", "6 Kč", "6 Kč/kWh or 6 Kč/m³"),
        ("current_price", "2900 Kč/měsíc", "doesn't fit"),
        ("current_price", "13 600 Kč/tis. m³", "can't read the unit"),
        ("current_monthly", "1289 Kč/MWh", "doesn't fit"),
        ("spot", "2300 s DPH", "without VAT"),
        ("penalty", "200 EUR", "in euros"),
        ("penalty", "200 Kč/měsíc", "doesn't fit"),
        ("current_supplier", "Pražská", "Pražská energetika or Pražská plynárenská"),
    ],
)
def test_refusals_name_the_cause(api, field, typed, cause):
    errors = api(400, **CEZ | {field: typed})["errors"]
    assert list(errors) == [field]
    assert cause in errors[field][0]
    assert "1000" not in errors[field][0]


def test_a_period_takes_the_words_for_its_length_but_no_rate(api):
    dates = {"period_from": "2026-01-01", "period_to": "2026-04-30"}
    assert api(consumption="6 MWh za 4 měsíce", **dates)["query"]["consumption_kwh"] == "12007"
    assert "be a rate" in api(400, consumption="1 MWh měsíčně", **dates)["errors"]["consumption"][0]


def test_vat_said_both_ways_is_refused(api):
    asked = {"current_price": "1560 s DPH", "current_monthly": "135 bez DPH", "current_vat": 1}
    assert "both" in api(400, **asked)["errors"]["current_vat"][0]


@pytest.mark.parametrize(
    ("typed", "silent"),
    [
        ({"current_price": "1560 s DPH"}, "current_monthly"),
        ({"current_monthly": "163,35 s DPH"}, "current_price"),
    ],
)
def test_vat_on_one_price_asks_about_the_other(api, typed, silent):
    errors = api(400, **CEZ | typed)["errors"]
    assert list(errors) == [silent]
    assert "Write “with VAT” or “without VAT”" in errors[silent][0]


def test_links_keep_a_price_per_m3_that_alone_had_vat(client, page):
    # 16.456 / 1.21 = 13.60 Kč/m³
    result = page(current_price="16,456 Kč/m³ s DPH", current_monthly="135 bez DPH")
    assert "costs 34 869.60 Kč a year" in text_of(result)
    assert "current_price=1289.1&amp;current_monthly=135" in result.text
    assert "current_vat" not in result.text


@pytest.mark.parametrize(
    ("typed", "answer", "total"),
    [
        ({"consumption": "15000 kW"}, "I meant 15000 kWh", "34 872.50"),
        ({"current_price": "13,60"}, "I meant 13,60 Kč/m³", "34 869.60"),
        ({"current_price": "1,29"}, "I meant 1,29 Kč/kWh", "34 885.93"),
        # 34 872.50 − 15 × 0.26 × 1.21
        ({"current_price": "1,289"}, "I meant 1,289 Kč/kWh", "34 867.78"),
        ({"current_price": "1560 s DPH", "current_monthly": "163,35"}, "Yes, both", "34 872.50"),
        ({"current_price": "1560 s DPH", "current_monthly": "135,-"}, "No, it is", "34 872.50"),
        ({"current_monthly": "163,35 s DPH"}, "No, it is 1289", "34 872.50"),
        ({"current_price": "129"}, "129 is haléře a kWh", "34 885.93"),
        # 25.14 / 10.55 = 2382.94 Kč/MWh
        ({"current_price": "25,14"}, "25.14 is Kč a m³", "54 722.79"),
        ({"current_monthly": "1620"}, "is the fee for a year", "34 872.50"),
        ({"current_price": "1662,43", "current_monthly": "323,65"}, "Both include", "34 872.50"),
        # + 12 × (2900 − 135) × 1.21
        ({"current_monthly": "2900"}, "It is right", "75 020.30"),
    ],
)
def test_one_tap_leads_to_the_right_answer(client, page, typed, answer, total):
    asked = page(**CEZ | typed)
    assert "save" not in text_of(asked).replace("Share or save", "").replace("would save", "")
    text = text_of(client.get(link_to(asked, answer)))
    assert f"costs {total} Kč a year" in text
    assert "This offer saves you" in text


@pytest.mark.parametrize(
    ("typed", "code"),
    [
        ({"current_price": "129"}, "implausible_current"),
        ({"current_price": "25,14"}, "implausible_current"),
        ({"current_price": "13600"}, "implausible_current"),
        ({"current_monthly": "2900"}, "implausible_current"),
        ({"current_monthly": "1620"}, "implausible_current"),
        ({"current_price": "1662,43", "current_monthly": "323,65"}, "implausible_current"),
        ({"spot": "92"}, "implausible_spot"),
    ],
)
def test_an_odd_figure_is_priced_but_promises_nothing_until_confirmed(api, page, typed, code):
    answer = api(**CEZ | typed)
    assert codes(answer) == [code]
    assert answer["current"]["total"]
    assert {row["saving"] for row in answer["offers"]} == {None}
    best = answer["recommended"]["best"]
    for path in ("", f"offer/{best}/", "side-by-side/"):
        text = text_of(page(path, pick=best, **CEZ | typed))
        assert "It is right as I typed it" in text
        assert not any(words in text for words in ("You save", "You lose", "Stay with"))
    confirmed = api(**CEZ | typed, confirm=1)
    assert codes(confirmed) == []
    assert confirmed["offers"][0]["saving"]


def test_an_advance_leads_back_to_the_form_without_it(client, page):
    form = client.get(link_to(page(**CEZ | {"current_monthly": "2900"}), "my monthly advance"))
    assert form.status_code == 200
    assert (
        fields_of(form).items() >= {"current_price": ["1289.26"], "current_monthly": [""]}.items()
    )


def test_a_confirmation_is_not_carried_over_to_new_figures(client, page):
    confirmed = page(**CEZ, confirm=1)
    assert "confirm" not in fields_of(client.get(link_to(confirmed, "Change my current prices")))


def test_euros_are_converted_only_at_a_stored_rate(client, page):
    assert "spot=" not in link_to(page(spot="92"), "It is in euros")
    models.MarketDay.objects.create(day=date(2026, 12, 18), czk_per_eur=25)
    assert "spot=2300&" in link_to(page(spot="92"), "It is in euros") + "&"


def test_a_figure_that_fits_two_units_offers_both(api):
    assert "40\xa0MWh or 40\xa0m³" in api(consumption="40")["warnings"][0]["message"]


def test_a_suppliers_own_customer_is_not_promised_its_price_for_newcomers(api):
    own = find(api()["offers"], "ČEZ Prodej", "Plyn na dobu neurčitou")["id"]
    for asked in ({"current": own}, CEZ | {"current_supplier": "čez prodej"}):
        answer = api(**asked)
        online = find(answer["offers"], "ČEZ Prodej", "Plyn Online na 1 rok")
        assert (online["flags"], online["saving"]) == (["not_for_you"], None)
        assert answer["recommended"]["one_year"] != online["id"]


def test_a_saving_always_comes_with_its_prices(api, page):
    best = api()["recommended"]["best"]
    for path in ("", f"offer/{best}/", "side-by-side/"):
        text = text_of(page(path, pick=best, **CEZ))
        assert "your 1 289.26 Kč/MWh and 135.00 Kč a month" in text
        assert "999.00 Kč/MWh and 135.00 Kč a month" in text


def test_cubic_metres_are_also_priced_as_real_invoices_convert_them(api):
    [warning] = api(consumption="1000 m3")["warnings"]
    assert warning["code"] == "conversion_approximate"
    # (11.2 × (999 + 369.11 + 4.06) + 12 × (135 + 188.65)) × 1.21
    assert "23\xa0295.04" in warning["message"]
    assert codes(api(consumption="1000 m3", kwh_per_m3="10,55")) == []


def test_warnings_about_age_and_capacity(api):
    assert codes(api(consumption="63 MWh")) == []
    assert codes(api(consumption="64 MWh")) == []  # only ČEZ, whose list says that it has none
    assert "capacity_unknown" in codes(api(consumption="64 MWh", category="business"))
    assert "offers_stale" not in codes(api(date="2027-01-20"))
    [_outdated, stale] = api(date="2027-01-21")["warnings"]
    assert (stale["code"], "61 or more days" in stale["message"]) == ("offers_stale", True)
