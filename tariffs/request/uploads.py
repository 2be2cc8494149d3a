"""Taking in an invoice: in memory only, and never so many at once that pages must wait."""

from collections.abc import Iterator
from contextlib import contextmanager
from threading import BoundedSemaphore
from typing import Any

from django.core.exceptions import SuspiciousOperation
from django.core.files.uploadhandler import MemoryFileUploadHandler
from django.http import HttpRequest, HttpResponse
from django.http.multipartparser import MultiPartParserError
from django.utils import translation
from django.utils.translation import gettext as _

from tariffs.documents import pdf
from tariffs.documents.invoices.reader import read_invoice, text_of_file
from tariffs.documents.invoices.readings import Site
from tariffs.pricing.catalogue import Catalogue
from tariffs.reading.refusal import Refused

# For each worker. Four uploads may all reach the same one, so two more may wait for a turn.
MOST_AT_ONCE = 2
_MOST_WAITING = 2
_MOST_WAIT_SECONDS = 10
_RETRY_AFTER_SECONDS = 5
_FORM_BYTES = 10_000
_turns = BoundedSemaphore(MOST_AT_ONCE)
_places = BoundedSemaphore(MOST_AT_ONCE + _MOST_WAITING)


class _Busy(Refused):
    pass


class _InMemory(MemoryFileUploadHandler):
    """Django would write a large file to disk."""

    def handle_raw_input(self, *arguments: Any, **options: Any) -> None:
        self.activated = True


@contextmanager
def _holding(semaphore: BoundedSemaphore, wait_seconds: float) -> Iterator[None]:
    if not semaphore.acquire(timeout=wait_seconds):
        raise _Busy(_("We are reading other invoices just now. Try again in a few seconds."))
    try:
        yield
    finally:
        semaphore.release()


@contextmanager
def _turn() -> Iterator[None]:
    with _holding(_places, 0), _holding(_turns, _MOST_WAIT_SECONDS):
        yield


def status_of(refusal: Refused) -> int:
    return 503 if isinstance(refusal, _Busy) else 400


def _advise_retry(response: HttpResponse) -> HttpResponse:
    if response.status_code == 503:
        response["Retry-After"] = _RETRY_AFTER_SECONDS
    return response


class Upload:
    """A posted `file` and its `password`, or else `text`."""

    def __init__(self, request: HttpRequest) -> None:
        self._request = request
        self.text = ""  # as pasted, to give back after a refusal
        self._read = ""

    def sites(self, catalogue: Catalogue) -> list[Site]:
        """Raises Refused."""
        request = self._request
        length = str(request.META.get("CONTENT_LENGTH"))
        pdf.check_size(int(length) - _FORM_BYTES if length.isdecimal() else 0)
        request.upload_handlers = [_InMemory(request)]
        # The turn covers receiving it too, so that slow uploads can't hold every thread.
        with _turn():
            try:
                file: Any = request.FILES.get("file")
            except (SuspiciousOperation, MultiPartParserError):
                raise Refused(_("The upload is damaged, or its text is too long.")) from None
            self.text = request.POST.get("text", "")
            if not (file or self.text.strip()):
                raise Refused(_("Choose a file, or paste its text."))
            password = request.POST.get("password", "")
            self._read = text_of_file(file.read(), password) if file else self.text
            return read_invoice(self._read, catalogue)

    def sites_in_czech(self, catalogue: Catalogue) -> list[Site]:
        """After `sites`, whose checks are worded in the page's language."""
        with translation.override("cs"):
            return read_invoice(self._read, catalogue)
