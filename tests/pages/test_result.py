import json
import re
from datetime import UTC, date, datetime
from decimal import Decimal
from html import unescape

import pytest
from django.http import QueryDict
from hypothesis import given
from hypothesis import strategies as st
from plotly.graph_objects import Figure

from tariffs.pricing.filters import Filters
from tariffs.pricing.query import ChartChoice, Query, TypedPrices
from tariffs.request.form import QueryForm
from tariffs.request.links import Links
from tests.builders import TODAY, find, offer, stored
from tests.html import fields_of, link_to, text_of

pytestmark = pytest.mark.usefixtures("shipped")
ASKED = "area=gasnet&consumption=15000"
RESULT = f"/en/compare/?{ASKED}"


def suppliers(response):
    return re.findall(
        r'class="offer">\s*<a [^>]*><strong>(.*?)</strong>', response.content.decode()
    )


def test_the_recommendation_comes_first_then_its_alternatives(client):
    # (15 × (999 + 369.11 + 4.06) + 12 × (135 + 188.65)) × 1.21 = 29 604.28
    text = text_of(client.get(RESULT))
    in_order = [
        "GasNet · 15 000 kWh · household Change",
        "15 MWh = 15 000 kWh ≈ 1 422 m³ Band 7.56–15 MWh Prices on the date 20 Dec 2026",
        "The cheapest offer without reservations Pražská plynárenská NaPevno 3R 29 604 Kč a year "
        "with VAT 2 467 Kč a month Price fixed 36 mo. Contract for 36 months",
        "6 280 Kč less than the median of 109 offers. Second-hand prices, 29 days old.",
        "Binds you for a year at most · second-hand ČEZ Prodej Plyn Online na 1 rok 31 572 Kč",
        "No commitment · second-hand CPI Energo Plyn standard 32 690 Kč Price may change",
        "What would I save?",
        "We passed over 1 cheaper offer: may be withdrawn.",
        "1. ČEZ Prodej Plyn Fix na 3 roky Price fixed 36 mo. May be withdrawn",
        "Rodinná energie FRIENDS Price may change Binds for 24 mo.",
        "Cost by consumption",
        "Carbounion Stabilita Standard Ended in 2016",
    ]
    for words in in_order:
        assert words in text
        text = text.partition(words)[2]


def test_an_offer_that_wins_twice_is_shown_once(client):
    page = client.get(f"{RESULT}&no_commitment=1&fixation=none").content.decode()
    assert page.split('id="offers"')[0].split("<body>")[1].count("Plyn standard") == 1


def test_every_tag_is_explained_on_the_bill_page(client, api):
    for row in api(current_supplier="ČEZ")["offers"]:
        if row["flags"] or row["rank"] < 4:
            page = client.get(f"/en/compare/offer/{row['id']}/?{ASKED}&current_supplier=ČEZ")
            explained = re.findall(
                r'(?s)<dt>\s*<span class="tag .*?<dd>\s*(.*?)\s*</dd>', page.content.decode()
            )
            assert len(explained) >= 1 + len(row["flags"]) + len(row["caveats"])
            assert all(len(words) > 25 and words.endswith(".") for words in explained), explained


def test_a_wrong_price_can_be_reported_if_there_is_a_contact(client, api, settings):
    list_id = api()["offers"][0]["id"]
    bill = f"/en/compare/offer/{list_id}/?{ASKED}"
    assert "Report a wrong price" not in text_of(client.get(bill))
    settings.CONTACT_EMAIL = "errors@example.com"
    mail = link_to(client.get(bill), "Report a wrong price")
    assert mail.startswith(f"mailto:errors@example.com?subject=A%20wrong%20price%3A%20{list_id}&")


def test_the_two_commonest_filters_are_one_tap(client):
    fixed = client.get(link_to(client.get(RESULT), "Fixed price"))
    assert "Price may change" not in text_of(fixed)
    assert suppliers(client.get(link_to(fixed, "Fixed price"))) == suppliers(client.get(RESULT))
    assert "Binds for" not in text_of(client.get(link_to(client.get(RESULT), "No commitment")))


def test_pages_are_czech_whatever_the_browser_prefers(client):
    response = client.get(f"/compare/?{ASKED}", headers={"Accept-Language": "en"})
    assert "29\xa0604,28\xa0Kč" in response.content.decode()
    assert link_to(response, "English").startswith(RESULT)


def test_sorting_and_paging(client):
    first = client.get(RESULT)
    assert len(suppliers(first)) == 15 + 5
    assert suppliers(client.get(f"{RESULT}&sort=offer"))[0] == "AP ENERGO"
    assert suppliers(client.get(f"{RESULT}&sort=-total"))[0] == "KV plyn"
    assert "Rows 106–109 of 109" in text_of(client.get(f"{RESULT}&page=999"))
    assert suppliers(client.get(f"{RESULT}&page=x&sort=__class__")) == suppliers(first)


def test_businesses_see_the_cost_without_vat(client):
    assert "A year without VAT" not in text_of(client.get(RESULT))
    assert "A year without VAT" in text_of(client.get(f"{RESULT}&category=business"))


def test_the_home_pages_example_ranks_the_old_lists_together(client):
    example = client.get(link_to(client.get("/en/"), "2014–2016"))
    assert suppliers(example) == ["Carbounion", "Gas International", "KV plyn", "RWE Energie"]
    assert example.content.count(b'<table class="ranking') == 1


def test_unpriced_lists_and_the_reading_of_elgas_are_told(client):
    note = "We charge it as capacity"
    text = text_of(client.get("/en/compare/?area=gasnet&consumption=100+MWh"))
    assert "no band for this consumption. AP ENERGO – PLYN BEZ ZÁVAZKU" in text
    assert note in text
    assert note not in text_of(client.get(RESULT))


def test_bad_input_is_kept_and_told_at_its_field(client):
    response = client.get(
        "/en/compare/?area=ppd&consumption=15.000&spot=x&best=1&category=business"
    )
    assert response.status_code == 400
    kept = {
        "area": ["ppd"],
        "consumption": ["15.000"],
        "spot": ["x"],
        "best": ["1"],
        "category": ["business"],
    }
    assert fields_of(response).items() >= kept.items()
    assert b"placeholder" not in response.content
    assert '<p class="error">“15.000” can mean 15000 kWh or 15 kWh.' in response.content.decode()


def test_an_implausible_figure_is_answered_with_a_way_out(client):
    response = client.get("/en/compare/?area=gasnet&consumption=15")
    assert suppliers(response)
    assert "29 604 Kč" in text_of(client.get(link_to(response, "Yes, recalculate")))


def test_a_preset_works_without_scripts(client):
    response = client.get("/en/compare/?area=ppd&consumption=&unit=m3&consumption=4000+kWh")
    assert "4 MWh = 4 000 kWh" in text_of(response)


def test_a_shared_link_keeps_its_answer_and_offers_todays(client, clock):
    page = client.get(f"{RESULT}&fbclid=1").content.decode()
    shared = unescape(re.search(r'id="share-url"[^>]* value="([^"]*)"', page)[1])
    assert shared == f"http://testserver{RESULT}&unit=kwh&category=household&date=2026-12-20"
    assert 'og:description" content="Pražská plynárenská – NaPevno 3R: 29\xa0604.28' in page
    assert "<title>Pražská plynárenská – NaPevno 3R, 29\xa0604\xa0Kč" in page
    clock.move_to(datetime(2028, 3, 1, tzinfo=UTC))
    later = client.get(shared)
    assert "29 604 Kč" in text_of(later)
    assert "We have no offer" in text_of(client.get(link_to(later, "s prices")))


amounts = st.decimals(0, 1000, places=3)


@given(data=st.data())
def test_links_round_trip(catalogue, data):
    ids = st.sampled_from([item.id for item in catalogue.price_lists if item.valid_from <= TODAY])
    flags = ("ztp", "tax_exempt", "existing", "year_ahead", "together", "confirm")
    filters = st.builds(
        Filters,
        st.sampled_from([(), ("none",), ("12", "over")]),
        st.booleans(),
        st.sampled_from(["", "spot"]),
        st.sampled_from(["", *catalogue.suppliers]),
        st.booleans(),
    )
    query = data.draw(
        st.builds(
            Query,
            area=st.sampled_from(["gasnet", "gasd", "ppd"]),
            day=st.dates(TODAY, TODAY.replace(year=2100)),
            consumption=st.decimals(0, 999, places=3) | st.decimals(0, 10**7, places=6),
            unit=st.sampled_from(["kwh", "mwh", "m3"]),
            category=st.sampled_from(["household", "business"]),
            kwh_per_m3=st.none() | st.decimals(9, 13, places=3),
            spot=st.none() | st.just(Decimal(0)) | amounts,
            filters=filters,
            current=ids
            | st.builds(TypedPrices, amounts, amounts | st.just(Decimal(0)), st.booleans()),
            penalty=st.none() | amounts,
            chart=st.builds(
                ChartChoice, st.lists(ids, unique=True).map(tuple), st.booleans(), st.booleans()
            ),
            picks=st.lists(ids, max_size=4, unique=True).map(tuple),
            **dict.fromkeys(flags, st.booleans()),
        )
    )
    form = QueryForm(catalogue, QueryDict(Links(query, dated=True).query_string()))
    assert form.is_valid(), form.errors
    assert form.query() == query


def test_the_bill_shows_quantity_times_price(client):
    asked = "/en/compare/?area=gasnet&consumption=2000+m3&date=2015-06-01&ztp=1"
    text = text_of(client.get(link_to(client.get(asked), "RWE plyn Standard")))
    for words in (
        "Gas supplied 21.24 MWh × 994.01 Kč/MWh 21 112.77 Kč",
        "Monthly distribution fee 12 × 130.14 Kč/month 1 561.68 Kč",
        "ZTP/P discount 21.24 MWh × 20.00 Kč/MWh −424.80 Kč",
        "Total a year with VAT 33 532.76 Kč",
        "Validity 3 May 2013 – 31 Dec 2015 Last seen in force 1 Jan 2015",
        "above 63 MWh 990.89 150.00",
    ):
        assert words in text


def test_a_spot_bill_says_what_it_assumes_and_what_it_cannot_say(client, api):
    spot = find(api()["offers"], "KV plyn", "Denní trh")
    response = client.get(f"/en/compare/offer/{spot['id']}/?{ASKED}")
    assert "estimated at 2 300.00 Kč/MWh without VAT, our assumption of 21 Nov 2026" in text_of(
        response
    )
    assert "We don't have enough market data" in text_of(response)
    assert link_to(response, "original price list").startswith("https://")


def test_what_i_pay_now(client, api):
    form = client.get(link_to(client.get(RESULT), "What would I save"))
    for product in ("Komplet plyn na 3 roky", "RWE plyn Standard", "Měsíc (listopad 2026)"):
        assert product in text_of(form)
    refused = client.get(f"{RESULT}&current_price=1500&penalty=3000")
    assert (refused.status_code, fields_of(refused)["penalty"]) == (400, ["3000"])
    text = text_of(client.get(f"{RESULT}&current_price=976,03&current_monthly=135&penalty=1000"))
    assert "Stay with what you have 29 187 Kč a year" in text
    assert "a year: rank 2. Worked out from your 976.03 Kč/MWh and 135.00 Kč a month" in text
    assert "You save 1 815 Kč a year Covers the penalty in 7 months" in text
    assert "You lose 417 Kč a year No saving to cover the penalty" in text
    assert "Ended in 2016 4 502 Kč a year less" in text  # Carbounion, which can't be ordered
    assert "Your product" in text_of(client.get(f"{RESULT}&current={api()['offers'][3]['id']}"))


def test_my_current_product_keeps_its_caveats_and_follows_its_new_prices(client, api):
    offers = api()["offers"]
    cez = f"{RESULT}&current={find(offers, 'ČEZ Prodej', 'Plyn na dobu neurčitou')['id']}"
    assert re.search(r"rank \d+\. New prices from 1 Jan 2027", text_of(client.get(cez)))
    assert "costs 37 572.50 Kč a year" in text_of(client.get(f"{cez}&date=2027-01-05"))
    spot = f"{RESULT}&current={find(offers, 'KV plyn', 'Denní trh')['id']}"
    assert "rank 109. An estimate" in text_of(client.get(spot))
    withdrawn = f"{RESULT}&current={api()['reference'][3]['id']}"
    assert "That list ended on 31 Dec 2015" in text_of(client.get(withdrawn))


def test_with_no_sound_offer_the_cheapest_leads_with_its_doubts(client):
    lone = text_of(client.get("/en/compare/?area=gasnet&consumption=100+MWh"))
    assert "The cheapest offer, with reservations ČEZ Prodej" in lone
    assert "so we recommend none. New prices from 1 Jan 2027" in lone
    assert "Offers compared: 1; offers we can't price at this consumption: 108." in lone


def test_filters_say_what_they_hide_and_what_to_relax(client):
    assert "The filters hide 112 rows" in text_of(client.get(f"{RESULT}&pricing=spot"))
    empty = client.get(f"{RESULT}&pricing=spot&fixation=36")
    assert "No offer matches your filters" in text_of(empty)
    assert suppliers(client.get(link_to(empty, "Price fixation” to see 1 offer")))[0] == "KV plyn"


def test_announced_changes_are_marked(client):
    page = client.get(f"{RESULT}&supplier=ČEZ Prodej")
    assert "Plyn na dobu neurčitou Price may change Rise announced" in text_of(page)
    bill = text_of(client.get(link_to(page, "Plyn na dobu neurčitou")))
    assert "1 Jan 2027: the next twelve months cost 37 385.10 Kč" in bill
    stored(offer("Ending", 100, valid_to=date(2026, 12, 31)))
    page = client.get(RESULT)
    assert "Prices end 31 Dec 2026" in text_of(page)
    bill = text_of(client.get(link_to(page, "Ending")))
    assert "These prices end on 31 Dec 2026, and we don't know the next ones" in bill


def test_what_if(client):
    text = text_of(client.get(link_to(client.get(RESULT), "What if")))
    assert re.search(r"NaPevno 3R stays our recommendation from [\d.]+ to [\d.]+ MWh a year", text)
    assert "With less gas, we recommend Pražská plynárenská – NaPevno 3R." in text
    assert "annual cost falls by 13.75 Kč" in text
    assert "at a spot price of 540.03 Kč/MWh" in text


def test_side_by_side_has_valid_figures_and_their_tables(client, api):
    answer = api()
    picks = f"{answer['offers'][0]['id']},{answer['reference'][0]['id']}"
    response = client.get(f"/en/compare/side-by-side/?{ASKED}&pick={picks}")
    assert "Total a year with VAT 24 685.63 27 372.38" in text_of(response)
    assert "Gas 11 400.00 13 140.45" in text_of(response)
    specs = re.findall(r'type="application/json">(.*?)</script>', response.content.decode())
    bars, curves = (Figure(json.loads(spec)["figure"]) for spec in specs)
    assert sum(bar.x[0] for bar in bars.data) == pytest.approx(24685.63)
    assert [trace.line.dash == "solid" for trace in curves.data[-2:]] == [False, True]


def test_the_method_page_names_its_operator_and_sources(client, settings):
    settings.OPERATOR, settings.CONTACT_EMAIL = "Example Ltd", "errors@example.com"
    text = text_of(client.get("/en/about/"))
    for words in ("run by Example Ltd", "errors@example.com", "ERÚ", "GeoNames (CC BY 4.0)"):
        assert words in text


def test_staying_says_when_filters_hide_offers(client, shipped):
    asked = "area=gasnet&consumption=15000&current_price=1100&current_monthly=135&no_commitment=1"
    answer = text_of(client.get(f"/en/compare/?{asked}")).partition("Stay with what you have")[2]
    assert "rank 1. Your filters apply." in answer


def test_what_if_opens_on_a_date_with_no_spot_price(client, shipped):
    page = client.get("/en/compare/what-if/?area=gasnet&consumption=15000&date=2015-03-01")
    assert "What if" in text_of(page)


def test_the_shared_link_keeps_the_order(client, shipped):
    asked = {"area": "gasnet", "consumption": "15000"}
    assert "sort" not in client.get("/compare/", asked).context["share_url"]
    link = client.get("/compare/", asked | {"sort": "-terms"}).context["share_url"]
    assert link.endswith("&date=2026-12-20&sort=-terms")


@pytest.mark.parametrize("horizon", ["", "12m"])
def test_the_current_products_next_twelve_months_are_priced_once(client, api, horizon):
    own = find(api()["offers"], "ČEZ Prodej", "Plyn na dobu neurčitou")["id"]
    text = text_of(client.get(f"{RESULT}&current={own}&horizon={horizon}"))
    assert text.count("the next twelve months cost") == 1
    assert "New prices from 1 Jan 2027" in text
