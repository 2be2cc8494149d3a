"""A price list's text, from a file of either kind."""

from bisect import bisect_right
from dataclasses import dataclass, field
from itertools import accumulate

from django.utils.translation import gettext as _

from ..pdf import read_pdf
from .positions import page_text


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
    message = _("These pages are scans or empty, and were not read: %(pages)s.")
    notices = (
        [message % {"pages": ", ".join(map(str, pdf.scanned_pages))}] if pdf.scanned_pages else []
    )
    starts = list(accumulate(text.count("\n") + 1 for text in texts[:-1]))
    return Source("\n".join(texts), starts, pdf.pictures, notices)
