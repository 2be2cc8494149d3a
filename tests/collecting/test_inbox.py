"""Findings are made by hand here, as the collector stores them."""

from dataclasses import replace
from datetime import date
from uuid import uuid4

import pytest
from django.contrib.auth.models import Permission
from django.db import connection
from django.test.utils import CaptureQueriesContext

from tariffs import models
from tariffs._collecting import outcomes
from tariffs.catalogue.sheets import _prices_digest
from tariffs.editing import history, snapshots
from tariffs.editing.store import PRICE_LISTS, TARIFFS
from tariffs.models._collecting import CollectedDocument, Finding, ProductAlias, Verification
from tests.builders import TODAY, band, offer, stored
from tests.documents.test_price_lists import ROWS
from tests.documents.test_price_lists import text_of as list_text
from tests.html import fields_of, link_to, text_of

INBOX = "/en/admin/tariffs/finding/"
APPROVE = f"{INBOX}approve/"
START = date(2027, 1, 1)
PAGE = "https://supplier.example/lists"

pytestmark = pytest.mark.usefixtures("shipped")


def document(name="list.pdf", content=b"%PDF-1.4", **values):
    return CollectedDocument.objects.create(
        sha256=uuid4().hex, name=name, content=content, **values
    )


def finding(kind, evidence=None, **values):
    found = Finding.objects.create(key=uuid4().hex, kind=kind, **values)
    found.documents.add(evidence or document())
    return found


def change(name="A", old=None, price=1500, **changes):
    """The price rises by 100 Kč/MWh."""
    old = old or stored(offer(name, price))
    sheet = offer(name, price + 100, **{"valid_from": START} | changes)
    draft = stored(sheet, "draft")
    models.PriceList.objects.filter(pk=draft.pk).update(replaces=old)
    return finding(
        "changed",
        supplier=old.product.supplier,
        product="Test",
        price_list=old,
        draft=draft,
        source_url=PAGE,
        proved_prices=_prices_digest(PRICE_LISTS.one(draft.pk)),
        messages={"en": "Other prices.", "cs": "Jiné ceny."},
    )


def confirmation(staff, *findings):
    return staff.post(APPROVE, {"finding": [found.pk for found in findings]})


def confirm(staff, page, tick=()):
    return staff.post(APPROVE, fields_of(page, tick) | {"confirm": ""}, follow=True)


def undo_last(staff):
    record = models.ImportRecord.objects.first()
    return staff.post(f"/en/admin/tariffs/importrecord/{record.pk}/undo/", follow=True)


def every_list():
    return snapshots.take(models.PriceList, models.PriceList.objects.values_list("pk", flat=True))


def status_of(found):
    return models.PriceList.objects.get(pk=found.draft_id).status


def draft_tariff():
    old = models.RegulatedTariff.objects.filter(area__code="gasnet").latest("valid_from")
    sheet = TARIFFS.one(old.pk)
    bands = tuple(replace(each, czk_per_mwh=each.czk_per_mwh + 10) for each in sheet.bands)
    [pk] = TARIFFS.write(
        [(None, replace(sheet, valid_from=START, valid_to=None, bands=bands))], "draft"
    )
    return models.RegulatedTariff.objects.get(pk=pk)


def test_a_row_shows_both_prices_and_the_effect_on_a_bill(staff):
    change()
    text = text_of(staff.get(INBOX))
    # (20 × (1 500 + 341.52 + 4.06) + 12 × (100 + 222.19)) × 1.21, and 20 × 100 × 1.21 more
    assert "Published 1 500.00 100.00 49 341 Kč Draft 1 600.00 100.00 51 761 Kč" in text
    assert "+2 420 Kč a year" in text
    assert "Prices proved by its sums Other prices." in text
    assert "Jiné ceny." in text_of(staff.get(INBOX.removeprefix("/en")))


def test_the_most_important_come_first(staff):
    finding("failed", address="https://down.example/")
    finding("unreadable")
    finding("gone", price_list=stored(offer("Gone", 1500)))
    finding("new", draft=stored(offer("New", 1500), "draft"))
    change("Dear")
    finding("tariff", draft_tariff=draft_tariff())
    change("Recommended", price=300, fixation_months=12, old=None)
    finding("new", draft=stored(offer("Undercutting", 100), "draft"))
    sections = staff.get(INBOX).context["sections"]
    assert [[row.name.split()[0] for row in rows] for _heading, rows in sections[:5]] == [
        *(["Recommended", "Undercutting"], ["GasNet"], ["Dear"], ["New"], ["Gone"])
    ]
    assert [rows[0].finding.kind for _heading, rows in sections[5:]] == ["unreadable", "failed"]
    assert sections[1][1][0].effect == 242  # 20 × 10 × 1.21


def test_queries_do_not_grow_with_the_findings(staff):
    def queries(names):
        for name in names:
            change(name)
            finding("unreadable", document(text="words"))
        staff.get(INBOX)
        with CaptureQueriesContext(connection) as made:
            staff.get(INBOX)
        return len(made)

    assert queries("A") == queries("BCDE")


def test_approving_all_is_one_import_that_undo_takes_back(staff):
    wide = stored(offer("A", 1500, areas=frozenset(["gasnet", "ppd"])))
    first, second, unproved = change("A", wide), change("B"), change("C")
    Finding.objects.filter(pk=unproved.pk).update(proved_prices="")
    before, proved = every_list(), staff.get(INBOX).context["proved"]
    page = staff.post(APPROVE, {"all": " ".join(map(str, proved))})
    assert every_list() == before

    assert "Drafts published: 2." in text_of(confirm(staff, page))
    assert [status_of(f) for f in (first, second, unproved)] == ["published", "published", "draft"]
    kept = models.PriceList.objects.get(product=wide.product, valid_from=START, areas__code="ppd")
    assert kept.bands.get().czk_per_mwh == 1500
    assert PRICE_LISTS.one(first.draft_id).verified_on == TODAY
    proof = Verification.objects.get(price_list=first.draft)
    assert (proof.document, proof.source_url) == (first.documents.get(), PAGE)

    assert "Already decided: 2." in text_of(confirm(staff, page))
    assert models.ImportRecord.objects.count() == 1

    undo_last(staff)
    assert every_list() == before
    assert not Verification.objects.exists()
    assert staff.get(INBOX).context["proved"] == proved


def test_two_areas_of_one_list_are_approved_one_after_the_other(staff):
    wide, day = stored(offer("A", 1500, areas=frozenset(["gasnet", "ppd"]))), date(2026, 12, 1)
    first = change("A", wide, valid_from=day)
    second = change("A", wide, 1550, valid_from=day, areas=frozenset(["ppd"]))
    before = every_list()
    for found in (first, second):
        confirm(staff, confirmation(staff, found))
        assert status_of(found) == "published"
    for record in models.ImportRecord.objects.all():
        staff.post(f"/en/admin/tariffs/importrecord/{record.pk}/undo/")
    assert every_list() == before


def test_a_warning_needs_its_tick_and_undo_gives_the_id_back(staff):
    found = change(valid_from=date(2026, 1, 1))
    before, page = every_list(), confirmation(staff, found)
    assert "It starts on the same day" in text_of(page)
    assert "Its warnings were not confirmed." in text_of(confirm(staff, page))
    assert every_list() == before

    confirm(staff, page, tick=["token"])
    assert models.PriceList.objects.get(slug=found.price_list.slug) == found.draft
    undo_last(staff)
    assert every_list() == before


def test_a_draft_with_an_error_is_left_out_and_named(staff):
    good, bad = change("A"), change("B", bands=(band(0, 5, 1600, 100), band(8, None, 1600, 100)))
    text = text_of(confirm(staff, confirmation(staff, good, bad)))
    assert (status_of(good), status_of(bad)) == ("published", "draft")
    assert "from 1 Jan 2027) was left out." in text


def test_an_edited_draft_is_not_proved(staff, editor):
    found = change()
    page = confirmation(staff, found)
    models.PriceList.objects.filter(pk=found.draft_id).update(valid_from=date(2027, 2, 1))
    history.record(PRICE_LISTS, {found.draft_id: "Another start"}, editor)
    assert staff.get(INBOX).context["proved"] == []
    confirm(staff, page)
    assert status_of(found) == "draft"

    confirm(staff, confirmation(staff, found), tick=["token"])
    assert status_of(found) == "published"
    assert not Verification.objects.exists()
    undo_last(staff)
    assert staff.get(INBOX).context["proved"] == []


def test_what_staff_settled_elsewhere_leaves_the_inbox(staff):
    change("A").draft.delete()
    lists = models.PriceList.objects
    lists.filter(pk=change("B").draft_id).update(status="published")
    ended = {"valid_to": date(2026, 12, 1), "discontinued": True}
    lists.filter(pk=change("C").price_list_id).update(**ended)
    finding("gone", price_list=stored(offer("D", **ended)))
    finding("new", draft=stored(offer("E"), "draft")).draft.delete()
    finding("tariff", draft_tariff=draft_tariff()).draft_tariff.delete()
    assert "Nothing is waiting for you." in text_of(staff.get(INBOX))


def test_dismissing_spares_documents_that_are_needed(staff):
    found = finding("new", draft=stored(offer("New"), "draft"))
    shared, verifying = document("shared"), document("verifying")
    found.documents.add(shared, verifying)
    finding("unreadable", shared)
    Verification.objects.create(price_list=stored(offer()), verified_on=TODAY, document=verifying)
    staff.post(f"{INBOX}{found.pk}/dismiss/")
    found.refresh_from_db()
    assert (found.state, found.draft) == ("dismissed", None)
    assert CollectedDocument.objects.get(is_dismissed=True).name == "list.pdf"
    assert not models.Product.objects.filter(supplier__name="New").exists()
    again = staff.post(f"{INBOX}{found.pk}/dismiss/", follow=True)
    assert "That has already been decided." in text_of(again)


def test_a_gone_list_ends_after_one_confirmation(staff):
    found = finding("gone", price_list=stored(offer()))
    before, url = every_list(), f"{INBOX}{found.pk}/end/"
    staff.post(APPROVE, {"finding": found.pk, "confirm": ""})
    page = staff.post(url)
    assert every_list() == before
    assert "Lists ended: 1" in text_of(staff.post(url, fields_of(page), follow=True))
    assert PRICE_LISTS.one(found.price_list_id).valid_to == date(2026, 12, 19)
    undo_last(staff)
    assert every_list() == before
    assert "End from today" in text_of(staff.get(INBOX))


@pytest.mark.parametrize(
    ("answer", "aliases"),
    [
        ({"product": "Test"}, [("plyn zluty", "Test")]),
        ({"new": ""}, [("plyn zluty", "Plyn ŽLUTÝ!")]),
        ({"product": "Not offered"}, []),
    ],
)
def test_the_answer_to_which_product_is_remembered(staff, monkeypatch, answer, aliases):
    judged = []
    monkeypatch.setattr(outcomes, "judge_again", judged.append)
    supplier = stored(offer()).product.supplier
    found = finding("new", supplier=supplier, product="Plyn ŽLUTÝ!", candidates=["Test"])
    assert "Which product is this? Test A new product" in text_of(staff.get(INBOX))
    staff.post(f"{INBOX}{found.pk}/product/", answer)
    assert list(ProductAlias.objects.values_list("title", "product")) == aliases
    assert judged == [found] * len(aliases)


def test_a_tariff_without_a_draft_leads_to_the_reading(staff):
    finding("tariff", document(text=list_text(ROWS)))
    page = staff.get(link_to(staff.get(INBOX), "Open its reading"))
    assert "1 000.00 + 369.11 + 4.06 = 1 373.17" in text_of(page)


def test_names_stay_text_and_documents_are_attachments(staff):
    evidence = document('<b>"ceník"\r\n.html', b"<b>bold</b>")
    finding("unreadable", evidence, address="javascript:void(0)", messages={"en": "<b>cause"})
    expired = finding("unreadable", document("old.pdf", None), address=PAGE).documents.get()
    page = staff.get(INBOX)
    assert b"<b>" not in page.content
    assert b'href="javascript' not in page.content
    assert link_to(page, "supplier.example") == PAGE
    assert "old.pdf (no longer kept)" in text_of(page)
    assert staff.get(f"{INBOX}documents/{expired.pk}/").status_code == 404
    sent = staff.get(f"{INBOX}documents/{evidence.pk}/")
    assert sent.getvalue() == b"<b>bold</b>"
    assert sent["Content-Disposition"].startswith("attachment")
    assert sent["Content-Disposition"].endswith("__.html.txt")
    assert (sent["Content-Type"], sent["X-Content-Type-Options"]) == ("text/plain", "nosniff")


def test_the_permissions_of_price_lists_hold(client, editor):
    found = change()
    pages = [INBOX, f"{INBOX}documents/{found.documents.get().pk}/"]
    assert [client.get(url).status_code for url in pages] == [302, 302]
    editor.groups.clear()
    client.force_login(editor)
    assert [client.get(url).status_code for url in pages] == [403, 403]
    editor.user_permissions.add(Permission.objects.get(codename="view_pricelist"))
    assert [client.get(url).status_code for url in pages] == [200, 200]
    assert "Dismiss" not in text_of(client.get(INBOX))
    for route in ("approve", "upload", *(f"{found.pk}/{a}" for a in ("dismiss", "end", "product"))):
        assert client.post(f"{INBOX}{route}/").status_code == 403
