"""The page for pasting a table."""

from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.urls import reverse
from django.utils.translation import gettext as _

from tariffs.importers.limits import Refused
from tariffs.importers.paste.marking import ROLES, draft_bands
from tariffs.importers.paste.tables import PastedTable, read_pasted
from tariffs.presentation import formats

from .band_forms import PASTED, pasted_parameter
from .guarded import token


def paste_page(page: Any, request: HttpRequest) -> HttpResponse:
    """First the text, then the marking of its columns, then a form filled in but not saved."""
    context = page.page_context(request, _("Paste a table"))
    text = context["text"] = request.POST.get("text", "")
    if request.method == "POST":
        try:
            table = read_pasted(text)
            # Marks belong to the text they were made for.
            sent = request.POST if request.POST.get("marked") == _text_token(text) else QueryDict()
            context |= _marking(table, sent) | {"marked": _text_token(text)}
            if sent and "fill" in sent:
                return _to_form(page, request, table)
        except Refused as refusal:
            context["error"] = str(refusal)
    return TemplateResponse(request, "admin/tariffs/paste.html", context)


def _text_token(text: str) -> str:
    return token(*text.splitlines())


def _field(section: int, column: int) -> str:
    return f"column-{section}-{column}"


def _marking(table: PastedTable, sent: QueryDict) -> dict[str, Any]:
    sections = []
    for number, section in enumerate(table.sections):
        columns = section.numeric_columns
        names = [_field(number, column) for column in columns]
        rows = [
            (
                formats.edges(row.from_mwh, row.to_mwh),
                [formats.number(row.cells[column]) for column in columns],
            )
            for row in section.rows
        ]
        headings = [section.headings[column] for column in columns]
        marks = zip(names, map(sent.get, names), headings, strict=True)
        sections.append({"columns": list(marks), "rows": rows})
    return {
        "table": table,
        "sections": sections,
        "roles": dict(zip(ROLES, (_("Price"), _("Monthly fee"), _("Capacity")), strict=True)),
        "open_ended": "open_ended" in sent if sent else table.says_no_upper_limit,
    }


def _to_form(page: Any, request: HttpRequest, table: PastedTable) -> HttpResponse:
    marks = {
        (number, column): role
        for number, section in enumerate(table.sections)
        for column in section.numeric_columns
        if (role := request.POST.get(_field(number, column), "")) in ROLES
    }
    bands, notes = draft_bands(table, marks, open_ended="open_ended" in request.POST)
    filled = _("The bands are filled in. Check them and save.")
    messages.info(request, " ".join([filled, *notes]))
    into = request.GET.get("into", "")
    if into.isascii() and into.isdigit():
        url = reverse(f"admin:{page.route('change')}", args=[into])
    else:
        url = reverse(f"admin:{page.route('add')}")
    return redirect(f"{url}?{urlencode({PASTED: pasted_parameter(bands)})}")
