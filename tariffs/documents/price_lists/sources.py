"""A price list's text, from a file of either kind."""

import re
from bisect import bisect_right
from dataclasses import dataclass, field
from itertools import accumulate

from django.utils.translation import gettext as _

from tariffs.reading.refusal import Refused

from ..pdf import read_pdf
from . import _vocabulary as words
from .positions import page_text
from .scan import scan

_MOST_STRAY_PRICES = 8


@dataclass(frozen=True)
class Source:
    text: str
    page_starts: list[int] = field(default_factory=list)  # the first line of each later page
    pictures: list[str] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)

    def picture_at(self, line: int) -> str | None:
        page = bisect_right(self.page_starts, line)
        return self.pictures[page] if page < len(self.pictures) else None


def from_pdf(content: bytes, password: str = "", pictures: int = 0) -> Source:
    pdf = read_pdf(content, password, pictures)
    texts = [page_text(page) for page in pdf.pages]
    whole = "\n".join(texts)
    has_bands = (
        any(line.labels and line.figures for line in scan(whole))
        or len(re.findall(r"\d,\d\d", whole)) > _MOST_STRAY_PRICES
    )
    if pdf.pictured_pages and not has_bands and words.found(words.PRICE_LIST, whole):
        raise Refused(
            _("This price list's table is a picture, so we can't read it. Type its prices in.")
        )
    message = _("These pages are scans or empty, and were not read: %(pages)s.")
    notices = (
        [message % {"pages": ", ".join(map(str, pdf.scanned_pages))}] if pdf.scanned_pages else []
    )
    starts = list(accumulate(text.count("\n") + 1 for text in texts[:-1]))
    return Source(whole, starts, pdf.pictures, notices)
