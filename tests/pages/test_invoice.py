import logging
import tempfile
from random import Random

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from tariffs.request import uploads
from tests.documents.made_up_invoices import EIC, NAME, STREET, Invoice, unaccented
from tests.documents.pdfs import scan_pdf, text_pdf
from tests.documents.test_invoices import BY_THE_DECREE, TWO_SITES
from tests.html import fields_of, link_to, text_of

pytestmark = pytest.mark.usefixtures("shipped")
PAGE, API = "/en/invoice/", "/en/api/v1/invoice/"


@pytest.fixture
def client():
    return Client(enforce_csrf_checks=True)


def upload(content):
    return {"file": SimpleUploadedFile(f"{NAME}.pdf", content)}


def test_one_confirmation_leads_to_the_saving(client):
    read = client.post(f"{PAGE}?category=household&date=2026-12-01", {"text": BY_THE_DECREE})
    assert "The bill adds up" in text_of(read)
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


def test_uploads_beyond_the_limit_are_turned_away_while_pages_answer(client):
    with uploads._turn(), uploads._turn():
        assert client.post(API, {"text": BY_THE_DECREE}).status_code == 503
        assert client.get("/compare/?area=gasnet&consumption=1000").status_code == 200
    assert client.post(API, {"text": BY_THE_DECREE}).status_code == 200
