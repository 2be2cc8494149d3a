"""The home page's figures, held against the comparisons that they link to."""

import re
from datetime import UTC, date, datetime

import pytest

from tariffs import models
from tariffs.pricing.catalogue import Catalogue
from tariffs.pricing.prices import Text
from tariffs.views import forms
from tests.builders import TODAY, band, market, offer, stored
from tests.html import link_to, text_of

pytestmark = pytest.mark.usefixtures("shipped")

USES = {"I cook": "500", "I heat water": "4000", "I heat the home": "20000"}
CROWNS = r"\d[\d ]* Kč"
NONE_RECOMMENDED = "Every offer here has a drawback, so we recommend none."


@pytest.fixture
def home_with(client, catalogue, monkeypatch):
    def read(*offers, **changes):
        made_up = market(catalogue, *offers, **changes)
        monkeypatch.setattr(forms, "recent_catalogue", lambda: made_up)
        return text_of(client.get("/en/"))

    return read


def test_three_ways_in(client):
    page = client.get("/en/")
    ways = [link_to(page, way) for way in ("I have an invoice", "I know my usage", "I don't know")]
    assert ways == ["/en/invoice/", "#area", "/en/estimate/"]


@pytest.mark.parametrize("today", [(2026, 12, 20), (2027, 1, 1), (2027, 4, 1)])
def test_each_home_pays_what_its_comparison_recommends(client, clock, today):
    clock.move_to(datetime(*today, 10, tzinfo=UTC))
    page = client.get("/en/")
    text = text_of(page)
    assert "In the GasNet area" in text
    assert ("We have regulated prices only until 31 Dec 2026" in text) == (today[0] == 2027)
    for use, kwh in USES.items():
        url = link_to(page, use)
        assert url == f"/en/compare/?area=gasnet&consumption={kwh}&unit=kwh&category=household"
        result = client.get(url)
        answer = rf"The cheapest offer without reservations (.+?) ({CROWNS}) a year"
        name, total = re.search(answer, text_of(result)).groups()
        assert f"kWh {total} {name}" in text.partition("would pay today")[2].partition(use)[2]
        assert result.context["age"] in text
        is_old = result.context["comparison"].stale_since is not None
        assert text.count("At least half of the offers") == is_old


def test_the_figure_is_the_sound_offers_not_the_cheapest(home_with):
    text = home_with(offer("Doubtful", 900, contract_months=24), offer("Sound", 1000))
    assert text.count("Kč Sound Test") == 3
    assert "Doubtful" not in text


def test_no_figure_without_a_recommendation(home_with):
    text = home_with(offer(contract_months=24))
    assert text.count(NONE_RECOMMENDED) == 3
    assert "Kč" not in text.partition("would pay today")[2]


def test_a_home_that_no_offer_prices(home_with):
    text = home_with(offer(bands=(band(0, "7.56", 1000, 100),)))
    assert "20 000 kWh No offer to show." in text


def test_no_homes_without_regulated_prices(home_with):
    text = home_with(offer(), tariffs=())
    assert "typical home" not in text
    assert "1 offer from 1 supplier" in text


def test_what_we_hold(home_with):
    second_hand = Text(cs="", en="ERÚ's comparison site")
    text = home_with(
        offer(
            "A", source=second_hand, verified_on=date(2026, 12, 18), checked_on=date(2026, 12, 18)
        ),
        offer("A", id="a-ppd", areas=frozenset(["ppd"]), source=second_hand),
        offer("A", id="a-other", product="Other", source=second_hand),
        offer("B"),
        offer("Ended", valid_to=date(2026, 12, 19)),
        offer("Future", valid_from=date(2026, 12, 21)),
        offer("Forgotten", checked_on=date(2025, 12, 19)),
    )
    assert "3 offers from 2 suppliers" in text
    assert (
        "We last saw the prices 2–19 days ago. Price lists of these offers 4 "
        "Verified against the supplier's document 1 Second-hand, from ERÚ's comparison site 2 "
        "With no record of verification 1"
    ) in text


@pytest.mark.parametrize(
    ("checked_on", "age"),
    [(TODAY, "all the prices today"), (date(2026, 12, 19), "prices 1 day ago")],
)
def test_prices_of_one_age(home_with, checked_on, age):
    assert age in home_with(offer(checked_on=checked_on))


def test_an_empty_database(client, monkeypatch):
    models.PriceList.objects.update(status="draft")
    pages = [client.get("/en/")]
    monkeypatch.setattr(forms, "recent_catalogue", Catalogue)
    for text in map(text_of, [*pages, client.get("/en/")]):
        assert "We have no current offers at the moment." in text
        assert "typical home" not in text


def test_one_query_and_an_edit_shows_at_once(client, django_assert_num_queries):
    client.get("/")
    stored(offer("<b>New</b>", 800, 0, checked_on=TODAY))
    assert "Kč <b>New</b> Test" in text_of(client.get("/"))
    with django_assert_num_queries(1):
        client.get("/")


@pytest.mark.parametrize("url", ["/en/compare/?consumption=x", "/en/estimate/", "/en/period/"])
def test_errors_and_the_other_forms_show_no_market(client, url):
    text = text_of(client.get(url))
    assert "Compare suppliers" in text
    assert "What we compare" not in text
