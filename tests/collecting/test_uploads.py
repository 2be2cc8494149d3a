from datetime import timedelta
from unittest.mock import Mock

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from tariffs import models
from tariffs._collecting import background
from tariffs.admin import _uploads
from tariffs.models._collecting import CollectRun
from tests.html import link_to, text_of

UPLOAD = "/en/admin/tariffs/finding/upload/"


@pytest.fixture(autouse=True)
def start(monkeypatch):
    monkeypatch.setattr(background, "start_collector", Mock())
    return background.start_collector


def upload(staff, *contents, **values):
    files = [SimpleUploadedFile(f"{n}.pdf", content) for n, content in enumerate(contents)]
    return staff.post(UPLOAD, {"documents": files, **values}, follow=True)


def test_files_are_stored_and_left_to_another_process(staff, editor, start):
    supplier = models.Supplier.objects.first()
    page = upload(staff, b"first", b"", supplier=supplier.pk)
    run = CollectRun.objects.get()
    assert (run.supplier, run.user, start.call_count) == (supplier.name, editor, 1)
    stored = [(file.name, bytes(file.content)) for file in run.files.order_by("pk")]
    assert stored == [("0.pdf", b"first"), ("1.pdf", b"")]
    assert "Waiting to start." in text_of(page)
    assert page["Refresh"] == "2"


@pytest.mark.parametrize(
    ("contents", "error"), [((), "Choose at least one file."), ((b"123", b"456"), "in parts")]
)
def test_a_refused_upload_stores_nothing(staff, monkeypatch, start, contents, error):
    monkeypatch.setattr(_uploads, "MOST_BYTES", 5)
    assert (
        error
        in staff.post(
            UPLOAD, {"documents": [SimpleUploadedFile("a.pdf", content) for content in contents]}
        )
        .context["form"]
        .errors["documents"][0]
    )
    assert not CollectRun.objects.exists()
    assert not start.called


def test_a_process_that_cannot_start_loses_no_file(staff, start):
    start.side_effect = OSError(12, "Cannot allocate memory")
    assert "couldn't start: Cannot allocate memory" in text_of(upload(staff, b"first"))
    assert CollectRun.objects.get().files.count() == 1


def test_progress_and_then_the_outcomes(staff):
    run = CollectRun.objects.create(done=1, total=2, touched_at=timezone.now())
    assert "Read: 1 of 2." in text_of(staff.get(f"{UPLOAD}{run.pk}/"))
    entry = {"source": "<b>.pdf", "supplier": None, "product": None, "message": "Why."}
    run.documents = [entry | {"outcome": outcome} for outcome in ("ignored", "changed")]
    run.finished_at = timezone.now()
    run.save()
    page = staff.get(f"{UPLOAD}{run.pk}/")
    assert "Changed prices (1) <b>.pdf Why. Ignored (1) <b>.pdf Why." in text_of(page)
    assert link_to(page, "Open the inbox") == "/en/admin/tariffs/finding/"
    assert "Refresh" not in page


def test_only_a_stalled_run_starts_again(staff, clock, start):
    url = upload(staff, b"first").request["PATH_INFO"]
    assert "Start again" not in text_of(staff.post(url, follow=True))
    assert start.call_count == 1
    clock.shift(timedelta(minutes=5))
    assert "Start again" in text_of(staff.get(url))
    staff.post(url)
    staff.post(url)
    assert start.call_count == 2
