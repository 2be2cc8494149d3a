"""Ended lists that today's pages don't load."""

from datetime import date, timedelta

import pytest

from tariffs.catalogue import load
from tariffs.catalogue.cache import recent_catalogue
from tests.builders import offer, stored
from tests.html import text_of

ASKED = {"area": "gasnet", "consumption": "15000"}


@pytest.fixture
def weeks(shipped, monkeypatch):
    """One product's lists, oldest first: five ended weeks of June, then the present one."""
    monkeypatch.setattr(load, "RECENTLY_ENDED", 1)
    starts = [date(2026, 6, 1) + timedelta(weeks=n) for n in range(6)]
    return [
        stored(
            offer(
                "Weekly",
                100 + n,
                valid_from=start,
                valid_to=start + timedelta(6) if n < 5 else None,
                fixation_months=12,
            )
        ).slug
        for n, start in enumerate(starts)
    ]


def test_old_links_find_them(api, client, weeks):
    assert not recent_catalogue().knows(weeks[0])
    assert api()["offers"][0]["id"] == weeks[5]
    assert api(date="2026-06-03")["offers"][0]["id"] == weeks[0]
    assert api(current=weeks[1])["current"]["czk_per_mwh"] == "101"
    assert client.get("/compare/side-by-side/", ASKED | {"pick": weeks[0]}).status_code == 200
    assert client.get(f"/compare/offer/{weeks[0]}/", ASKED).status_code == 200


def test_the_bill_page_lists_them_as_earlier_prices(client, weeks):
    page = text_of(client.get(f"/en/compare/offer/{weeks[5]}/", ASKED))
    assert "8 Jun 2026 – 14 Jun 2026 101.00 100.00 1 Jun 2026 – 7 Jun 2026 100.00" in page


def test_the_picker_offers_a_suppliers_on_request(client, weeks):
    usual = client.get("/en/compare/current/", ASKED)
    assert weeks[0].encode() not in usual.content
    assert "older price lists" in text_of(usual)
    older = client.get("/en/compare/current/", ASKED | {"current_supplier": "Weekly", "earlier": 1})
    assert older.content.count(b"<optgroup") == 1
    assert weeks[0].encode() in older.content
