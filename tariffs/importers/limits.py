from django.utils.translation import gettext as _

from tariffs.reading.refusal import Refused as Refused

MEGABYTE = 1024 * 1024
MOST_BYTES = 20 * MEGABYTE
MOST_UNPACKED_BYTES = 200 * MEGABYTE
MOST_ROWS = 200_000
HEADER_WITHIN_ROWS = 50


def check_size(size: int) -> None:
    if size > MOST_BYTES:
        message = _("The file is larger than %(most)s MB. Split it into smaller ones.")
        raise Refused(message % {"most": MOST_BYTES // MEGABYTE})


def check_rows(count: int, allowance: int = 0) -> None:
    if count > MOST_ROWS + allowance:
        message = _("The file has more than %(most)s rows. Split it into smaller ones.")
        raise Refused(message % {"most": f"{MOST_ROWS:,}".replace(",", " ")})
