"""What staff and visitors are told of verification and age."""

from datetime import UTC, date, datetime
from smtplib import SMTPAuthenticationError
from unittest.mock import Mock

import pytest

from tariffs import models
from tariffs._collecting import digest, overview
from tariffs.catalogue.sheets import _prices_digest
from tariffs.editing.store import PRICE_LISTS
from tests.builders import TODAY, find, offer, stored
from tests.html import text_of

from .pages import mnd

ASKED = "?area=gasnet&consumption=15000"


def verify(row, day, **more):
    prices = _prices_digest(PRICE_LISTS.one(row.pk))
    models.Verification.objects.create(price_list=row, verified_on=day, prices=prices, **more)
    models.CatalogueStamp.renew()


def home(staff):
    return text_of(staff.get("/en/admin/"))


def test_the_home_page_counts_age_from_seven_days(staff):
    verify(stored(offer("A", checked_on=date(2026, 12, 13))), date(2026, 12, 13))
    verify(stored(offer("B", checked_on=date(2026, 12, 12))), date(2026, 12, 12))
    text = home(staff)
    assert "suppliers' documents: 2 of 209. In the last 7 days: 1." in text
    assert "Not checked for more than 7 days: 208 of 209." in text
    assert "A 1/1 0 7" in text
    assert "B 1/1 1 8" in text
    assert "have not been visited yet" in text
    assert "found no price list" not in text


def test_lists_that_ended_lately_say_whether_another_follows(staff):
    for name in "AB":
        stored(offer(name, valid_to=date(2026, 12, 10)))
    stored(offer("A", valid_from=date(2026, 12, 11)))
    stored(offer("B", valid_from=date(2026, 12, 11), areas=frozenset(["ppd"])))
    stored(offer("C", valid_to=date(2026, 11, 1)))
    ended = overview.ended_lately(TODAY).filter(product__name="Test")
    assert [(str(r.product), r.has_successor) for r in ended] == [
        ("B – Test", False),
        ("A – Test", True),
    ]
    assert "B – Test: 10 Dec 2026, no successor" in home(staff)


def test_the_home_page_tells_of_the_last_run(staff):
    models.CollectRun.objects.create(visits_sites=True)
    for state in ("open", "dismissed"):
        models.Finding.objects.create(key=state, kind="unreadable", state=state)
    verify(mnd(), TODAY, source_url="https://plyn.example/")
    text = home(staff)
    assert "Waiting in the inbox: 1" in text
    assert "last collected on 20 Dec 2026 at 11:00. That run has not finished." in text
    assert "WATTe cz" in text.partition("found no price list")[2]
    names = {supplier.name for supplier in overview.suppliers_with_nothing_found()}
    assert not names & {"MND Energie", "RWE Energie"}


@pytest.fixture
def run(shipped, settings):
    settings.EMAIL_HOST, settings.DIGEST_RECIPIENTS = "mail.example", ["staff@plyn.example"]
    settings.SITE_URL, settings.LANGUAGE_CODE = "https://plyn.example", "en"
    return models.CollectRun.objects.create()


def test_a_digest_goes_only_when_something_needs_a_person(run, mailoutbox, clock, settings):
    assert digest.send_digest(run)
    assert "GasNet: regulated prices end on 31 Dec 2026" in mailoutbox[0].body.replace("\xa0", " ")
    assert "https://plyn.example/en/admin/tariffs/regulatedtariff/" in mailoutbox[0].body
    clock.move_to(datetime(2026, 10, 1, tzinfo=UTC))
    assert not digest.send_digest(run)
    models.Finding.objects.create(key="a", kind="unreadable")
    assert digest.send_digest(run)
    assert "- Can't be read: 1\n" in mailoutbox[1].body
    settings.EMAIL_HOST = ""
    assert not digest.send_digest(run)
    assert len(mailoutbox) == 2


def test_a_mail_failure_is_only_logged(run, monkeypatch, caplog):
    monkeypatch.setattr(digest, "send_mail", Mock(side_effect=SMTPAuthenticationError(535, "no")))
    assert not digest.send_digest(run)
    assert "The digest was not sent" in caplog.text


def test_a_bill_says_only_what_we_know_of_its_prices(client, api):
    def bill(slug):
        return text_of(client.get(f"/en/compare/offer/{slug}/{ASKED}"))

    row = mnd()
    assert "Second-hand prices, not verified" in bill(row.slug)
    assert find(api()["offers"], "MND Energie")["verified_on"] is None
    verify(row, date(2026, 12, 19))
    assert "verified against the supplier's own document on 19 Dec 2026" in bill(row.slug)
    assert "not checked against" not in bill(row.slug)
    assert find(api()["offers"], "MND Energie")["verified_on"] == "2026-12-19"
    row.bands.update(czk_per_mwh=999)
    assert "Prices verified" not in bill(row.slug)
    for other in (stored(offer()), models.PriceList.objects.get(slug__startswith="rwe")):
        assert "no record of verifying" in bill(other.slug)


def test_a_second_hand_recommendation_says_so(client, shipped):
    assert "Second-hand prices, 29 days old." in text_of(client.get(f"/en/compare/{ASKED}"))
    for row in models.PriceList.objects.filter(reference=False):
        verify(row, TODAY)
    assert "second-hand" not in text_of(client.get(f"/en/compare/{ASKED}")).lower()
