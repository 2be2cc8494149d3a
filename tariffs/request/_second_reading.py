"""Reading an upload once more, for sentences in Czech."""

from typing import Any

from django.http import HttpRequest
from django.utils import translation

from tariffs.documents.invoices.reader import read_invoice, text_of_file
from tariffs.documents.invoices.readings import Site
from tariffs.pricing.catalogue import Catalogue
from tariffs.reading.refusal import Refused

from .uploads import _turn


def sites_in_czech(request: HttpRequest, catalogue: Catalogue) -> list[Site]:
    """After `Upload.sites`, whose checks are worded in the page's language. Empty if refused."""
    file: Any = request.FILES.get("file")
    text = request.POST.get("text", "")
    try:
        with _turn(), translation.override("cs"):
            if file:
                file.seek(0)
                text = text_of_file(file.read(), request.POST.get("password", ""))
            return read_invoice(text, catalogue)
    except Refused:
        return []
