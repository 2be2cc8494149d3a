"""Approving changed prices: the confirmation, and what came of it."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest
from django.shortcuts import redirect
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from tariffs._collecting import approval
from tariffs.editing.differences import area_names, title

INBOX = "admin:tariffs_finding_changelist"


def approve_page(page: Any, request: HttpRequest) -> Any:
    sent = request.POST
    texts = sent["all"].split() if "all" in sent else sent.getlist("finding")
    pks = {int(text) for text in texts if text.isascii() and text.isdigit() and len(text) < 10}
    if not pks:
        messages.warning(request, _("Tick the changes that you want to approve."))
        return redirect(INBOX)
    if "confirm" in sent:
        _report(request, approval.approve(pks, sent.getlist("token"), request.user), len(pks))
        return redirect(INBOX)
    found, areas = approval.preview(pks), area_names()
    if not found.published and not found.left_out:
        _report(request, found, len(pks))
        return redirect(INBOX)
    named = [(title(draft.sheet, areas), draft) for draft in found.published + found.left_out]
    return page.render(
        request,
        "approve",
        _("Publish these prices?"),
        pks=[draft.finding.pk for _name, draft in named],
        refused=[(name, draft) for name, draft in named if draft.errors],
        warned=[(name, draft) for name, draft in named if draft.warnings and not draft.errors],
        ready=[(name, draft) for name, draft in named if not draft.warnings + draft.errors],
    )


def _report(request: HttpRequest, done: approval.Approval, asked: int) -> None:
    if done.record:
        message = _("Drafts published: %(count)s.") % {"count": len(done.published)}
        context = {"message": message, "record": done.record}
        messages.success(request, render_to_string("admin/tariffs/ended.html", context, request))
    else:
        messages.warning(request, _("Nothing was published."))
    areas = area_names()
    for draft in done.left_out:
        cause = _("It has changed since you saw it.")
        if draft.warnings:
            cause = _("Its warnings were not confirmed.")
        facts = {"name": title(draft.sheet, areas), "cause": " ".join(draft.errors) or cause}
        messages.warning(request, _("%(name)s was left out. %(cause)s") % facts)
    if settled := asked - len(done.published) - len(done.left_out):
        messages.info(request, _("Already decided: %(count)s.") % {"count": settled})
