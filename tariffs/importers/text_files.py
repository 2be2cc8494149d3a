"""CSV with the separators that people's programs save."""

import csv
from collections.abc import Iterator
from io import StringIO

from django.utils.translation import gettext as _

from tariffs.reading.encodings import decode as decode

from .limits import HEADER_WITHIN_ROWS, Refused, check_rows

DELIMITERS = ",;\t|"


def readings(text: str) -> list[Iterator[list[str]]]:
    """The rows under each possible separator. The header shows which reading is right."""
    lines = max(text.count("\n"), text.count("\r"))
    check_rows(lines, allowance=HEADER_WITHIN_ROWS)
    return [_rows(text, delimiter) for delimiter in DELIMITERS if delimiter in text[:100_000]]


def _rows(text: str, delimiter: str) -> Iterator[list[str]]:
    reader = csv.reader(StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    try:
        yield from reader
    except csv.Error:
        message = _("Row %(row)s can't be read: a quotation mark is left open, or a cell is huge.")
        raise Refused(message % {"row": reader.line_num}) from None
