import pytest
from playwright.sync_api import expect

from tariffs._collecting import background
from tests.builders import band, offer, stored
from tests.documents.pdfs import table_pdf
from tests.documents.test_price_lists import ROWS

TITLE = "Zkušební plyn, s.r.o.\nCeník plynu Klid\nPro domácnosti, platný od 15. 12. 2026"


@pytest.fixture
def page(open_page, staff, live_server, width):
    page = open_page(width, charts=False)
    session = {"name": "sessionid", "value": staff.session.session_key, "url": live_server.url}
    page.context.add_cookies([session])
    return page


def test_from_uploaded_files_to_published_prices_and_back(page, command, monkeypatch):
    # Another process would open another database.
    monkeypatch.setattr(background, "start_collector", lambda: command("collect", "--uploads"))
    stored(offer("Zkušební plyn", product="Klid", bands=(band(0, 25, 1050, 100),)))
    files = {"a.pdf": table_pdf([[TITLE, ROWS]]), "cenik-plyn.pdf": b"%PDF-1.4 cut short"}
    page.goto("/admin/tariffs/finding/upload/")
    page.set_input_files(
        "[name=documents]",
        [{"name": n, "mimeType": "application/pdf", "buffer": c} for n, c in files.items()],
    )
    page.click("#drop button")
    page.click("#content a.default")
    expect(page.locator(".finding")).to_have_count(2)
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")

    page.click("[name=all]")
    page.click("[name=confirm]")
    expect(page.locator(".finding")).to_have_count(1)

    page.click(".messagelist .undo")
    page.goto("/admin/tariffs/finding/")
    expect(page.locator(".finding .proved")).to_have_count(1)
