from playwright.sync_api import expect


def test_the_form_comes_first_and_a_typical_home_leads_to_its_figure(open_page, width):
    page = open_page(width, charts=False)
    page.goto("/")
    form, market = (page.locator(name).bounding_box() for name in ("form", ".market"))
    assert form["y"] <= (260 if width == 375 else 350)
    assert (market["x"] > form["x"] + form["width"]) == (width == 1280)
    heating = page.locator(".homes li").last
    total = heating.locator(".total").inner_text()
    heating.click()
    expect(page.locator("h1")).to_contain_text(total)
