import json
import re
from datetime import date, timedelta

import pytest
from protego import Protego

from tariffs.editing.store import PRICE_LISTS
from tariffs.models import Supplier
from tariffs.pricing.prices import Step
from tests.builders import band, offer, stored
from tests.html import link_to, text_of

pytestmark = pytest.mark.usefixtures("shipped")


def drawn(response):
    [spec] = re.findall(r'id="history-data"[^>]*>(.*?)</script>', response.content.decode())
    return [list(zip(t["x"], t["y"], strict=True)) for t in json.loads(spec)["figure"]["data"]]


@pytest.mark.parametrize(
    ("name", "period"),
    [("Gas International", "2014.*2014"), ("KV plyn", "2015.*2015"), ("Carbounion", "2014.*2016")],
)
def test_the_first_documents_are_there_with_their_years(client, name, period):
    page = client.get(link_to(client.get("/en/suppliers/"), name))
    past = text_of(page).partition("Past price lists")[2]
    assert re.search(f"{period}.*Source: the supplier's own price list", past)


def test_only_published_and_known_lists_show(client):
    later = date(2027, 1, 1)
    stored(offer("Alfa", 1234, product="Open", valid_to=date(2026, 12, 31)))
    stored(offer("Alfa", product="Open", valid_from=later, valid_to=date(2027, 1, 31)))
    stored(offer("Alfa", 4321, product="Open", valid_from=date(2027, 2, 1), known_from=later))
    stored(offer("Alfa", product="Secret", valid_from=later))
    stored(offer("Alfa", product="Secret draft", valid_to=date(2026, 2, 1)), "draft")
    stored(offer("Alfa", product="Secret withdrawn"), "withdrawn")
    stored(offer("Beta"), "draft")
    text = text_of(client.get("/en/suppliers/alfa/"))
    assert re.search("Current price lists Open.*1 234.00.*Announced price lists Open", text)
    assert "no record of verifying" in text
    assert "Secret" not in text
    assert "4 321" not in text
    assert "Alfa 1 current price list " in text_of(client.get("/en/suppliers/"))
    assert client.get("/suppliers/beta/").status_code == 404
    assert b"beta" not in client.get("/suppliers/").content + client.get("/sitemap.xml").content


def test_awkward_names_each_get_a_page(client):
    names = ["Žár+", "Zar", "Газ", "???", "<b>x</b>"]
    for name in names:
        stored(offer(name))
    directory = client.get("/en/suppliers/")
    links = [link_to(directory, name) for name in [*names[:-1], "&lt;b&gt;x"]]
    assert links[0] == "/en/suppliers/zar/"
    assert [client.get(link).context["name"] for link in links] == names
    assert b"<b>x" not in client.get(links[-1]).content


def test_a_link_survives_a_rename(client):
    Supplier.objects.filter(name="MND Energie").update(name="Nový plyn")
    assert client.get("/en/suppliers/mnd-energie/").url == "/en/suppliers/novy-plyn/"
    assert client.get("/suppliers/mnd/").status_code == 404


def test_the_history_has_steps_and_leaves_gaps(client):
    stored(offer("Alfa", 900, valid_to=date(2026, 3, 31)))
    steps = (Step(date(2026, 10, 1), (band(0, None, 700, 100),)),)
    stored(offer("Alfa", 800, valid_from=date(2026, 6, 1), steps=steps))
    assert drawn(client.get("/suppliers/alfa/")) == [
        [
            *[("2026-01-01", 900), ("2026-03-31", 900), (None, None)],
            *[("2026-06-01", 800), ("2026-09-30", 800), ("2026-10-01", 700), ("2026-12-01", 700)],
        ]
    ]


def test_equal_prices_share_a_line_and_one_price_is_no_history(client):
    assert len(drawn(client.get("/suppliers/cez-prodej/"))) == 1
    assert client.get("/suppliers/carbounion/").context["history"] is None


def test_the_history_follows_a_list_that_splits_by_category(client):
    stored(offer("Alfa", 900, valid_to=date(2026, 5, 31)))
    for category, price in (("household", 800), ("business", 850)):
        stored(offer("Alfa", price, valid_from=date(2026, 6, 1), categories=frozenset([category])))
    lines = client.get("/en/suppliers/alfa/").context["history"].lines
    assert {line.customers: [s.czk_per_mwh for s in line.stretches] for line in lines} == {
        "Household · GasNet": [900, 800],
        "Small business · GasNet": [900, 850],
    }


def test_many_ended_lists_are_paged(client, django_assert_num_queries):
    days = [date(2020, 1, 1) + timedelta(number) for number in range(250)]
    lists = [offer("Alfa", id="", valid_from=day, valid_to=day) for day in days]
    PRICE_LISTS.write([(None, item) for item in lists], "published")
    first = client.get("/en/suppliers/alfa/?page=nonsense")
    assert len(drawn(first)[0]) == 2 * 200
    assert "Only the latest" in text_of(first)
    assert link_to(first, "Older lists") == "?page=2#past"
    with django_assert_num_queries(5):
        last = client.get("/en/suppliers/alfa/?page=13")
    assert [item.price_list.valid_from for item in last.context["ended"]] == days[9::-1]


@pytest.mark.parametrize(
    ("url", "queries"),
    [("/suppliers/", 2), ("/suppliers/kv-plyn/", 5), ("/sitemap.xml", 2), ("/robots.txt", 0)],
)
def test_query_counts(client, django_assert_num_queries, url, queries):
    client.get(url)
    with django_assert_num_queries(queries):
        assert client.get(url).status_code == 200


def test_bills_and_the_footer_link_to_suppliers(client):
    slug = stored(offer("Alfa")).slug
    bill = client.get(f"/en/compare/offer/{slug}/?area=gasnet&consumption=15000")
    assert link_to(bill, "All price lists of Alfa") == "/en/suppliers/alfa/"
    assert link_to(bill, "Gas suppliers") == "/en/suppliers/"


def test_crawlers_may_read_the_sitemap_and_previews_a_comparison(client):
    robots = Protego.parse(client.get("/robots.txt").content.decode())
    [sitemap] = robots.sitemaps
    pages = re.findall("<loc>(.*?)</loc>", client.get(sitemap).content.decode())
    assert {f"http://testserver{en}/suppliers/mnd-energie/" for en in ("", "/en")} < set(pages)
    assert all(robots.can_fetch(page, "Googlebot") for page in pages)
    bots = "Twitterbot/1.0 facebookexternalhit/1.1 LinkedInBot/1.0 Slackbot-LinkExpanding"
    for path in ("/compare/", "/en/compare/", "/compare/offer/a/", "/api/v1/compare/", "/"):
        url = f"http://testserver{path}?area=gasnet&consumption=15000"
        assert not any(robots.can_fetch(url, bot) for bot in ("Googlebot", "SeznamBot"))
        for bot in (*bots.split(), "WhatsApp/2.23", "TelegramBot", "Discordbot/2.0"):
            assert robots.can_fetch(url, bot)
