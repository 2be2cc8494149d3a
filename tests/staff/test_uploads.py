import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tariffs import models
from tariffs.editing import history
from tests.builders import ROW, SECOND_ROW, as_csv, offer, stored
from tests.html import fields_of, text_of

from .pages import LISTS, TARIFFS


def upload(client, content, url=LISTS, mode="lists", **options):
    options["mode"] = mode
    content = content.encode() if isinstance(content, str) else content
    return client.post(
        f"{url}import/", {"file": SimpleUploadedFile("ceník.csv", content)} | options
    )


def confirm(client, preview, tick=()):
    url = f"{LISTS}import/{preview.context['pending'].pk}/"
    return b"".join(client.post(url, fields_of(preview, tick)).streaming_content).decode()


def is_imported():
    return models.Supplier.objects.filter(name=ROW["supplier"]).exists()


def test_a_preview_then_the_import_with_progress(staff, editor):
    preview = upload(staff, as_csv(ROW, SECOND_ROW))
    assert "New: 1, changed: 0, unchanged: 0." in text_of(preview)
    assert not is_imported()
    assert '<progress value="1" max="1">' in confirm(staff, preview)
    change = history.last_change(models.PriceList.objects.get(product__name=ROW["product"]))
    assert (change.user, change.comment) == (editor, "Imported from ceník.csv.")
    assert not models.PendingImport.objects.exists()


def test_errors_leave_nothing_to_confirm(staff):
    page = upload(staff, as_csv(ROW | {"czk_per_mwh": "<b>"}, SECOND_ROW | {"pricing": ""}))
    assert "Row 2, column czk_per_mwh: “<b>” is not a number" in text_of(page)
    assert "Row 3, column pricing: It is missing." in text_of(page)
    assert not models.PendingImport.objects.exists()


def test_warnings_must_be_confirmed(staff):
    preview = upload(staff, as_csv(ROW | {"czk_per_mwh": "1.2"}))
    assert "not confirmed" in confirm(staff, preview)
    assert not is_imported()
    assert "The import is done" in confirm(staff, preview, ["confirm"])


def test_a_stale_preview_is_not_imported(staff):
    preview = upload(staff, as_csv(ROW))
    stored(offer())
    assert "Someone changed the prices" in confirm(staff, preview)
    assert not is_imported()


def test_a_failure_half_way_writes_nothing(staff, monkeypatch):
    monkeypatch.setattr(history, "record", lambda *arguments: 1 / 0)
    assert "The import failed" in confirm(staff, upload(staff, as_csv(ROW)))
    assert not is_imported()


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
@pytest.mark.parametrize(("url", "count"), [(LISTS, 227), (TARIFFS, 9)])
def test_downloads_upload_again(staff, url, count, extension):
    exported = staff.get(f"{url}export/?format={extension}").content
    assert f"New: 0, changed: 0, unchanged: {count}." in text_of(upload(staff, exported, url))
    template = staff.get(f"{url}export/?template=1&format={extension}").content
    assert "a header but no rows" in text_of(upload(staff, template, url))
