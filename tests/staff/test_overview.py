from datetime import UTC, date, datetime

import pytest
from django.contrib import admin
from django.db import connection
from django.test.utils import CaptureQueriesContext

from gascompare import __version__
from tariffs import models
from tariffs.models.base import CatalogueModel
from tests.builders import PASSWORD, band, offer, stored
from tests.html import text_of

from .pages import LISTS, submit


def test_the_home_page_says_what_needs_attention(staff):
    text = text_of(staff.get("/en/admin/"))
    assert "GasNet: regulated prices end on 31 Dec 2026 and have no successor." in text
    assert "Gas Distribution: regulated prices from 1 Jan 2026 lack a band above 63 MWh." in text
    assert "ending within 45 days with no successor" not in text
    stored(offer(valid_to=date(2027, 1, 10)))
    assert "ending within 45 days with no successor: 1." in text_of(staff.get("/en/admin/"))
    assert "spot price is old" not in text


def test_stale_data_needs_attention(client, editor, clock):
    clock.move_to(datetime(2027, 3, 1, tzinfo=UTC))
    client.force_login(editor)
    text = text_of(client.get("/en/admin/"))
    for words in ("ended on 31 Dec 2026", "(100 %)", "spot price is old"):
        assert words in text


@pytest.mark.parametrize(
    ("query", "count"),
    [
        ("q=carbo", 1),
        ("q=čez+neurcitou", 6),
        ("state=valid", 207),
        ("state=expiring", 0),
        ("state=unchecked", 0),
        ("state=ended", 16),
        ("category=business", 94),
        ("status__exact=draft", 0),
    ],
)
def test_search_and_filters(staff, query, count):
    assert staff.get(f"{LISTS}?{query}").context["cl"].result_count == count


def test_pages_make_a_constant_number_of_queries(staff):
    def queries(url):
        staff.get(url)
        with CaptureQueriesContext(connection) as captured:
            assert staff.get(url).status_code == 200
        return len(captured)

    assert queries(f"{LISTS}?q=e") == queries(f"{LISTS}?q=carbo")
    many = tuple(band(n, n + 1, 900, 99) for n in range(30))
    short, long = stored(offer("A")), stored(offer("B", bands=many))
    assert queries(f"{LISTS}{short.pk}/change/") == queries(f"{LISTS}{long.pk}/change/")
    for name, search in (("regulatedtariff", "KV"), ("product", "carbo")):
        url = f"/en/admin/tariffs/{name}/"
        assert queries(f"{url}?q=e") == queries(f"{url}?q={search}")


@pytest.mark.parametrize("prefix", ["", "/en"])
def test_every_model_can_be_listed_and_saved_unchanged(admin_client, shipped, prefix):
    models.MarketDay.objects.create(day="2026-12-01", czk_per_eur="24.165")
    for model in (m for m in admin.site._registry if issubclass(m, CatalogueModel)):
        url, row = f"{prefix}/admin/tariffs/{model._meta.model_name}/", model.objects.first()
        before = model.objects.values().get(pk=row.pk)
        for page in ("", "add/", f"{row.pk}/history/"):
            assert admin_client.get(url + page).status_code == 200
        assert submit(admin_client, admin_client.get(f"{url}{row.pk}/change/")).status_code == 302
        assert model.objects.values().get(pk=row.pk) == before


def test_sign_in_attempts_are_throttled_by_the_address_our_proxy_saw(
    client, editor, settings, clock
):
    settings.PROXY_COUNT = 1

    def sign_in(password, forwarded):
        data = {"username": "editor", "password": password}
        return client.post("/en/admin/login/", data, headers={"X-Forwarded-For": forwarded})

    for attempt in range(5):
        sign_in("wrong", f"198.51.100.{attempt}, 192.0.2.1:{50_000 + attempt}")
    assert "Too many failed sign-ins" in text_of(sign_in(PASSWORD, "192.0.2.1"))
    assert sign_in(PASSWORD, "192.0.2.2:50000").status_code == 302
    for status in (429, 302):  # an attempt during the lock doesn't prolong it
        clock.shift(8 * 60)
        assert sign_in(PASSWORD, "192.0.2.1").status_code == status


def test_the_admin_shows_the_version(staff):
    assert f"gascompare {__version__}" in text_of(staff.get("/en/admin/"))
