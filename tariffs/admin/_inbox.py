"""The inbox: what the collector found, and the buttons that decide it."""

from collections.abc import Callable
from io import BytesIO
from typing import Any

from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.http import FileResponse, Http404, HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect
from django.template.response import TemplateResponse
from django.urls import URLPattern, path
from django.utils import timezone
from django.utils.translation import gettext as _

from tariffs import models
from tariffs.documents.pdf import is_pdf
from tariffs.models._collecting import CollectedDocument, Finding, FindingKind

from . import _inbox_approval, _inbox_decisions, _uploads, paste
from ._inbox_rows import TYPICAL_MWH, inbox_sections

_VIEW, _CHANGE = "tariffs.view_pricelist", "tariffs.change_pricelist"


@admin.register(Finding)
class InboxAdmin(admin.ModelAdmin[Finding]):
    """Findings have no permissions of their own; those of price lists hold."""

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return request.user.has_perm(_VIEW) or request.user.has_perm(_CHANGE)

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return request.user.has_perm(_CHANGE)

    has_delete_permission = has_change_permission  # asked when their supplier is deleted

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def get_urls(self) -> list[URLPattern]:
        view, change = self.has_view_permission, self.has_change_permission
        return [
            self._route("", "changelist", _inbox_page, view),
            self._route("approve/", "approve", _inbox_approval.approve_page, change),
            self._route("<int:pk>/dismiss/", "dismiss", _inbox_decisions.dismiss, change),
            self._route("<int:pk>/end/", "end", _inbox_decisions.end_page, change),
            self._route("<int:pk>/product/", "product", _inbox_decisions.name_product, change),
            self._route("<int:pk>/read/<int:document>/", "read", _reading_page, change),
            self._route("documents/<int:pk>/", "document", _download, view),
            self._route("upload/", "upload", _uploads.upload_page, change),
            self._route("upload/<int:pk>/", "run", _uploads.progress_page, change),
        ]

    def _route(
        self, route: str, name: str, page: Callable[..., Any], may: Callable[[HttpRequest], bool]
    ) -> URLPattern:
        def view(request: HttpRequest, **kwargs: int) -> Any:
            if not may(request):
                raise PermissionDenied
            return page(self, request, **kwargs)

        return path(route, self.admin_site.admin_view(view), name=f"tariffs_finding_{name}")

    def render(self, request: HttpRequest, name: str, title: str, **context: Any) -> HttpResponse:
        context |= self.admin_site.each_context(request) | {"opts": self.opts, "title": title}
        return TemplateResponse(request, f"admin/tariffs/inbox/{name}.html", context)


def _inbox_page(page: InboxAdmin, request: HttpRequest) -> HttpResponse:
    sections = inbox_sections(timezone.localdate())
    changes = [r for _heading, rows in sections for r in rows if r.finding.kind == "changed"]
    return page.render(
        request,
        "list",
        _("Inbox"),
        sections=sections,
        changes=len(changes),
        proved=[row.finding.pk for row in changes if row.is_proved],
        typical_mwh=TYPICAL_MWH,
        may_decide=page.has_change_permission(request),
    )


def _download(page: InboxAdmin, request: HttpRequest, pk: int) -> FileResponse:
    """Its bytes come from a stranger, so the browser must never show them as our page."""
    document = get_object_or_404(CollectedDocument, pk=pk)
    if document.content is None:
        raise Http404
    content = bytes(document.content)
    suffix, kind = (".pdf", "application/pdf") if is_pdf(content) else (".txt", "text/plain")
    name = "".join(c if c.isprintable() and c not in "/\\" else "_" for c in document.name)
    return FileResponse(
        BytesIO(content),
        as_attachment=True,
        filename=name if name.lower().endswith(suffix) else name + suffix,
        content_type=kind,
        headers={"X-Content-Type-Options": "nosniff", "Content-Security-Policy": "sandbox"},
    )


def _reading_page(page: InboxAdmin, request: Any, pk: int, document: int) -> HttpResponse:
    """The ordinary reading page, on the document's stored text. Its form posts back here."""
    finding = Finding.objects.filter(pk=pk).first()
    stored = finding.documents.filter(pk=document).first() if finding else None
    if not (finding and stored and stored.text):
        messages.error(request, _("The document's text is no longer kept."))
        return redirect("admin:tariffs_finding_changelist")
    if "text" not in request.POST:
        request.method, request.POST = "POST", QueryDict(mutable=True)  # reading stores nothing
        request.POST["text"] = stored.text
    model = models.RegulatedTariff if finding.kind == FindingKind.TARIFF else models.PriceList
    return paste.paste_page(page.admin_site.get_model_admin(model), request)
