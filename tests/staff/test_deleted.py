from tariffs import models
from tests.builders import offer, stored
from tests.html import fields_of, text_of

from .pages import LISTS, submit


def test_what_was_typed_outlives_a_colleagues_deleting_the_draft(staff):
    draft = stored(offer("Mine"), "draft")
    page = staff.get(f"{LISTS}{draft.pk}/change/")
    draft.delete()
    again = submit(staff, page, bands_0_czk_per_mwh="1234")
    assert "Someone deleted this while you were editing" in text_of(again)
    assert f'action="{LISTS}add/"' in again.content.decode()
    assert staff.post(f"{LISTS}add/", fields_of(again)).status_code == 302
    assert models.PriceList.objects.get(status="draft").bands.get().czk_per_mwh == 1234
