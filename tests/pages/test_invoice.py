import logging
import re
import tempfile
from datetime import date
from random import Random

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from tariffs.documents.invoices.readings import UNCHECKED, Check, Flag, Read
from tariffs.documents.invoices.rows import TextRow
from tariffs.presentation.invoices import verdict
from tariffs.request import uploads
from tests.documents.made_up_invoices import EIC, NAME, STREET, Invoice, unaccented
from tests.documents.pdfs import scan_pdf, text_pdf
from tests.documents.test_invoices import BY_THE_DECREE, TWO_SITES
from tests.html import fields_of, link_to, text_of
from tests.pages.made_up_sites import billed, in_doubt, read_as

pytestmark = pytest.mark.usefixtures("shipped")
PAGE, API = "/en/invoice/", "/en/api/v1/invoice/"


@pytest.fixture
def client():
    return Client(enforce_csrf_checks=True)


def upload(content):
    return {"file": SimpleUploadedFile(f"{NAME}.pdf", content)}


def test_one_confirmation_leads_to_the_saving(client):
    read = client.post(f"{PAGE}?category=household&date=2026-12-01", {"text": BY_THE_DECREE})
    assert "Where it differs" not in text_of(read)
    assert "Cena plynu 01.01.2026 31.10.2026 10,00000 MWh 1 200,00" in text_of(read)
    result = client.get("/en/api/v1/compare/", fields_of(read)).json()
    assert result["query"]["date"] == "2026-12-01"
    # 16 320 + 5 019.90 + 55.22 + 12 × (120 + 188.65), and 5 270.77 of VAT
    assert result["current"]["total"] == "30369.69"


def test_what_is_missing_is_asked_for_and_sites_are_chosen(client):
    assert "Customer Household Small business Not found. Please fill it in." in text_of(
        client.post(PAGE, {"text": BY_THE_DECREE})
    )
    assert "Connection 2, code ending in 000B" in text_of(client.post(PAGE, {"text": TWO_SITES}))


def test_a_difference_is_priced_with_how_to_complain(client):
    page = text_of(client.post(PAGE, {"text": Invoice(Random(1), "line").text()}))
    assert "That is 143.50 Kč too much" in page
    assert "within 15 days" in page
    assert "Holds." not in page.partition("The other lines")[0]


@pytest.mark.parametrize("route", [PAGE, API])
def test_nothing_personal_is_kept_logged_or_linked(client, caplog, monkeypatch, route):
    # Large enough that Django would put it in a temporary file.
    content = Invoice(Random(2)).pdf() + b"\n%" + b" " * 3_000_000
    monkeypatch.setattr(tempfile, "NamedTemporaryFile", None)
    monkeypatch.setattr("django.core.files.temp.NamedTemporaryFile", None)
    with caplog.at_level(logging.DEBUG), CaptureQueriesContext(connection) as queries:
        response = client.post(route, upload(content))
        client.post(route, {"text": f"{NAME} {STREET} {EIC} elektřina"})
    assert (response.status_code, response.cookies) == (200, {})
    assert "no-store" in response["Cache-Control"]
    assert all(query["sql"].startswith("SELECT") for query in queries)
    for secret in (NAME, STREET, EIC):
        assert secret not in response.content.decode() + caplog.text + str(queries.captured_queries)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (scan_pdf, "is a scan"),
        (lambda: b"%PDF-1.4 broken", "damaged"),
        (lambda: b"\xff\xd8\xff\xe0", "photo"),
        (lambda: bytes(11 * 1024 * 1024), "larger than 10 MB"),
    ],
)
def test_a_refusal_says_why_and_leads_to_the_form(client, content, cause):
    response = client.post(PAGE, upload(content()))
    assert (response.status_code, link_to(response, "Type the figures")) == (400, "/en/")
    assert cause in text_of(response)
    assert cause in client.post(API, upload(content())).json()["errors"]["file"][0]


def test_pasted_text_is_given_back_as_text(client):
    response = client.post(PAGE, {"text": "</textarea><img src=x>"})
    assert b"&lt;/textarea&gt;&lt;img src=x&gt;</textarea>" in response.content


def test_a_locked_pdf_asks_for_its_password(client):
    locked = text_pdf(unaccented(BY_THE_DECREE), password="1234")
    assert "password" in fields_of(client.post(PAGE, upload(locked)))
    [site] = client.post(API, upload(locked) | {"password": "1234"}).json()["sites"]
    assert site["total"] == "22770.02"


def test_uploads_beyond_the_limit_are_turned_away_while_pages_answer(client, monkeypatch):
    monkeypatch.setattr(uploads, "_MOST_WAIT_SECONDS", 0)
    with uploads._turn(), uploads._turn():
        for address in (API, PAGE):
            refused = client.post(address, {"text": BY_THE_DECREE})
            assert (refused.status_code, refused["Retry-After"]) == (503, "5")
        assert client.get("/compare/?area=gasnet&consumption=1000").status_code == 200
    assert client.post(API, {"text": BY_THE_DECREE}).status_code == 200


@pytest.fixture
def page_for(client, monkeypatch):
    def post(*builders):
        read_as(monkeypatch, *builders)
        return client.post(PAGE, {"text": "An invoice"})

    return post


def part(response, tag):
    return " ".join(re.search(f"<{tag}.*?</{tag}>", response.content.decode(), re.S)[0].split())


@pytest.mark.parametrize(
    ("faults", "said"),
    [
        ({}, "The bill adds up. We can't see your meter, or the prices in your contract."),
        ({"line": "100"}, "121.00 Kč too much, with VAT. Where it differs: Quantity × price."),
        ({"vat": "-50"}, "The bill charges 50.00 Kč too little"),
        ({"months": "100", "balance": "-21"}, "The bill charges 100.00 Kč too much"),
        ({"energy": "1000.10"}, "The bill charges about 1 210 Kč too much"),
        ({"line": "100", "sum": "-100"}, "cancel out: 121.00 Kč too much and 121.00 Kč too little"),
        ({"readings": None}, "we can't tell by how much. Where it differs: Meter readings."),
        ({"readings": None, "sum": "10"}, "12.10 Kč too much, with VAT. That leaves out a"),
    ],
)
def test_the_verdict_says_how_much_with_vat_and_where(page_for, faults, said):
    page = page_for(lambda: billed(**faults))
    assert said in text_of(page)
    assert said in " ".join(verdict(billed(**faults)).split())
    assert ("Reklamace" in text_of(page)) == bool(faults)


def test_a_wrong_vat_is_not_used_to_price_another_fault(page_for):
    site = billed(line="100", vat="900")
    site.total = site.total._replace(vat=site.total.vat + 900)
    assert "1 021.00 Kč too much" in text_of(page_for(lambda: site))


def test_a_partly_checked_bill_names_its_gaps_and_never_adds_up(page_for):
    site = billed()
    site.checks[0] = Check("months", UNCHECKED, "No dates.", rows=(TextRow(f"{STREET} {EIC}"),))
    page = text_of(page_for(lambda: site))
    assert "could check. Not checked, or only in part: Meter readings, Months charged." in page
    assert "Months charged Partly checked Not checked. No dates. EIC 27ZG" in page
    assert "VAT Holds vat in en Řádek vat" in page
    assert "It counts advances of 13 000.00 Kč. It states a refund of 900.00 Kč." in page
    assert not any(words in page for words in ("adds up", STREET, EIC))
    assert "adds up" not in part(page_for(billed, lambda: site), "h1")


def test_the_complaint_is_czech_and_its_blanks_cant_be_sent(page_for):
    letter = part(page_for(billed, lambda: billed(line="100")), "article")
    assert all(words in letter for words in ("line in cs", "Řádek line", "121,00 Kč", "15 dnů"))
    assert not any(words in letter for words in ("name=", "form", "in en", "Řádek sum"))


def test_a_pdf_is_complained_of_in_czech_from_the_english_page(client):
    letter = part(client.post(PAGE, upload(Invoice(Random(1), "line").pdf())), "article")
    assert "143,50 Kč" in letter


@pytest.mark.parametrize(
    ("is_yearly", "answer", "kwh"),
    [
        (True, {"consumption": "6000", "other_consumption": "1"}, "6000"),
        (False, {"consumption": "6000"}, "12007"),
        (True, {"consumption": "other", "other_consumption": "9 MWh"}, "9000"),
    ],
)
def test_only_the_answer_to_a_doubt_is_compared(client, page_for, is_yearly, answer, kwh):
    page = page_for(lambda: in_doubt(is_yearly))
    assert "Which is right? Stated: 6 000 kWh Charged: 12 000 kWh" in text_of(page)
    assert "consumption" not in fields_of(page)
    result = client.get("/en/api/v1/compare/", fields_of(page) | answer).json()
    assert result["query"]["consumption_kwh"] == kwh


def test_a_renewals_end_is_shown_but_not_sent(page_for):
    site = billed()
    site.renews_until = Read(date(2029, 6, 30))
    page = page_for(lambda: site)
    assert "The renewal would end on 30 Jun 2029" in text_of(page)
    assert fields_of(page)["contract_end"] == [""]


def test_a_corrective_invoice_leads_only_to_the_original(page_for):
    site = billed()
    site.flags.append(Flag("corrective", "Its figures are differences."))
    page = page_for(lambda: site)
    assert "Its figures are differences." in text_of(page)
    assert b"<form" not in page.content
    assert link_to(page, "Upload the original").startswith(PAGE)
