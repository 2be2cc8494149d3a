"""Ending a supplier, and following the advice of an undo that is blocked."""

from datetime import date

import pytest
from django.core.management import CommandError
from reversion.models import Version

from tariffs import models
from tariffs.editing import snapshots
from tests.builders import ROW, TODAY, as_csv, offer, stored
from tests.html import fields_of, link_to, text_of
from tests.importers.test_refresh import row

from .pages import LISTS, act, edit, submit
from .test_uploads import confirm, upload


def state():
    return snapshots.take(models.PriceList, models.PriceList.objects.values("pk"))


def undo(staff, record):
    return staff.post(f"/en/admin/tariffs/importrecord/{record.pk}/undo/", follow=True)


def save(staff, page, **changes):
    """Confirms the warnings, if there are any."""
    page = submit(staff, page, **changes)
    if page.status_code == 200:
        page = submit(staff, page, tick=["confirm"])
    assert page.status_code == 302, text_of(page)


def revert(staff, listed, comment):
    version = Version.objects.get_for_object(listed).filter(revision__comment__startswith=comment)
    save(staff, staff.get(f"{LISTS}{listed.pk}/history/{version.get().pk}/"))


def refreshed(staff, *rows):
    preview = upload(staff, as_csv(*rows), mode="suppliers", market_on=TODAY)
    assert "is done" in confirm(staff, preview, ["confirm"] * bool(preview.context["warnings"]))
    return models.ImportRecord.objects.first()


def ended(staff, listed, day="2026-12-10"):
    act(staff, "no_longer_offered", listed.product.supplier, first_day=day)
    return models.ImportRecord.objects.first()


def newest():
    return models.PriceList.objects.latest("pk")


def test_ending_a_supplier_lists_what_will_end_and_is_undone(staff):
    stored(offer("<b>A", valid_to=date(2026, 12, 31)))
    announced = stored(offer("<b>A", valid_from=date(2027, 1, 1)))
    act(staff, "new_period", announced)
    before, asked = state(), act(staff, "no_longer_offered", announced.product.supplier)
    for heading in ("will end", "withdrawn before they start", "drafts will be withdrawn"):
        assert f"{heading} (1) <b>A – Test (GasNet" in text_of(asked)
    assert state() == before
    done = staff.post(asked.wsgi_request.path, fields_of(asked), follow=True)
    assert "ended: 1, withdrawn before their start: 2. Undo this ending" in text_of(done)
    listed = text_of(staff.get("/en/admin/tariffs/importrecord/"))
    assert "no longer offered from 20 Dec 2026 (ended: 3)" in listed
    told = text_of(undo(staff, models.ImportRecord.objects.get()))
    assert "The ending of <b>A was undone." in told
    assert state() == before


def test_a_day_that_affects_other_lists_shows_them_first(staff):
    stored(offer(valid_to=date(2026, 12, 15)))
    supplier = stored(offer(valid_from=date(2026, 12, 16))).product.supplier
    again = submit(staff, act(staff, "no_longer_offered", supplier), first_day="10. 12. 2026")
    assert "Nothing has ended yet" in text_of(again)
    assert "withdrawn before they start (1)" in text_of(again)
    assert not models.ImportRecord.objects.exists()
    submit(staff, again)
    assert newest().status == "withdrawn"


def test_the_command_undoes_an_ending_only_by_its_number(staff, command):
    listed = stored(offer())
    record = ended(staff, listed)
    assert ended(staff, listed) == record  # a second time changes nothing
    with pytest.raises(CommandError, match="no such import"):
        command("undo_import")
    assert "A no longer offered from 2026-12-10" in command("undo_import", "--list")
    command("undo_import", record.pk)
    assert newest().valid_to is None


@pytest.mark.parametrize("change", ["edit", "check", "new period"])
def test_reverting_as_told_unblocks_an_import(staff, clock, change):
    stored(offer())
    before, record, imported = state(), refreshed(staff, row("A", 1100)), newest()
    clock.shift(86_400)
    staff.force_login(record.user)
    if change == "edit":
        edit(staff, imported, bands_0_czk_per_month="105")
    elif change == "check":
        act(staff, "checked_today", imported)
    else:
        act(staff, "new_period", imported)
        assert "Delete the draft." in text_of(undo(staff, record))
        save(staff, staff.get(f"{LISTS}{newest().pk}/change/"), status="published")
    blocked = undo(staff, record)
    assert "open its History, choose the version of 20 Dec 2026, 11:00" in text_of(blocked)
    assert link_to(blocked, "Open it") == f"{LISTS}{imported.pk}/change/"
    if change == "new period":
        save(staff, staff.get(f"{LISTS}{newest().pk}/change/"), status="draft")
    revert(staff, imported, "Imported")
    assert "was undone." in text_of(undo(staff, record)).replace("Nothing was undone.", "")
    assert before.items() <= state().items()


def test_reverting_as_told_unblocks_an_ending(staff):
    listed = stored(offer())
    record = ended(staff, listed)
    save(staff, staff.get(f"{LISTS}{listed.pk}/change/"), valid_to="2026-12-12")
    assert "open its History" in text_of(undo(staff, record))
    revert(staff, listed, "No longer")
    assert "The ending of A was undone." in text_of(undo(staff, record))


def test_an_import_and_an_ending_name_each_other(staff):
    stored(offer())
    before, first = state(), refreshed(staff, row("A", 1100))
    ending = ended(staff, newest())
    comeback = refreshed(staff, row("A", 1200))
    assert f"ended later, as number {ending.pk}. Undo that first." in text_of(undo(staff, first))
    assert f"later import {comeback.pk} (ceník.csv)" in text_of(undo(staff, ending))
    for record in (comeback, ending, first):
        undo(staff, record)
    assert state() == before


def test_an_overlap_goes_with_the_newer_list_as_a_draft(staff):
    record = ended(staff, stored(offer()))
    newer = stored(offer(valid_from=TODAY))
    blocked = undo(staff, record)
    assert "Turn the newer one back into a draft." in text_of(blocked)
    save(staff, staff.get(link_to(blocked, "Open it")), status="draft")
    assert newest() == newer
    assert "The ending of A was undone." in text_of(undo(staff, record))


def test_a_deleted_list_is_named_and_recovered(staff):
    listed = stored(offer(valid_from=date(2027, 1, 1)))
    record = ended(staff, listed)
    staff.post(f"{LISTS}{listed.pk}/delete/", {"post": "yes"})
    assert "A – Test (01.01.2027) was deleted since. Recover" in text_of(undo(staff, record))
    save(staff, staff.get(link_to(staff.get(f"{LISTS}recover/"), "Dec")))
    assert "The ending of A was undone." in text_of(undo(staff, record))


def test_the_import_form_has_no_mode_until_one_is_chosen(staff):
    assert "mode" not in fields_of(staff.get(f"{LISTS}import/"))
    assert "Choose what the file holds." in text_of(upload(staff, as_csv(ROW), mode=""))
    assert not models.PendingImport.objects.exists()
