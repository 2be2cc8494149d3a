from datetime import UTC, date, datetime

import pytest
from reversion.models import Version

from tariffs import models
from tariffs.editing.store import PRICE_LISTS
from tests.builders import offer, stored
from tests.html import link_to, text_of

from .pages import LISTS, act, edit, mnd, submit
from .test_uploads import confirm, upload


def cez():
    return models.PriceList.objects.filter(product__name="Plyn na dobu neurčitou")


@pytest.mark.parametrize("whole_supplier", [False, True])
@pytest.mark.parametrize("day", ["2026-12-25", "2027-01-01"])
def test_no_longer_offered_takes_announced_lists_too_and_leaves_no_task(
    staff, api, whole_supplier, day
):
    ticked = cez().filter(valid_from__year=2026)
    rows = [ticked[0].product.supplier] if whole_supplier else list(ticked)
    act(staff, "new_period", cez().filter(valid_from__year=2027)[0])
    assert "From the day" in text_of(act(staff, "no_longer_offered", *rows))
    act(staff, "no_longer_offered", *rows, first_day=day)
    for asked, shown in (("2026-12-24", True), (day, False), ("2027-01-02", False)):
        assert ("Plyn na dobu neurčitou" in str(api(date=asked, supplier="ČEZ")["offers"])) is shown
    assert bool(api(date=day, supplier="ČEZ")["offers"]) is not whole_supplier
    home = text_of(staff.get("/en/admin/"))
    assert "Price lists ending" not in home
    assert "Draft price lists" not in home


def test_ending_a_list_long_ago_is_confirmed_for_that_day(staff):
    row = stored(offer())
    for sent in ({}, {"sure": "2026-03-02"}):
        asked = act(staff, "no_longer_offered", row, first_day="1. 3. 2026", **sent)
        assert "over a month ago" in text_of(asked)
        assert PRICE_LISTS.one(row.pk).valid_to is None
    submit(staff, asked, tick=["sure"])
    assert PRICE_LISTS.one(row.pk).valid_to == date(2026, 2, 28)


def test_one_date_for_several_new_periods_and_a_warning_if_nothing_changed(staff):
    rows = [mnd(), stored(offer(caveats=("maybe_withdrawn", "average_over_term")))]
    assert "must be after" in text_of(act(staff, "new_period", *rows, first_day="2026-01-01"))
    ended = stored(offer("Ended", valid_to=date(2026, 6, 30)))
    told = text_of(act(staff, "new_period", *rows, ended, first_day="1. 2. 2027"))
    assert "doesn't take over the caveat “May be withdrawn”" in told
    assert "Left out because they have ended: 1" in told
    drafts = list(models.PriceList.objects.filter(status="draft"))
    assert [(d.valid_from, d.caveats) for d in drafts] == [
        (date(2027, 2, 1), "average_over_term"),
        (date(2027, 2, 1), ""),
    ]
    asked = text_of(act(staff, "publish", *drafts))
    assert asked.count("All prices are the same as in the previous period.") == 2
    assert "“Average of price steps” is copied from the old list" in asked
    assert models.PriceList.objects.filter(status="draft").count() == 2


def test_the_market_operators_fee_is_the_same_everywhere(staff):
    tariff = models.RegulatedTariff.objects.get(area__code="ppd", valid_from__year=2026)
    page = edit(staff, tariff, market_operator_czk_per_mwh="4,6")
    assert "the same in the whole country, but another area has 4.06" in text_of(page)


def test_the_home_page_says_what_the_advice_rests_on(client, editor, clock):
    client.force_login(editor)
    home = text_of(client.get("/en/admin/"))
    assert "for more than 7 days: 207 of 207." in home
    assert "No recommendation to a typical visitor rests" not in home
    assert "Plyn Fix na 3 roky" in home.partition("if they were confirmed")[2]
    clock.move_to(datetime(2027, 3, 1, tzinfo=UTC))
    client.force_login(editor)
    home = text_of(client.get("/en/admin/"))
    assert "(100 %)" in home
    assert (
        "NaPevno 3R"
        in home.partition("Recommendations that rest on")[2].partition("if they were")[0]
    )


def test_a_caveat_takes_its_date_from_the_list(client, shipped):
    for changes, words in (
        ({}, "to be coming."),
        ({"rise_expected_on": date(2028, 3, 1)}, "from 1 Mar 2028."),
    ):
        row = stored(offer(str(changes), caveats=("rise_expected",), **changes))
        page = client.get(f"/en/compare/offer/{row.slug}/?area=gasnet&consumption=15000")
        assert f"A higher price is reported {words}" in text_of(page)


def test_export_follows_the_search(staff):
    found = staff.get(f"{LISTS}?q=carbo&state=ended")
    exported = staff.get(link_to(found, "CSV")).content.decode("utf-8-sig")
    assert {line.partition(";")[0] for line in exported.splitlines()[1:]} == {"Carbounion"}


def test_czech_pages_have_no_codes_or_wrong_plurals(staff):
    czech, row = LISTS.removeprefix("/en"), mnd()
    staff.post(czech, {"action": "new_period", "_selected_action": row.pk})
    draft = models.PriceList.objects.get(status="draft")
    url = f"{czech}{draft.pk}/"
    submit(
        staff,
        staff.get(f"{url}change/"),
        open_to="new",
        for_businesses="on",
        pricing="spot",
        tick=["caveats"],
    )
    rows = staff.get(f"{czech}export/?q=MND").content.decode().replace(";no;", ";yes;")
    pages = [
        staff.get(czech),
        staff.get(f"{url}history/"),
        staff.get(f"{url}delete/"),
        upload(staff, rows, czech, mode="lists"),
    ]
    for page in pages:
        text = text_of(page).partition("Jiný soubor")[0].partition("Další soubor")[0]
        for raw in ("household", "gasnet", "228 ceníky", "object", "maybe_withdrawn"):
            assert raw not in text, text


def test_a_refresh_in_the_admin_is_listed_and_undone_by_a_button(staff, command):
    before = command("export_offers")
    rows = "\n".join(line for line in before.splitlines() if "MND" not in line)
    preview = upload(staff, rows, mode="market", market_on="20. 12. 2026")
    assert "ended MND Energie" in text_of(preview)
    assert "Undo this import" in confirm(staff, preview)
    record = models.ImportRecord.objects.get()
    listed = text_of(staff.get("/en/admin/tariffs/importrecord/"))
    assert f"editor {record.pk}. the market on 20 Dec 2026 (ended: " in listed
    undo = f"/en/admin/tariffs/importrecord/{record.pk}/undo/"
    assert staff.get(undo).status_code == 405
    assert "was undone" in text_of(staff.post(undo, follow=True))
    assert command("export_offers") == before
    assert "already undone" in text_of(staff.post(undo, follow=True))


def test_a_revert_never_touches_another_lists_bands(staff):
    row, other = mnd(), stored(offer())
    first, original = Version.objects.get_for_object(row).get(), PRICE_LISTS.one(row.pk)
    reused = row.bands.first().pk
    edit(staff, row, bands_0_czk_per_month="5")
    other.bands.update(id=reused)
    assert submit(staff, staff.get(f"{LISTS}{row.pk}/history/{first.pk}/")).status_code == 302
    assert (PRICE_LISTS.one(row.pk), other.bands.count()) == (original, 1)
