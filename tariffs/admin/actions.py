"""Actions on selected price lists or regulated tariffs."""

from typing import Any

from django.contrib import admin, messages
from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from tariffs.editing import history, publishing
from tariffs.editing.differences import title
from tariffs.models import Status

from .guarded import token


@admin.action(description=gettext_lazy("Publish"), permissions=["change"])
def publish(page: Any, request: HttpRequest, rows: QuerySet[Any]) -> HttpResponse | None:
    """All or none. Each is published before the next is checked, so they can't overlap."""
    drafts = list(rows.filter(status=Status.DRAFT).order_by("valid_from"))
    errors: list[str] = []
    warnings: list[str] = []
    with transaction.atomic():
        for row in drafts:
            sheet = page.store.one(row.pk)
            problems = publishing.problems_of(sheet, row, publishing=True)
            for problem in problems:
                words = f"{title(sheet)}: {problem.in_words(sheet.bands)}"
                (warnings if problem.is_warning else errors).append(words)
            if all(problem.is_warning for problem in problems):
                publishing.publish(page.store, row, request.user)
                history.record(page.store, {row.pk: _("Published")}, request.user)
        unconfirmed = bool(warnings) and request.POST.get("confirm") != token(*warnings)
        transaction.set_rollback(bool(errors) or unconfirmed)
    if errors:
        for message in [_("Nothing was published."), *errors]:
            messages.error(request, message)
    elif unconfirmed:
        context = {"drafts": drafts, "warnings": warnings, "token": token(*warnings)}
        context |= page.page_context(request, _("Publish despite the warnings?"))
        return TemplateResponse(request, "admin/tariffs/confirm_publish.html", context)
    else:
        messages.success(request, _("Drafts published: %(count)s.") % {"count": len(drafts)})
    return None


@admin.action(description=gettext_lazy("Checked today"), permissions=["change"])
def checked_today(page: Any, request: HttpRequest, rows: QuerySet[Any]) -> None:
    today = timezone.localdate()
    pks = list(rows.exclude(valid_to__lt=today).values_list("pk", flat=True))
    if ended := rows.count() - len(pks):
        message = _("Left out because they have ended: %(count)s.")
        messages.warning(request, message % {"count": ended})
    page.model.objects.filter(pk__in=pks).update(checked_on=today)
    history.record(page.store, dict.fromkeys(pks, _("Checked")), request.user)
    messages.success(request, _("Marked as checked today: %(count)s.") % {"count": len(pks)})


@admin.action(description=gettext_lazy("New period"), permissions=["add"])
def new_period(page: Any, request: HttpRequest, rows: QuerySet[Any]) -> HttpResponse | None:
    published = list(rows.filter(status=Status.PUBLISHED))
    if not published:
        messages.warning(request, _("A new period follows published prices, not a draft."))
        return None
    drafts = [publishing.new_period(page.store, row, request.user) for row in published]
    messages.success(
        request,
        _(
            "The draft holds the old prices. Enter the new ones and their first day; "
            "publishing it ends the old ones the day before."
        ),
    )
    if len(drafts) == 1:
        return redirect(f"admin:{page.route('change')}", drafts[0].pk)
    return redirect(f"{request.path}?status__exact={Status.DRAFT}")
