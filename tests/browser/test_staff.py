import pytest
from playwright.sync_api import expect

from tests.builders import PASSWORD, ROW, SECOND_ROW, as_csv
from tests.documents.pdfs import table_pdf
from tests.documents.test_price_lists import ROWS

TABLE_WITH_A_GAP = """Roční odběr\tDistribuce\tPlyn\tStálý plat
vařím do 1 890\t0,75181\t0,70000 (0,84700)\t60,-
ohřívám vodu nad 1 890 do 7 560\t0,40727\t0,65000 (0,78650)\t80,-
topím nad 8 000 do 63 000\t0,36911\t0,60000 (0,72600)\t100,-
"""


@pytest.fixture
def page(open_page, staff, live_server, width):
    page = open_page(width, charts=False)
    session = {"name": "sessionid", "value": staff.session.session_key, "url": live_server.url}
    page.context.add_cookies([session])
    page.goto("/admin/")
    return page


def test_paste_a_table_mend_its_gap_and_publish(page):
    page.get_by_role("link", name="Načíst PDF nebo tabulku").click()
    page.fill("#text", TABLE_WITH_A_GAP)
    page.get_by_role("button", name="Načíst", exact=True).click()
    page.get_by_label("Sloupec 2").select_option(label="Cena")
    page.get_by_label("Sloupec 3").select_option(label="Měsíční plat")
    page.get_by_role("button", name="Vyplnit koncept podle").click()

    page.get_by_label("Dodavatel:").fill("Zkušební plyn")
    page.get_by_label("Produkt:").fill("Vložený")
    page.get_by_label("Zveřejněno").check()
    page.click("[name=_save]")
    expect(page.locator(".errorlist").first).to_contain_text("Mezi 7,56 MWh a 8 MWh je mezera")
    page.fill("#id_bands-2-from_mwh", "7,56")
    page.click("[name=_save]")
    expect(page.locator(".messagelist .success")).to_be_visible()

    # (15 × (600 + 369.11 + 4.06) + 12 × (100 + 188.65)) × 1.21
    page.goto("/compare/?area=gasnet&consumption=15000")
    expect(page.locator("h1")).to_contain_text("Zkušební plyn Vložený 21 854 Kč")


def test_from_a_pdf_to_a_published_new_period(page):
    title = "ČEZ Prodej, a.s.\nPlyn na dobu neurčitou\nCeník platný od 15. 12. 2026"
    content = table_pdf([[title, ROWS]])
    page.get_by_role("link", name="Načíst PDF nebo tabulku").click()
    page.set_input_files(
        "#file", {"name": "a.pdf", "mimeType": "application/pdf", "buffer": content}
    )
    page.get_by_role("button", name="Načíst", exact=True).click()
    expect(page.locator(".proof")).to_contain_text("1 000,00 + 369,11 + 4,06 = 1 373,17")
    expect(page.locator(".proof")).to_contain_text("Bude to nové období")
    expect(page.locator(".proof img")).to_be_visible()
    page.get_by_role("link", name="Vyplnit koncept", exact=True).click()
    page.get_by_label("Zveřejněno").check()
    page.click("[name=_save]")
    expect(page.locator(".messagelist .success")).to_be_visible()

    # (15 × (1 000 + 369.11 + 4.06) + 12 × (100 + 188.65)) × 1.21
    page.goto("/compare/?area=gasnet&consumption=15000")
    row = page.locator("tbody tr", has_text="ČEZ Prodej Plyn na dobu neurčitou")
    expect(row.first).to_contain_text("29 114")


def test_log_in_fill_prices_down_and_upload_a_file(open_page, editor, width):
    page = open_page(width)
    page.goto("/admin/")
    page.fill("#id_username", "editor")
    page.fill("#id_password", PASSWORD)
    page.keyboard.press("Enter")
    page.get_by_role("link", name="Zadat ceník ručně").click()
    page.fill("#id_bands-0-czk_per_mwh", "1200")
    page.click("#fill-down")
    expect(page.locator("#id_bands-6-czk_per_mwh")).to_have_value("1200")

    page.goto("/admin/tariffs/pricelist/import/")
    content = as_csv(ROW, SECOND_ROW, delimiter=";").encode("cp1250")
    page.set_input_files("#file", {"name": "a.csv", "mimeType": "text/csv", "buffer": content})
    page.get_by_label("Ceníky k přidání").check()
    page.get_by_role("button", name="Zobrazit náhled").click()
    page.get_by_role("button", name="Importovat a zveřejnit").click()
    expect(page.locator(".steps .success")).to_contain_text("Import je hotový. Nové: 1")


def test_refresh_the_market_see_it_in_public_and_undo_it(page, open_page, command):
    lines = command("export_offers").splitlines()
    lines = [line.replace(",999,", ",1299,") for line in lines if "CPI Energo" not in line]
    lines.append(
        as_csv(
            ROW | {"band_to_mwh": "63", "czk_per_mwh": "900", "contract_months": "12"}
        ).splitlines()[1]
    )
    public = open_page(charts=False)

    def top_of_the_page():
        public.goto("/compare/?area=gasnet&consumption=15000")
        return public.locator(".advice").inner_text()

    before = top_of_the_page()
    page.get_by_role("link", name="Importovat ze souboru").click()
    page.set_input_files(
        "#file", {"name": "trh.csv", "mimeType": "text/csv", "buffer": "\n".join(lines).encode()}
    )
    page.get_by_label("Celý trh k jednomu dni").check()
    page.get_by_role("button", name="Zobrazit náhled").click()
    expect(page.locator(".preview tr").first).to_contain_text("CPI Energo")
    expect(page.locator(".preview")).to_contain_text("999,00 → 1 299,00 Kč/MWh (+30 %)")
    expect(page.locator("p.attention").first).to_contain_text("budeme doporučovat")
    page.get_by_label("jsou zkontrolované").check()
    page.get_by_role("button", name="Importovat a zveřejnit").click()
    expect(page.locator(".steps .success")).to_be_visible()
    assert ROW["supplier"] in top_of_the_page()
    assert "CPI Energo" not in top_of_the_page()
    page.get_by_role("button", name="Vrátit tento import").click()
    expect(page.locator(".messagelist .success")).to_contain_text("byl vrácen")
    assert top_of_the_page() == before
