from datetime import date
from urllib.parse import urlencode

import pytest
from django.db import OperationalError
from hypothesis import given, settings
from hypothesis import strategies as st

from tariffs import models, urls
from tariffs.request.form import QueryForm
from tests.builders import offer, stored
from tests.html import text_of

pytestmark = pytest.mark.usefixtures("shipped")
ASKED = "area=gasnet&consumption=15000"
HOSTILE = "</script><img src=x onerror=alert(1)>\"'{{7*7}}%{x}"


def routes(list_id):
    own = [
        str(route.pattern).replace("<slug:list_id>", list_id).replace("<slug:slug>", "kv-plyn")
        for route in urls.urlpatterns
        if route.name != "api_invoice"
    ]
    return [f"{prefix}/{path}" for prefix in ("", "/en") for path in own] + [
        "/healthz",
        "/healthz/",
    ]


def test_public_pages_set_no_cookie_and_allow_only_our_scripts(client, api):
    for route in routes(api()["offers"][0]["id"]):
        response = client.get(f"{route}?{ASKED}")
        assert (response.status_code, response.cookies) == (200, {}), route
        assert "script-src 'self';" in response["Content-Security-Policy"]
        assert client.post(f"{route}?{ASKED}").status_code == (400 if "invoice" in route else 405)


def test_hostile_names_and_links_stay_text(client):
    row = stored(offer(HOSTILE, 100, product=HOSTILE, source_url="javascript:alert(1)"))
    asked = urlencode({"pick": row.slug, "current": row.slug})
    for route in routes(row.slug):
        response = client.get(f"{route}?{ASKED}&{asked}")
        if "html" in response["Content-Type"]:
            assert b"<img" not in response.content, route
            assert b"javascript:" not in response.content, route
            shows_offers = "compare/" in route or route.removeprefix("/en") in ("/", "/suppliers/")
            assert shows_offers == (HOSTILE in text_of(response)), route


@pytest.mark.parametrize(
    "hidden", [{"status": "draft"}, {"valid_from": date(2027, 1, 1)}], ids=["draft", "later"]
)
def test_drafts_and_later_lists_are_out_of_reach(client, api, hidden):
    row = stored(offer("Secret", 100, reference=True))
    models.PriceList.objects.filter(pk=row.pk).update(**hidden)
    assert client.get(f"/compare/offer/{row.slug}/?{ASKED}").status_code == 404
    for name in ("current", "pick"):
        assert name in api(400, **{name: row.slug})["errors"]
    for route in routes("none"):
        assert b"Secret" not in client.get(f"{route}?{ASKED}&together=1&existing=1").content


PLAUSIBLE = """0 1 12 15 63 64 630 10000 0.000000000001 1e9 -1 12m mwh m3 business ppd gasd spot
house partial open fixed 2027-01-01 2026-01-01
over csv xlsx -offer 2014-01-01 2022-10-01 2100-12-31 1990-01-01 14900 11000"""
values = st.sampled_from(PLAUSIBLE.split()) | st.text(max_size=20) | st.decimals().map(str)
names = st.sampled_from([*QueryForm.base_fields, "format", "sort", "page", "reference_page"])


@settings(max_examples=500)
@given(data=st.data())
def test_no_query_string_breaks_a_public_route(client, catalogue, data):
    ids = st.sampled_from([item.id for item in catalogue.price_lists])
    route = data.draw(st.sampled_from(routes(data.draw(ids))))
    pairs = st.tuples(names, values) | st.tuples(st.sampled_from(["pick", "current"]), ids)
    query = data.draw(
        st.lists(pairs, max_size=3).map(lambda more: f"{ASKED}&{urlencode(more)}")
        | st.binary(max_size=60).map(lambda raw: raw.decode("latin-1"))
    )
    assert client.get(route, QUERY_STRING=query).status_code in (200, 302, 400, 404)


def test_one_query_a_page_however_many_lists(client, api, django_assert_num_queries):
    for route in routes(api()["offers"][0]["id"]):
        if "/suppliers/" in route:  # test_suppliers.py pins these
            continue
        with django_assert_num_queries(0 if "openapi" in route else 1):
            client.get(f"{route}?{ASKED}")
    for number in range(2):
        stored(offer(f"New {number}"))
        with django_assert_num_queries(17):  # the first request after a change
            client.get(f"/compare/?{ASKED}")


def test_every_kind_of_write_shows_on_the_next_request(api):
    def best():
        row = api()["offers"][0]
        return row["supplier"], row["lines"]["supply_energy"]

    usual = best()
    row = stored(offer("New", 100))
    assert best() == ("New", "1500.00")
    row.bands.update(czk_per_mwh=200)
    assert best() == ("New", "3000.00")
    row.product.supplier.name = "Renamed"
    row.product.supplier.save()
    assert best() == ("Renamed", "3000.00")
    row.areas.set(models.Area.objects.filter(code="ppd"))
    assert best() == usual
    row.areas.set(models.Area.objects.all())
    assert best() != usual
    row.delete()
    assert best() == usual


def test_designed_error_pages_and_health_without_a_database(client, monkeypatch):
    assert "Stránka nenalezena" in text_of(client.get("/nothing/"))
    assert "Page not found" in text_of(client.get("/en/nothing/"))

    def fail():
        raise OperationalError

    monkeypatch.setattr(models.CatalogueStamp, "read", fail)
    client.raise_request_exception = False
    assert client.get("/healthz").status_code == 503
    assert "Something went wrong on our side" in text_of(client.get("/en/"))
