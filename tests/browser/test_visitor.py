import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.builders import find, offer, stored
from tests.documents.made_up_invoices import unaccented
from tests.documents.pdfs import text_pdf
from tests.documents.test_invoices import BY_THE_DECREE
from tests.pages.made_up_sites import billed, in_doubt, read_as

ASKED = "area=gasnet&consumption=15000"
WCAG_22_AA = {"runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]}
CURVES = ".scatterlayer .trace"
# In each of two panels: three recommendations, three reference lists and the market's band.
FIRST_CURVES = 2 * 7
SHIFTS = """() => new Promise((done) => {
    let sum = 0;
    new PerformanceObserver((list) => list.getEntries().forEach((entry) => (sum += entry.value)))
        .observe({type: "layout-shift", buffered: true});
    setTimeout(() => done(sum), 200);
})"""


def violations(page):
    """Axe is sent once a page, and gives details only of what fails: both take long."""
    if not page.evaluate("'axe' in window"):
        page.evaluate(Axe().axe_script)
    found = page.evaluate(
        "(options) => axe.run(options).then((results) => results.violations)",
        WCAG_22_AA | {"resultTypes": ["violations"], "selectors": False},
    )
    return [(rule["id"], [node["html"] for node in rule["nodes"]]) for rule in found]


def scrolls_sideways(page):
    return page.evaluate("document.documentElement.scrollWidth > innerWidth")


def test_from_the_form_to_a_chart_and_a_shared_link(open_page, width):
    page = open_page(width)
    page.goto("/")
    page.get_by_label("GasNet").check()
    page.get_by_role("button", name="Topím").click()
    expect(page.get_by_label("Roční spotřeba")).to_have_value("20000")
    page.get_by_label("Roční spotřeba").fill("15 000")
    page.keyboard.press("Enter")
    expect(page.locator("h1")).to_contain_text("NaPevno 3R 29 604 Kč")
    expect(page.locator(".ranking tbody tr")).to_have_count(20)
    expect(page.locator(CURVES)).to_have_count(FIRST_CURVES)
    line_names = ".chart-key li" if width == 375 else ".annotation"
    expect(page.locator(line_names, has_text="Carbounion 2016")).to_be_visible()
    page.get_by_role("link", name="Kč za kWh").click()
    page.get_by_role("link", name="Do 63 MWh").click()
    page.get_by_text("Vybrat křivky").click()
    page.locator(".legend").get_by_label("Elgas").check()
    page.get_by_role("button", name="Vykreslit").click()
    expect(page.locator(CURVES)).to_have_count(FIRST_CURVES + 2)

    page.get_by_role("button", name="Kopírovat odkaz").click()
    expect(page.get_by_role("status")).to_have_text("Odkaz je zkopírovaný.")
    link = page.evaluate("navigator.clipboard.readText()")
    assert "date=2026-12-20" in link
    friend = open_page(width)
    friend.goto(link)
    for words in ("Kč za kWh s DPH", "Elgas"):
        expect(friend.locator(f".annotation, {line_names}", has_text=words)).to_be_visible()
    assert friend.evaluate("document.querySelector('.chart').layout.xaxis.range") == [0, 63]
    assert (
        friend.locator(".ranking").all_inner_texts() == page.locator(".ranking").all_inner_texts()
    )
    assert page.context.cookies() == []


@pytest.mark.parametrize(
    "asked", [ASKED, "area=ppd&consumption=1400+m3", "area=gasd&consumption=500&category=business"]
)
def test_the_page_is_short_on_a_phone(open_page, asked):
    page = open_page(375, charts=False)
    page.goto(f"/compare/?{asked}")
    answer, chart = (page.locator(name).bounding_box() for name in (".answer", ".chart"))
    assert answer["y"] + answer["height"] <= 667
    assert chart["y"] <= 2600
    assert page.evaluate("document.documentElement.scrollHeight") <= 4000
    for name in ("Gas International", "KV plyn", "Carbounion"):
        expect(page.locator("#reference ~ .ranking").get_by_text(name)).to_be_visible()


@pytest.mark.parametrize("save_data", [False, True])
def test_plotly_is_prefetched_while_the_form_is_filled_in(open_page, save_data):
    page = open_page()
    page.add_init_script(
        f"Object.defineProperty(navigator, 'connection', {{value: {{saveData: {int(save_data)}}}}})"
    )
    page.goto("/")
    expect(page.locator("link[rel=prefetch]")).to_have_count(0)
    page.get_by_label("GasNet").check()
    expect(page.locator("link[rel=prefetch][href*=plotly]")).to_have_count(0 if save_data else 1)


def test_deciding_by_keyboard_alone(open_page, width):
    page = open_page(width, charts=False)

    def tab_to(selector, key=None, text=None):
        for _step in range(150):
            page.keyboard.press("Tab")
            if page.evaluate("(s) => document.activeElement.matches(s)", selector):
                return page.keyboard.type(text) if text else page.keyboard.press(key)
        raise AssertionError(f"Tab never reaches {selector}")

    def follow(selector):
        with page.expect_navigation():
            tab_to(selector, "Enter")

    page.goto("/en/")
    tab_to("#area summary", "Enter")
    tab_to("#postcode", text="602 00")
    tab_to("#consumption", text="15 MWh")
    follow(".button.large")
    assert "postcode" not in page.url

    follow("a[href*='/current/']")
    tab_to("#current_price", text="976,03")
    tab_to("#current_monthly", text="135")
    follow(".button.large")
    expect(page.locator("td.saving").first).to_contain_text("You save 1 815 Kč")

    tab_to(".filters summary", "Enter")
    tab_to("#best", "Space")
    follow(".filters button")
    expect(page.get_by_text("The filters hide")).to_be_visible()

    tab_to("[name=pick]", "Space")
    follow(".pages a[href*='page=2']")
    for _tick in range(3):
        tab_to("[name=pick]", "Space")
    expect(page.locator("[name=pick][type=checkbox]").nth(3)).to_be_disabled()
    page.evaluate("window.name = 'with charts'")
    follow(".table-foot button")
    expect(page.locator(".cards li")).to_have_count(4)
    expect(page.locator(".barlayer .trace")).to_have_count(4)
    expect(page.locator(CURVES)).to_have_count(2 * 5)
    follow("a[href*='chart_view']")
    expect(page.locator(".curves .annotation", has_text="Kč per kWh")).to_be_visible()

    page.evaluate("window.name = ''")
    follow(".back a")
    follow("a[href*='/what-if/']")
    tab_to("#spot", text="1000")
    follow("form button")
    expect(page.get_by_text("as you entered")).to_be_visible()


def test_every_public_page_is_accessible_and_fits(open_page, api):
    answer = api()
    spot = find(answer["offers"], "KV plyn", "Denní trh")["id"]
    rising = find(answer["offers"], "ČEZ Prodej", "Plyn na dobu neurčitou")["id"]
    picks = ",".join([spot, rising, *(row["id"] for row in answer["reference"][:2])])
    business = "area=gasnet&consumption=600+MWh&category=business&date=2027-02-01"
    page = open_page()
    for url in (
        "/",
        "/en/about/",
        "/invoice/",
        "/estimate/",
        "/compare/?area=gasnet&period_from=x",
        "/compare/?area=gasnet&advance=2000",
        "/nothing/",
        "/compare/?consumption=x&postcode=14900&spot=x",
        f"/compare/?{ASKED}",
        f"/compare/?{ASKED}&pricing=spot&fixation=36",
        f"/en/compare/?{business}&current_price=1500&current_monthly=0&penalty=9000",
        f"/compare/?{ASKED}&current_price=129&current_monthly=2900&spot=92&together=1",
        f"/compare/?{ASKED}&current_price=13,60&current_monthly=135",
        f"/compare/?{ASKED}&current_price=900&current_monthly=100",
        "/compare/?area=gasnet&consumption=100+MWh",
        f"/compare/current/?{ASKED}",
        f"/compare/offer/{spot}/?{ASKED}",
        f"/compare/offer/{rising}/?{ASKED}",
        f"/compare/side-by-side/?{ASKED}&pick={picks}",
        f"/compare/what-if/?{ASKED}",
    ):
        page.set_viewport_size({"width": 1280, "height": 800})
        page.goto(url)
        expect(page.locator(".chart.js-plotly-plot")).to_have_count(page.locator(".chart").count())
        page.evaluate("document.querySelectorAll('details').forEach((d) => (d.open = true))")
        for width in (1280, 375):
            page.set_viewport_size({"width": width, "height": 800})
            page.wait_for_function("document.documentElement.scrollWidth <= innerWidth")
            assert violations(page) == [], (url, width)


def test_the_chart_neither_delays_the_ranking_nor_moves_the_page(open_page, width):
    page, held = open_page(width), []
    page.route("**/plotly*.js", lambda route: held.append(route))
    with page.expect_request("**/plotly*.js"):
        page.goto(f"/compare/?{ASKED}#curves")
    expect(page.locator(".ranking tbody tr")).to_have_count(20)
    before = page.evaluate(SHIFTS), page.locator("#share").bounding_box()
    expect(page.locator(".sketch")).to_be_visible()
    held[0].continue_()
    expect(page.locator(CURVES)).to_have_count(FIRST_CURVES)
    expect(page.locator(".sketch")).to_be_hidden()
    assert (page.evaluate(SHIFTS), page.locator("#share").bounding_box()) == before


def test_without_scripts_and_on_paper(open_page):
    page = open_page(java_script_enabled=False)
    page.goto("/en/")
    page.get_by_label("GasNet").check()
    page.get_by_role("button", name="I cook").click()
    expect(page.locator(".strip")).to_be_visible()
    page.get_by_text("Change", exact=True).click()
    expect(page.locator(".facts")).to_contain_text("500 kWh")
    page.get_by_label("Consumption a year").fill("15000")
    page.get_by_role("button", name="Recalculate").click()
    page.get_by_role("link", name="No commitment").click()
    expect(page.locator("h1")).to_contain_text("Plyn standard 32 690 Kč")
    expect(page.locator(".chart")).to_be_hidden()
    expect(page.locator(".sketch")).to_be_visible()
    page.emulate_media(media="print")
    expect(page.locator(".sketch")).to_be_visible()
    expect(page.locator(".chips").first).to_be_hidden()
    expect(page.locator(".ranking").first).to_be_visible()
    expect(page.locator(".print-only")).to_contain_text("date=2026-12-20")


def test_a_hostile_name_stays_text_in_the_charts_hover(open_page):
    name = "<a href='//example.com'>x</a><b>&amp;%{y}"
    stored(offer(name, 100))
    page = open_page()
    page.goto(f"/compare/?{ASKED}")
    expect(page.locator(CURVES)).to_have_count(FIRST_CURVES - 2)
    page.evaluate(
        "Plotly.Fx.hover(document.querySelector('.chart'), [{curveNumber: 2, pointNumber: 1}])"
    )
    expect(page.locator(".hovertext")).to_contain_text(name)
    expect(page.locator(".chart a")).to_have_count(0)


@pytest.mark.parametrize("scripts", [True, False])
def test_from_an_invoice_to_a_saving_on_a_phone(open_page, scripts):
    page = open_page(375, charts=False, java_script_enabled=scripts)
    page.goto("/")
    page.get_by_role("link", name="Mám fakturu").click()
    content = text_pdf(unaccented(BY_THE_DECREE.split("Smlouva")[0] + "Kategorie: domácnost"))
    page.set_input_files(
        "#file", {"name": "a.pdf", "mimeType": "application/pdf", "buffer": content}
    )
    page.get_by_role("button", name="Načíst fakturu").click()
    expect(page.locator(".outcome")).to_contain_text("22 770,02 Kč")
    if scripts:
        page.locator(".chain summary").nth(3).click()
        assert (violations(page), scrolls_sideways(page)) == ([], False)
    page.get_by_role("button", name="Ukázat").click()
    # 13.6 MWh cost 30 369.69 Kč now, and (13.6 × (999 + 373.17) + 12 × (135 + 188.65)) × 1.21.
    expect(page.locator(".verdict")).to_contain_text("3 090 Kč")
    assert page.context.cookies() == []


def test_a_wrong_bill_prints_its_differences_alone(open_page, monkeypatch):
    read_as(monkeypatch, lambda: billed(line="100"))
    page = open_page(375, charts=False)
    page.goto("/en/invoice/")
    page.get_by_text("Or paste its text").click()
    page.locator("#text").fill("An invoice")
    page.get_by_role("button", name="Read the invoice").click()
    expect(page.locator("h1")).to_contain_text("121.00 Kč too much")
    assert page.locator("form").bounding_box()["y"] <= 1200
    assert (violations(page), scrolls_sideways(page)) == ([], False)
    page.emulate_media(media="print")
    assert page.inner_text("body").replace("Skip to the content", "").split() == (
        page.inner_text(".letter").split()
    )


def test_a_doubt_must_be_answered_without_scripts(open_page, monkeypatch):
    read_as(monkeypatch, in_doubt)
    page = open_page(375, charts=False, java_script_enabled=False)
    page.goto("/en/invoice/")
    page.get_by_text("Or paste its text").click()
    page.locator("#text").fill("An invoice")
    page.get_by_role("button", name="Read the invoice").click()
    expect(page.locator("[name=consumption]:invalid")).to_have_count(3)
    page.get_by_label("Another figure").check()
    page.get_by_label("Consumption (kWh a year)").fill("9 000")
    page.get_by_role("button", name="Show my savings").click()
    expect(page.locator(".facts")).to_contain_text("9 000 kWh")


@pytest.mark.parametrize("scripts", [True, False])
def test_the_situation_reveals_only_its_own_fields(open_page, scripts):
    page = open_page(375, charts=False, java_script_enabled=scripts)
    page.goto(f"/compare/?{ASKED}&current_price=1289,26&current_monthly=135")
    page.get_by_role("link", name="Jak přejít").first.click()
    shown = page.locator(".situation input[type=text]:visible")
    expect(shown).to_have_count(0)
    page.get_by_label("na dobu neurčitou").check()
    expect(shown).to_have_count(1)
    shown.fill("no date")  # hidden by the next answer, and so not held against it
    page.get_by_label("zafixovanou do určitého dne").check()
    expect(shown).to_have_count(2)
    page.get_by_label("Poslední den smlouvy").fill("18. 6. 2027")
    page.keyboard.press("Enter")
    expect(page.locator("#answer")).to_contain_text("doručena do 29. 5. 2027")
    expect(page.locator("main")).to_contain_text("3 454,51 Kč")  # 7 735.56 / 365 × 163 days


def test_from_the_result_to_a_letter_and_a_reminder_on_a_phone(open_page):
    page = open_page(375, charts=False)
    page.goto(f"/compare/?{ASKED}&current_price=1289,26&current_monthly=135&current_supplier=ČEZ")
    expect(page.locator(".way-out")).to_contain_text("pošlete do 28. 12. 2026")
    page.get_by_role("link", name="Jak přejít").first.click()
    with page.expect_download() as download:
        page.get_by_role("link", name="připomínku").click()
    assert "DTSTART;VALUE=DATE:20261228" in download.value.path().read_text()
    page.evaluate("document.querySelectorAll('details').forEach((d) => (d.open = true))")
    assert (violations(page), scrolls_sideways(page)) == ([], False)
    page.get_by_role("link", name="Vytisknout výpověď").click()
    expect(page.locator(".letter")).to_contain_text("smlouva skončí dne 31. 3. 2027")
    assert (violations(page), scrolls_sideways(page)) == ([], False)
    page.emulate_media(media="print")
    expect(page.locator("h1")).to_be_hidden()


@pytest.mark.parametrize("more", ["", "&my_advance=3500", "&penalty=3000"])
def test_the_page_stays_short_with_a_current_product(open_page, more):
    page = open_page(375, charts=False)
    page.goto(f"/compare/?{ASKED}&current_price=1289.26&current_monthly=135{more}")
    assert page.evaluate("document.documentElement.scrollHeight") < 4000
    expect(page.get_by_role("columnheader", name="Vedle sebe").first).to_be_visible()
