"""The page that reads a supplier's PDF or pasted text."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.utils import timezone
from django.utils.translation import gettext as _

from tariffs import models
from tariffs.catalogue.cache import recent_catalogue
from tariffs.documents import pdf
from tariffs.documents.price_lists.columns import with_vat_columns
from tariffs.documents.price_lists.facts import says_no_upper_limit
from tariffs.documents.price_lists.reader import Document, read_price_lists
from tariffs.documents.price_lists.readings import ListReading
from tariffs.documents.price_lists.sources import Source
from tariffs.importers.limits import Refused
from tariffs.importers.paste.marking import ROLES, draft_bands
from tariffs.importers.paste.tables import PastedTable, read_pasted
from tariffs.importers.price_list_files import read_source
from tariffs.pricing.prices import CAPACITY_ABOVE_MWH
from tariffs.wording import formats

from . import _findings, drafts
from .guarded import token

PICTURED_PAGES = 12


def paste_page(page: Any, request: HttpRequest) -> HttpResponse:
    """First the document, then what was read of it, then a form filled in but not saved."""
    context = page.page_context(request, _("Read a PDF or a table"))
    context |= {"text": request.POST.get("text", ""), "most_bytes": pdf.MOST_BYTES}
    if request.method == "POST":
        try:
            source = _source(request)
            context["text"] = source.text
            document = read_price_lists(source.text, recent_catalogue(), timezone.localdate())
            context |= _proofs(request, page.model, document, source)
            table = read_pasted(source.text) if any(b.sections for b in document.blocks) else None
            # Marks belong to the text they were made for.
            marked = _text_token(source.text)
            sent = request.POST if request.POST.get("marked") == marked else QueryDict()
            if table:
                context |= _marking(table, document, sent) | {"marked": marked}
            if table and "fill" in sent:
                return _to_form(page, request, table, document)
        except Refused as refusal:
            context |= {"error": str(refusal), "locked": isinstance(refusal, pdf.NeedsPassword)}
    return TemplateResponse(request, "admin/tariffs/paste.html", context)


def _source(request: HttpRequest) -> Source:
    upload: Any = request.FILES.get("file")
    if upload and "fill" not in request.POST:
        pdf.check_size(upload.size)
        return read_source(upload.read(), request.POST.get("password", ""), PICTURED_PAGES)
    if not request.POST.get("text", "").strip():
        raise Refused(_("Choose a file, or paste its text."))
    return Source(request.POST["text"])


def _text_token(text: str) -> str:
    return token(*text.strip().splitlines())


def _proofs(request: HttpRequest, model: Any, document: Document, source: Source) -> dict[str, Any]:
    into = request.GET.get("into", "")
    list_into, tariff_into = (into, "") if model is models.PriceList else ("", into)
    may_add_tariffs = request.user.has_perm("tariffs.add_regulatedtariff")

    def shown(reading: ListReading) -> dict[str, Any]:
        is_open = says_no_upper_limit(source.text) and _ends_above_63(reading.bands)
        tariff = reading.new_tariff if may_add_tariffs else None
        return {
            "reading": reading,
            "steps": [(None, reading.bands), *reading.steps],
            "facts": _findings.facts(reading),
            **({} if list_into else _findings.standing(reading, open_ended=is_open)),
            "picture": source.picture_at(reading.line),
            "url": not reading.refusal and drafts.list_url(reading, list_into, open_ended=is_open),
            "tariff_url": tariff
            and drafts.tariff_url(
                tariff, tariff_into, ask_about_fee=reading.fee_is_included is None
            ),
        }

    return {
        "lists": list(map(shown, document.lists)),
        "notices": source.notices + document.notices,
        "is_proved": model is models.PriceList
        and all(reading.is_proved and not reading.refusal for reading in document.lists),
    }


def _ends_above_63(bands: list[Any]) -> bool:
    """A footnote's "no upper limit" is about that band. On any other, it would hide a lost one."""
    return bool(bands) and max(band.from_mwh for band in bands) >= CAPACITY_ABOVE_MWH


def _field(section: int, column: int) -> str:
    return f"column-{section}-{column}"


def _marking(table: PastedTable, document: Document, sent: QueryDict) -> dict[str, Any]:
    sections = []
    for number, section in enumerate(table.sections):
        with_vat = with_vat_columns(section, document.vat_factor)
        columns = [column for column in section.numeric_columns if column not in with_vat]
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
    bands = [row for section in table.sections for row in section.rows]
    return {
        "table": table,
        "sections": sections,
        "roles": dict(zip(ROLES, (_("Price"), _("Monthly fee"), _("Capacity")), strict=True)),
        "open_ended": "open_ended" in sent
        if sent
        else table.says_no_upper_limit and _ends_above_63(bands),
    }


def _to_form(
    page: Any, request: HttpRequest, table: PastedTable, document: Document
) -> HttpResponse:
    marks = {
        (number, column): role
        for number, section in enumerate(table.sections)
        for column in section.numeric_columns
        if (role := request.POST.get(_field(number, column), "")) in ROLES
    }
    bands, notes = draft_bands(table, marks, open_ended="open_ended" in request.POST)
    into = request.GET.get("into", "")
    if page.model is models.RegulatedTariff:
        if notes:
            messages.info(request, " ".join(notes))
        return redirect(drafts._fee_question_url(bands, into))
    filled = _("The bands are filled in. Check them and save.")
    messages.info(request, " ".join([filled, *notes]))
    facts = drafts.facts_of(document.lists[0]) if len(document.lists) == 1 else {}
    return redirect(drafts.form_url(page.model, bands, into, **facts))
