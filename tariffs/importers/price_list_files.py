from django.utils.translation import gettext as _

from tariffs.documents.pdf import check_size, is_pdf, is_picture
from tariffs.documents.price_lists.sources import Source, from_pdf
from tariffs.reading.encodings import decode

from .limits import Refused


def read_source(content: bytes, password: str = "", pictures: int = 0) -> Source:
    """A supplier's document, as a PDF or as text."""
    check_size(len(content))
    if is_pdf(content):
        return from_pdf(content, password, pictures)
    if is_picture(content):
        raise Refused(_("This is a photo or a scan. We can read only a PDF with text in it."))
    try:
        return Source(decode(content))
    except Refused:
        raise Refused(
            _("This is neither a PDF nor text in UTF-8, UTF-16, Windows-1250 or ISO-8859-2.")
        ) from None
