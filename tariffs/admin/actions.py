"""Actions on selected price lists or regulated tariffs."""

from datetime import date, timedelta
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.loader import render_to_string
from django.template.response import TemplateResponse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from tariffs.editing import history, publishing
from tariffs.editing.differences import area_names, title
from tariffs.editing.discontinuing import affected_by_ending, discontinue
from tariffs.models import CatalogueStamp, PriceList, Status
from tariffs.reading.fields import DayField
from tariffs.wording import formats, labels

from .guarded import token

_LONG_AGO = timedelta(days=31)


class _DayForm(forms.Form):
    first_day = DayField(label=gettext_lazy("From the day"), initial=timezone.localdate)


class _LastDayForm(_DayForm):
    """A day long past is probably a slip of the year, and it would change shared links."""

    day: date | None = None  # as typed, even while it waits for the confirmation

    def clean(self) -> None:
        day = self.day = self.cleaned_data.get("first_day")
        if day and timezone.localdate() - day > _LONG_AGO and self.data.get("sure") != str(day):
            self.fields["sure"] = forms.BooleanField(
                label=_("Yes, from %(date)s") % {"date": formats.day(day)},
                widget=forms.CheckboxInput({"value": str(day)}, check_test=lambda _sent: False),
            )
            self.add_error("first_day", _("That is over a month ago. Check it, and confirm it."))


class _OptionalDayForm(_DayForm):
    first_day = DayField(label=gettext_lazy("From the day"), required=False)


def _day_form(kind: type[_DayForm], request: HttpRequest) -> _DayForm:
    return kind(request.POST if "first_day" in request.POST else None)


def _ask_day(
    page: Any, request: HttpRequest, rows: list[Any], form: _DayForm, heading: str, explanation: str
) -> TemplateResponse:
    context = page.admin_site.each_context(request) | {"opts": page.opts, "title": heading}
    context |= {
        "action": request.POST["action"],
        "rows": rows,
        "form": form,
        "explanation": explanation,
    }
    return TemplateResponse(request, "admin/tariffs/ask_day.html", context)


@admin.action(description=gettext_lazy("No longer offered from…"), permissions=["change"])
def no_longer_offered(page: Any, request: HttpRequest, rows: QuerySet[Any]) -> HttpResponse | None:
    """For ticked price lists, or for all the lists of ticked suppliers."""
    if not request.user.has_perm("tariffs.change_pricelist"):
        raise PermissionDenied
    form = _LastDayForm(request.POST if "first_day" in request.POST else None)
    lists = (
        rows if rows.model is PriceList else PriceList.objects.filter(product__supplier__in=rows)
    )
    pks, is_valid = list(lists.values_list("pk", flat=True)), form.is_valid()
    day = form.day or timezone.localdate()
    with transaction.atomic():
        CatalogueStamp.lock()
        preview = _what_would_end(pks, day)
        # Another day, or a colleague's edit, can bring in lists that the page didn't show.
        has_changed = request.POST.get("shown", preview["shown"]) != preview["shown"]
        if is_valid and not has_changed:
            _end(request, pks, day)
            return None
    explanation = _(
        "The lists end the day before, and those announced to follow them are withdrawn. "
        "A day in the past also changes links shared since then."
    )
    asked = _ask_day(page, request, list(rows), form, _("No longer offered from…"), explanation)
    context = (asked.context_data or {}) | preview | {"has_changed": has_changed and is_valid}
    return TemplateResponse(request, "admin/tariffs/ask_ending.html", context)


def _what_would_end(pks: list[int], day: date) -> dict[str, Any]:
    affected, areas = affected_by_ending(pks, day), area_names()
    groups = {
        _("These lists will end"): affected.ending,
        _("These will be withdrawn before they start"): affected.withdrawn,
        _("These drafts will be withdrawn"): affected.drafts,
        _("These stay, because they also cover other areas or categories"): affected.left,
    }
    return {
        "day": formats.day(day),
        "shown": token(*(str(sorted(lists)) for lists in groups.values())),
        "groups": [
            (heading, [title(item, areas) for item in lists.values()])
            for heading, lists in groups.items()
            if lists
        ],
    }


def _end(request: HttpRequest, pks: list[int], day: date) -> None:
    done = discontinue(pks, day, request.user)
    message = _("Lists ended: %(ended)s, withdrawn before their start: %(withdrawn)s.")
    message %= {"ended": done.ended, "withdrawn": done.withdrawn}
    context = {"message": message, "record": done.record}
    messages.success(request, render_to_string("admin/tariffs/ended.html", context, request))
    for item in done.left:
        message = _("%(name)s also covers other areas or categories, so it stays. Edit it.")
        messages.warning(request, message % {"name": title(item)})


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
    running = list(rows.filter(status=Status.PUBLISHED).exclude(valid_to__lt=timezone.localdate()))
    if 0 < len(running) < len(published):  # ticked along with their successors
        message = _("Left out because they have ended: %(count)s.")
        messages.warning(request, message % {"count": len(published) - len(running)})
        published = running
    form = _day_form(_OptionalDayForm, request)
    if len(published) > 1 and not form.is_valid():
        explanation = _("Each gets a draft that starts on this day. Empty: the day after it ends.")
        return _ask_day(page, request, published, form, _("New period"), explanation)
    day = form.cleaned_data["first_day"] if form.is_valid() else None
    if late := [str(row) for row in published if day and day <= row.valid_from]:
        form.add_error(
            "first_day", _("It must be after the start of: %(lists)s.") % {"lists": "; ".join(late)}
        )
        return _ask_day(page, request, published, form, _("New period"), "")
    drafts = [publishing.new_period(page.store, row, request.user, day) for row in published]
    _name_dropped_caveats(request, published, drafts)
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


def _name_dropped_caveats(request: HttpRequest, old_rows: list[Any], drafts: list[Any]) -> None:
    for old, draft in zip(old_rows, drafts, strict=True):
        kept = getattr(draft, "caveats", "").split()
        for code in (code for code in getattr(old, "caveats", "").split() if code not in kept):
            message = _("%(name)s: the draft doesn't take over the caveat “%(caveat)s”.")
            messages.warning(request, message % {"name": old, "caveat": labels.CAVEATS[code]})
