from datetime import date
from decimal import Decimal

import pytest
from django.contrib.auth.models import Permission
from django.test import Client
from reversion.models import Version

from tariffs import models
from tariffs.editing.store import PRICE_LISTS
from tests.builders import TODAY, find, offer, stored
from tests.html import fields_of, link_to, text_of

from .pages import LISTS, TARIFFS, act, edit, mnd, submit


def mnd_energy(api, **asked):
    return find(api(**asked)["offers"], "MND Energie")["lines"]["supply_energy"]


def test_a_new_list_from_the_standard_bands_through_a_draft_to_the_public(staff, api):
    page = staff.get(f"{LISTS}add/")
    edges = [fields_of(page)[f"bands-{n}-to_mwh"][0] for n in range(7)]
    assert edges == ["1.89", "7.56", "15", "25", "45", "63", "630"]
    names = {"supplier_name": "Testplyn", "product_name": "Jedna"}
    page = submit(staff, page, **names)
    assert "Band 7.56–15 MWh, price (Kč/MWh): It is missing." in text_of(page)
    prices = {f"bands_{n}_czk_per_mwh": "500,50" for n in range(7)}
    prices |= {f"bands_{n}_czk_per_month": "100" for n in range(7)}
    assert submit(staff, page, **prices).status_code == 302

    draft = models.PriceList.objects.get(status="draft")
    assert "Testplyn" not in str(api())
    text = text_of(staff.get(f"{LISTS}{draft.pk}/change/"))
    # 500.50 + 369.11 + 4.06 and 100 + 188.65, then each × 1.21
    assert "7.56–15 MWh 873.67 288.65 – 1 057.14 349.27" in text
    # (20 × (500.50 + 341.52 + 4.06) + 12 × (100 + 222.19)) × 1.21
    assert "1. / 110 · 25 153.33 Kč" in text
    act(staff, "publish", draft)
    assert api()["offers"][0]["id"].startswith("testplyn-jedna-20261220-")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"bands_1_from_mwh": "8"}, "above (MWh): There is a gap"),
        ({"bands_1_from_mwh": "0"}, "It overlaps the band before it"),
        ({"bands_0_czk_per_month": "-5"}, "monthly fee (Kč): It can't be negative"),
        ({"bands_0_czk_per_mwh": "1.327"}, "can mean 1327 or 1,327"),
        ({"bands_0_czk_per_mwh": "9" * 20}, "digits"),
        ({"valid_to": "1. 1. 2020"}, "The end is before the start"),
        ({"for_businesses": "on"}, "The validity overlaps"),
        ({"for_households": ""}, "It is missing"),
        ({"source_url": "javascript:1"}, "must be a web address"),
    ],
)
def test_a_wrong_list_is_not_saved(staff, changes, words):
    before = PRICE_LISTS.one(mnd().pk)
    assert words in text_of(edit(staff, mnd(), **changes))
    assert PRICE_LISTS.one(mnd().pk) == before


def test_a_likely_slip_needs_its_own_confirmation(staff, api):
    warned = edit(staff, mnd(), bands_1_czk_per_mwh="1,33")
    assert "This looks like Kč/kWh" in text_of(warned)
    assert mnd_energy(api) == "19909.05"
    another = submit(staff, warned, tick=["confirm"], bands_1_czk_per_mwh="2000")
    assert "A big jump, from 1 327.27 to 2 000.00" in text_of(another)
    assert submit(staff, another, tick=["confirm"]).status_code == 302
    assert mnd_energy(api) == "30000.00"


def test_a_misspelt_supplier_is_questioned_and_a_rename_keeps_the_id(staff):
    row = mnd()
    assert "Did you mean “MND Energie”?" in text_of(edit(staff, row, supplier_name="MND Energi"))
    edit(staff, row, supplier_name="mnd energie", product_name="Nové jméno")
    assert (mnd().product.name, mnd().slug) == ("Nové jméno", row.slug)


def test_a_new_period_ends_the_old_list_and_keeps_pinned_links(staff, api):
    old, pinned = mnd(), api(date="2026-12-20")["offers"]
    act(staff, "new_period", old)
    act(staff, "new_period", old)
    draft = models.PriceList.objects.get(status="draft")
    edit(staff, draft, valid_from="1. 2. 2027", bands_1_czk_per_mwh="1400")
    assert models.PriceList.objects.get(pk=old.pk).valid_to is None
    assert edit(staff, draft, status="published").status_code == 302
    assert models.PriceList.objects.get(pk=old.pk).valid_to == date(2027, 1, 31)
    assert (mnd_energy(api, date="2027-01-31"), mnd_energy(api, date="2027-02-01")) == (
        "19909.05",
        "21000.00",
    )
    now = api(date="2026-12-20")["offers"]
    assert [(r["id"], r["total"]) for r in now] == [(r["id"], r["total"]) for r in pinned]


def test_the_yearly_change_of_regulated_prices(staff, api):
    act(
        staff,
        "new_period",
        models.RegulatedTariff.objects.get(area__code="gasnet", valid_from="2026-01-01"),
    )
    draft = models.RegulatedTariff.objects.get(status="draft")
    assert (draft.valid_from, draft.valid_to) == (date(2027, 1, 1), date(2027, 12, 31))
    assert "the same as in the previous period" in text_of(act(staff, "publish", draft))
    assert api(date="2027-01-05")["warnings"]
    edit(staff, draft, bands_2_czk_per_mwh="400", status="published")
    answer = api(date="2027-01-05")
    assert (answer["warnings"], answer["offers"][0]["lines"]["distribution_energy"]) == (
        [],
        "6000.00",
    )
    assert "GasNet: regulated" not in text_of(staff.get("/en/admin/"))


def test_publishing_is_all_or_nothing_and_asks_about_warnings(staff):
    twins = [stored(offer("Twin"), "draft") for _ in range(2)]
    assert "The validity overlaps" in text_of(act(staff, "publish", *twins))
    cheap = stored(offer("Cheap", "1.2"), "draft")
    asked = act(staff, "publish", cheap)
    assert models.PriceList.objects.filter(status="draft").count() == 3
    assert "Drafts published: 1" in text_of(
        staff.post(LISTS, fields_of(asked, ["confirm"]), follow=True)
    )


def test_checked_today_leaves_out_what_has_ended(staff):
    ended = models.PriceList.objects.filter(reference=True).first()
    act(staff, "checked_today", mnd(), ended)
    assert list(models.PriceList.objects.filter(checked_on=TODAY)) == [mnd()]


def test_the_second_of_two_editors_is_told_and_loses_nothing(staff, admin_user, api):
    mine = staff.get(f"{LISTS}{mnd().pk}/change/")
    other = Client()
    other.force_login(admin_user)
    edit(other, mnd(), bands_1_czk_per_mwh="1400")
    told = submit(staff, mine, bands_1_czk_per_mwh="1500")
    assert "admin changed this while you were editing" in text_of(told)
    assert "1 400 → 1 500" in text_of(told)
    assert submit(staff, told).status_code == 200
    assert mnd_energy(api) == "21000.00"
    assert submit(staff, told, tick=["overwrite"]).status_code == 302
    assert mnd_energy(api) == "22500.00"


def test_history_tells_who_changed_what_and_reverts_bands_too(staff, api):
    row = mnd()
    original = PRICE_LISTS.one(row.pk)
    edit(
        staff,
        row,
        bands_0_DELETE="on",
        bands_1_from_mwh="0",
        bands_1_czk_per_mwh="1400",
        areas=[row.areas.first().pk],
    )
    history = text_of(staff.get(f"{LISTS}{row.pk}/history/"))
    assert (
        "editor areas: GasNet, Gas Distribution, Pražská plynárenská Distribuce → "
        "GasNet; added band 0–63 MWh (1 400 /" in history
    )
    first = Version.objects.get_for_object(row).last()
    page = staff.get(f"{LISTS}{row.pk}/history/{first.pk}/")
    assert mnd_energy(api) == "21000.00"
    assert submit(staff, page).status_code == 302
    assert (PRICE_LISTS.one(row.pk), mnd_energy(api)) == (original, "19909.05")
    assert "Reverted" in text_of(staff.get(f"{LISTS}{row.pk}/history/"))


def test_a_revert_cannot_bring_back_an_overlap(staff):
    old = mnd()
    act(staff, "new_period", old)
    draft = models.PriceList.objects.get(status="draft")
    draft.bands.update(czk_per_month=140)
    act(staff, "publish", draft)
    page = staff.get(f"{LISTS}{old.pk}/history/{Version.objects.get_for_object(old).last().pk}/")
    assert "The validity overlaps" in text_of(submit(staff, page))
    assert models.PriceList.objects.get(pk=old.pk).valid_to == TODAY


def test_a_revert_does_not_overwrite_a_later_edit_unseen(staff, api):
    row = mnd()
    page = staff.get(f"{LISTS}{row.pk}/history/{Version.objects.get_for_object(row).get().pk}/")
    edit(staff, row, bands_1_czk_per_mwh="1400")
    assert "changed this while you were editing" in text_of(submit(staff, page))
    assert mnd_energy(api) == "21000.00"


def test_unpublishing_and_a_copy_that_strays_need_confirming(staff):
    assert "It leaves the public site" in text_of(edit(staff, mnd(), status="draft"))
    act(staff, "new_period", mnd())
    draft = models.PriceList.objects.get(status="draft")
    assert "will not end" in text_of(edit(staff, draft, status="published", product_name="Jiný"))


def test_rates_are_guarded_like_lists(staff):
    tax = models.TaxRate.objects.get()
    url = f"/en/admin/tariffs/taxrate/{tax.pk}/"
    stale = staff.get(f"{url}change/")
    assert "Check the unit" in text_of(edit(staff, tax, vat_percent="0,21"))
    assert edit(staff, tax, vat_percent="12").status_code == 302
    assert "editor changed this while you were editing" in text_of(submit(staff, stale))
    assert "VAT (%): 21 → 12" in text_of(staff.get(f"{url}history/"))
    submit(staff, staff.get(f"{url}history/{Version.objects.get_for_object(tax).last().pk}/"))
    assert models.TaxRate.objects.get().vat_percent == 21


def test_a_rename_cannot_merge_two_names(staff):
    product = models.Product.objects.get(name="Komplet plyn na 3 roky")
    assert "already in use" in text_of(edit(staff, product, name="standard plyn"))
    assert "already in use" in text_of(edit(staff, product.supplier, name="čez prodej"))


def test_a_deleted_draft_can_be_recovered(staff):
    act(staff, "new_period", mnd())
    draft = models.PriceList.objects.get(status="draft")
    sheet = PRICE_LISTS.one(draft.pk)
    assert staff.post(f"{LISTS}{draft.pk}/delete/", {"post": "yes"}).status_code == 302
    submit(staff, staff.get(link_to(staff.get(f"{LISTS}recover/"), "2026")))
    assert PRICE_LISTS.one(draft.pk) == sheet


def test_pasting_into_a_stored_draft_replaces_its_bands(staff):
    draft = stored(offer("Pasted"), "draft")
    text = "do 7 560\t1,25\t90\nnad 7 560\t1,15\t110"
    page = staff.post(f"{LISTS}paste/?into={draft.pk}", {"text": text})
    marks = {"column-0-0": "czk_per_mwh", "column-0-1": "czk_per_month"}
    form = staff.get(submit(staff, page, text=text, fill="1", **marks).url)
    assert "converted from Kč/kWh" in text_of(form)
    reopened = staff.get(submit(staff, form, bands_1_czk_per_mwh="1160", _continue="1").url)
    submit(staff, reopened, status="published")
    assert list(draft.bands.values_list("to_mwh", "czk_per_mwh")) == [
        (Decimal("7.56"), 1250),
        (None, 1160),
    ]


def test_editors_have_only_what_they_need(staff):
    assert staff.get("/en/admin/auth/user/").status_code == 403
    assert staff.post(f"{LISTS}{mnd().pk}/delete/", {"post": "yes"}).status_code == 403
    act(staff, "delete_selected", mnd(), post="yes")
    assert mnd()


def test_a_viewer_can_look_but_not_import_or_paste(client, shipped, django_user_model):
    viewer = django_user_model.objects.create_user("viewer", is_staff=True)
    viewer.user_permissions.set(Permission.objects.filter(codename__startswith="view_"))
    assert client.get(f"{LISTS}export/").status_code == 302
    client.force_login(viewer)
    assert "MND Energie" in text_of(client.get(f"{LISTS}{mnd().pk}/change/"))
    for url in (f"{LISTS}import/", f"{LISTS}paste/", f"{TARIFFS}import/"):
        assert client.get(url).status_code == 403
