"""The list of imports and endings, each with a button that takes it back."""

from typing import Any

from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.template.loader import render_to_string
from django.urls import URLPattern, path
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from tariffs.editing.undo import MODELS, InTheWay, undo, undone_in_words
from tariffs.importers.plan import counts_in_words
from tariffs.models import ImportRecord
from tariffs.wording import formats

MOST_OBSTACLES = 10


def _kinds(request: HttpRequest, *actions: str) -> list[str]:
    """Imports have no permissions of their own; those of the imported prices hold."""
    return [
        kind
        for kind, model in MODELS.items()
        if request.user.has_perms([f"tariffs.{a}_{model._meta.model_name}" for a in actions])
    ]


def _linked(words: str, error: InTheWay) -> str:
    row = error.rows.get(words)
    context = {"words": words} | ({"opts": row._meta, "pk": row.pk} if row else {})
    return render_to_string("admin/tariffs/obstacle.html", context)


@admin.register(ImportRecord)
class ImportRecordAdmin(admin.ModelAdmin[ImportRecord]):
    list_display = ["name", "imported_at", "who", "what", "undo_button"]
    list_display_links = None
    list_select_related = ["user", "undone_by"]
    fields = ["name", "imported_at", "who", "what"]
    actions = None
    change_list_template = "admin/change_list.html"

    def get_queryset(self, request: HttpRequest) -> QuerySet[ImportRecord]:
        return super().get_queryset(request).filter(kind__in=_kinds(request, "view"))

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return bool(_kinds(request, "view"))

    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    has_change_permission = has_delete_permission = has_add_permission

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        return super().changelist_view(request, {"title": _("Imports")})

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view(require_POST(self.undo_view))
        return [path("<int:pk>/undo/", view, name="tariffs_importrecord_undo"), *super().get_urls()]

    def undo_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        record = get_object_or_404(ImportRecord, pk=pk)
        if record.kind not in _kinds(request, "add", "change"):
            raise PermissionDenied
        try:
            undo(record, request.user)
        except InTheWay as error:
            lines = [_("Nothing was undone.")]
            lines += [_linked(words, error) for words in error.obstacles[:MOST_OBSTACLES]]
            if more := len(error.obstacles[MOST_OBSTACLES:]):
                lines.append(_("Not listed here: %(unlisted)s.") % {"unlisted": more})
            for line in lines:
                messages.error(request, line)
        else:
            messages.success(request, undone_in_words(record))
        return redirect("admin:tariffs_importrecord_changelist")

    @admin.display(description=gettext_lazy("who"))
    def who(self, record: ImportRecord) -> str:
        return str(record.user or _("the command line"))

    @admin.display(description=gettext_lazy("what"))
    def what(self, record: ImportRecord) -> str:
        subject = str(MODELS[record.kind]._meta.verbose_name_plural)
        if record.market_on:
            words = _("the market on %(date)s")
            if record.is_ending:
                words = _("no longer offered from %(date)s")
            subject = words % {"date": formats.day(record.market_on)}
        return f"{record.pk}. {subject} ({counts_in_words(record.counts)})"

    @admin.display(description=gettext_lazy("Undo"))
    def undo_button(self, record: ImportRecord) -> str:
        return render_to_string("admin/tariffs/undo_button.html", {"record": record})
