"""The ranking's controls, and what the result page declines to promise."""

from datetime import UTC, date, datetime
from decimal import Decimal

import pytest

from tests.builders import offer, stored
from tests.html import link_to, text_of

from .test_downloads import csv_rows

pytestmark = pytest.mark.usefixtures("shipped")
RESULT = "/en/compare/?area=gasnet&consumption=15000"
CURRENT = {"current_price": "1289.26", "current_monthly": "135"}


def test_next_keeps_the_sort_and_is_missing_from_the_last_page(client):
    second = link_to(client.get(f"{RESULT}&sort=offer"), "Next")
    assert "sort=offer&page=2" in second
    assert "Rows 16–30 of 109" in text_of(client.get(second))
    assert b'rel="next' not in client.get(f"{RESULT}&page=8").content


def test_one_offer_a_supplier_keeps_the_recommendation(client, api):
    stored(offer("Two", 500, product="Doubtful", contract_months=24))
    sound = stored(offer("Two", 600, product="Sound"))
    answer = api(best="1")
    assert [row["product"] for row in answer["offers"] if row["supplier"] == "Two"] == ["Doubtful"]
    assert answer["recommended"] == api()["recommended"]
    assert answer["recommended"]["best"] == sound.slug
    text = text_of(client.get(f"{RESULT}&best=1"))
    assert "The cheapest offer without reservations Two Sound" in text
    assert "The recommended offer is one of them" in text
    assert "exactly the same" not in text


def test_a_download_follows_the_sort(client):
    link = link_to(client.get(f"{RESULT}&sort=-total"), "CSV")
    rows = [row for row in csv_rows(client.get(link)) if row["Group"] == "offer"]
    totals = [Decimal(row["Total a year with VAT"].replace(",", ".")) for row in rows]
    assert len(totals) == 109
    assert totals == sorted(totals, reverse=True)
    assert (rows[-1]["Rank"], rows[-1]["Above the cheapest"]) == ("1", "0,00")
    assert "sort=-total" in rows[0]["Link"]


def test_old_data_is_one_notice_on_the_page_and_several_in_the_api(client, api, clock):
    clock.move_to(datetime(2027, 2, 1, 10, tzinfo=UTC))
    codes = {warning["code"] for warning in api(horizon="12m")["warnings"]}
    assert codes >= {"regulated_outdated", "offers_stale"}
    page = client.get(f"{RESULT}&horizon=12m")
    assert page.content.count(b'class="notice') == 1
    assert "only until 31 Dec 2026" in text_of(page)
    assert "move the totals but hardly the order" in text_of(page)
    assert "last checked 72 or more days ago" in text_of(page)  # 21 November to 1 February


@pytest.mark.parametrize("typed", [{"consumption": "15"}, {"consumption": "200", "unit": "mwh"}])
def test_a_questioned_consumption_has_no_saving_until_it_is_confirmed(client, api, typed):
    assert {row["saving"] for row in api(**typed, **CURRENT)["offers"]} == {None}
    page = client.get("/en/compare/", {"area": "gasnet"} | typed | CURRENT)
    assert "You save" not in text_of(page)
    assert "You save" in text_of(client.get(link_to(page, "It is right as I typed it")))


def test_a_past_date_leads_to_today_and_not_to_switching(client):
    page = client.get(f"{RESULT}&date=2026-12-01")
    assert b"/switch/" not in page.content
    assert link_to(page, "See today's ranking").startswith(RESULT)
    assert "date=" not in link_to(page, "See today's ranking")
    assert "How to switch" not in text_of(client.get(link_to(page, "See the bill")))
    assert "How to switch" in text_of(client.get(f"{RESULT}&date=2026-12-20"))


@pytest.mark.parametrize("path", ["compare", "compare/offer/ID", "compare/switch/ID"])
def test_a_pinned_link_says_that_its_offer_has_ended(client, path):
    ended = stored(offer("Gone", 500, valid_to=date(2026, 12, 10), discontinued=True))
    path = path.replace("ID", ended.slug)
    text = text_of(client.get(f"/en/{path}/?area=gasnet&consumption=15000&date=2026-12-05"))
    assert "Gone – Test ended on 10 Dec 2026, and you can no longer order it. Show today's" in text
    assert "Contact Gone" not in text


def test_a_gap_between_tariffs_does_not_deny_the_later_ones(client):
    text = text_of(client.get(f"{RESULT}&date=2019-06-01"))
    assert "only until 31 Dec 2015 for this comparison" in text
