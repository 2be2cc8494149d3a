from datetime import date

from playwright.sync_api import expect

from tests.builders import offer, stored

from .test_visitor import CURVES, scrolls_sideways, violations


def test_from_the_directory_to_a_price_history(open_page, width):
    stored(offer("Alfa", 900, valid_to=date(2026, 5, 31)))
    stored(offer("Alfa", 800, valid_from=date(2026, 6, 1)))
    page = open_page(width)
    page.goto("/suppliers/")
    assert (violations(page), scrolls_sideways(page)) == ([], False)
    page.get_by_role("link", name="Alfa").click()
    expect(page.locator(CURVES)).to_have_count(1)
    assert (violations(page), scrolls_sideways(page)) == ([], False)
