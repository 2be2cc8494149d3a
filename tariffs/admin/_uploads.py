"""Dropping several price lists into the admin, and watching them being read."""

import logging
from typing import Any

from django import forms
from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from tariffs import models
from tariffs._collecting import background
from tariffs.documents import pdf
from tariffs.models._collecting import CollectRun, FindingKind

MOST_BYTES = 50 * pdf.MEGABYTE
_REFRESH_SECONDS = 2
_OUTCOMES = {
    **dict(FindingKind.choices),
    "confirmed": gettext_lazy("Same as our prices"),
    "ignored": gettext_lazy("Ignored"),
}
_RUN = "admin:tariffs_finding_run"

logger = logging.getLogger(__name__)


class _FilesInput(forms.FileInput):
    allow_multiple_selected = True


class _FilesField(forms.FileField):
    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        clean_one = super().clean
        files = [clean_one(file, initial) for file in data or [None]]
        if sum(file.size for file in files) > MOST_BYTES:
            raise forms.ValidationError(_too_much())
        return files


def _limits() -> dict[str, int | None]:
    return {
        "files": settings.DATA_UPLOAD_MAX_NUMBER_FILES,
        "total": MOST_BYTES // pdf.MEGABYTE,
        "each": pdf.MOST_BYTES // pdf.MEGABYTE,
    }


def _too_much() -> str:
    return _("That is over %(total)s MB or %(files)s files. Send them in parts.") % _limits()


class _UploadForm(forms.Form):
    documents = _FilesField(
        label=gettext_lazy("Choose PDFs or ZIPs, or drop them here"),
        widget=_FilesInput({"accept": ".pdf,.zip,.txt"}),
        allow_empty_file=True,  # the collector names it, and reads the others
        error_messages={"required": gettext_lazy("Choose at least one file.")},
    )
    supplier = forms.ModelChoiceField(
        models.Supplier.objects.all(),
        label=gettext_lazy("Supplier"),
        required=False,
        empty_label=gettext_lazy("Recognise it in each document"),
    )


def upload_page(page: Any, request: HttpRequest) -> Any:
    form = _UploadForm(request.POST, request.FILES) if request.method == "POST" else _UploadForm()
    if form.is_valid():
        supplier = form.cleaned_data["supplier"]
        name = supplier.name if supplier else ""
        run = background.store_upload(form.cleaned_data["documents"], name, request.user)
        _start(request)
        return redirect(_RUN, run.pk)
    return page.render(
        request,
        "upload",
        _("Upload price lists"),
        form=form,
        limits=_limits(),
        most_bytes=MOST_BYTES,
        too_much=_too_much(),
        unfinished=CollectRun.objects.filter(finished_at=None, files__isnull=False).distinct(),
    )


def _start(request: HttpRequest) -> None:
    try:
        background.start_collector()
    except OSError as error:
        logger.exception("The collector couldn't be started")
        message = _("The files are stored, but reading them couldn't start: %(cause)s")
        messages.error(request, message % {"cause": error.strerror})


def progress_page(page: Any, request: HttpRequest, pk: int) -> HttpResponse:
    run = get_object_or_404(CollectRun, pk=pk, visits_sites=False)
    if request.method == "POST":
        if background.queue_again(run):
            _start(request)
        return redirect(_RUN, run.pk)
    has_stalled = background.has_stalled(run)
    groups = [
        (heading, [entry for entry in run.documents if entry["outcome"] == outcome])
        for outcome, heading in _OUTCOMES.items()
    ]
    response: HttpResponse = page.render(
        request,
        "progress",
        _("The files have been read") if run.finished_at else _("Reading the files"),
        run=run,
        has_stalled=has_stalled,
        groups=[(heading, entries) for heading, entries in groups if entries],
    )
    if not run.finished_at and not has_stalled:
        response["Refresh"] = str(_REFRESH_SECONDS)
    return response
