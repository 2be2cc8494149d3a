"""Importing and exporting files in the admin."""

import logging
from collections.abc import Generator, Iterator
from copy import copy
from datetime import timedelta
from itertools import islice
from typing import Any, cast
from uuid import UUID

from django.contrib import admin, messages
from django.contrib.admin.options import IncorrectLookupParameters
from django.contrib.auth.models import User
from django.core.exceptions import BadRequest, PermissionDenied
from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseBase, StreamingHttpResponse
from django.shortcuts import redirect
from django.template.loader import render_to_string
from django.template.response import TemplateResponse
from django.urls import URLPattern, path
from django.utils import timezone
from django.utils.html import format_html
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from tariffs import spreadsheets
from tariffs.importers import limits
from tariffs.importers.plan import Importer
from tariffs.importers.table import Report
from tariffs.models import CatalogueStamp, PendingImport
from tariffs.reading.numbers import excerpt

from .import_forms import NoOptions

logger = logging.getLogger(__name__)

MOST_LISTED = 500
PREVIEW_KEPT = timedelta(days=1)
PROGRESS_MARK = "<!-- progress -->"


class TransferPages(admin.ModelAdmin[Any]):
    importer: type[Importer]
    options_form: type[NoOptions] = NoOptions
    change_list_template = "admin/tariffs/change_list.html"

    def route(self, suffix: str) -> str:
        return f"{self.opts.app_label}_{self.opts.model_name}_{suffix}"

    def get_urls(self) -> list[URLPattern]:
        guard = self.admin_site.admin_view
        confirm = guard(require_POST(self.confirm_view))
        return [
            path("import/", guard(self.import_view), name=self.route("import")),
            path("import/<uuid:pending_id>/", confirm, name=self.route("confirm")),
            path("export/", guard(self.export_view), name=self.route("export")),
            *super().get_urls(),
        ]

    def page_context(self, request: HttpRequest, title: str) -> dict[str, Any]:
        """For pages that change prices."""
        if not (self.has_add_permission(request) and self.has_change_permission(request)):
            raise PermissionDenied
        return {**self.admin_site.each_context(request), "opts": self.opts, "title": title}

    def export_view(self, request: HttpRequest) -> HttpResponse:
        if not self.has_view_permission(request):
            raise PermissionDenied
        is_template = "template" in request.GET
        rows = list(
            islice(self.importer().export(self._found(request)), 1 if is_template else None)
        )
        name = self.importer.kind + ("-template" if is_template else "")
        if request.GET.get("format") == "xlsx":
            return spreadsheets.download(rows, name, "xlsx", self.importer.kind)
        return spreadsheets.download(rows, name, "csv")

    def _found(self, request: HttpRequest) -> QuerySet[Any]:
        """The rows that the list page shows for the same search and filters."""
        search: Any = copy(request)
        search.GET = request.GET.copy()
        for name in ("format", "template", "p"):
            search.GET.pop(name, None)
        try:
            return cast(QuerySet[Any], self.get_changelist_instance(search).queryset)
        except IncorrectLookupParameters:
            raise BadRequest from None

    def importer_for(self, options: dict[str, Any]) -> Importer:
        """`options` are what `options_form` gave."""
        return self.importer()

    def import_view(self, request: HttpRequest) -> HttpResponse:
        context = self.page_context(request, _("Import from a file"))
        form = self.options_form(request.POST if request.method == "POST" else None)
        importer = self.importer()
        context |= {
            "most_bytes": limits.MOST_BYTES,
            "columns": [name for name in importer.columns() if name not in importer.optional],
            "optional": importer.optional,
            "form": form,
        }
        if request.method == "POST" and not form.errors:
            try:
                context |= self._preview(request, form.options())
            except limits.Refused as refusal:
                context |= {"errors": [str(refusal)], "error_count": 1}
        return TemplateResponse(request, "admin/tariffs/import.html", context)

    def _preview(self, request: HttpRequest, options: dict[str, Any]) -> dict[str, Any]:
        upload: Any = request.FILES.get("file")
        if upload is None:
            raise limits.Refused(_("Choose a file."))
        limits.check_size(upload.size)
        content, importer, report = upload.read(), self.importer_for(options), Report()
        read = importer.read(content, report)
        stamp = CatalogueStamp.read()
        plan = importer.plan(read, report)
        if errors := plan.errors:
            return {"errors": errors[:MOST_LISTED], "error_count": len(errors)}
        PendingImport.objects.filter(uploaded_at__lt=timezone.now() - PREVIEW_KEPT).delete()
        entries, pending = plan.listed, None
        if plan.to_write:
            pending = PendingImport.objects.create(
                user=cast(User, request.user),
                kind=importer.kind,
                name=excerpt(upload.name),
                content=content,
                options=options,
            )
        return {
            "summary": plan.summary,
            "highlights": plan.highlights,
            "warnings": plan.warnings[:MOST_LISTED],
            "entries": entries[:MOST_LISTED],
            "unlisted": max(0, len(entries) - MOST_LISTED),
            "pending": pending,
            "stamp": stamp,
        }

    def confirm_view(self, request: HttpRequest, pending_id: UUID) -> HttpResponseBase:
        context = self.page_context(request, _("Importing"))
        users_imports = PendingImport.objects.filter(
            user=cast(User, request.user), kind=self.importer.kind
        )
        pending = users_imports.filter(pk=pending_id).first()
        if pending is None:
            messages.warning(request, _("This upload is already imported, or has expired."))
            return redirect(f"admin:{self.route('import')}")
        page = render_to_string("admin/tariffs/importing.html", context, request)
        # A proxy or compression would hold the progress back until the end.
        headers = {"Content-Encoding": "identity", "X-Accel-Buffering": "no"}
        return StreamingHttpResponse(self._stream(request, pending, page), headers=headers)

    def _stream(self, request: HttpRequest, pending: PendingImport, page: str) -> Iterator[str]:
        head, tail = page.split(PROGRESS_MARK)
        yield head
        importer = self.importer_for(pending.options)
        try:
            kind, message = "success", (yield from self._write(request, pending, importer))
        except limits.Refused as refusal:
            kind, message = "error", f"{refusal} " + _("Nothing was written.")
        except Exception:
            # The status line is long gone, so the page itself has to say it.
            logger.exception("An import failed")
            kind, message = "error", _("The import failed. Nothing was written.")
        done = {"kind": kind, "message": message, "record": kind == "success" and importer.record}
        yield render_to_string("admin/tariffs/import_done.html", done, request)
        yield tail

    def _write(
        self, request: HttpRequest, pending: PendingImport, importer: Importer
    ) -> Generator[str, None, str]:
        report = Report()
        read = importer.read(bytes(pending.content), report)
        with transaction.atomic():
            CatalogueStamp.lock()
            plan = importer.plan(read, report)
            if plan.errors or CatalogueStamp.read() != request.POST.get("stamp"):
                raise limits.Refused(
                    _("Someone changed the prices after your preview. Upload the file again.")
                )
            if plan.warnings and not request.POST.get("confirm"):
                raise limits.Refused(_("The warnings were not confirmed."))
            for done, count in importer.write(plan, pending.name, request.user):
                bar = '<p class="step"><progress value="{0}" max="{1}"></progress> {0} / {1}</p>\n'
                yield format_html(bar, done, count)
            pending.delete()
        return _("The import is done.") + f" {plan.summary}"
