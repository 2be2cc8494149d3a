"""CSV in the encodings and with the separators that people's programs save."""

import codecs
import csv
import re
from collections.abc import Iterator
from io import StringIO

from django.utils.translation import gettext as _

from .limits import HEADER_WITHIN_ROWS, Refused, check_rows

DELIMITERS = ",;\t|"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CZECH_UTF8 = re.compile(
    rb"\xc3[\x81\x89\x8d\xa1\xa9\xad\xbd]|\xc4[\x8c\x8d\x9b]|\xc5[\x99\xa1\xbe]"
)
_USUAL_LETTERS = set("áäčďéěëíĺňóôöŕřšťúůüýž")


def decode(content: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    if encoding is None and content[:400].count(0) > len(content[:400]) // 3:
        encoding = "utf-16-be" if content[0] == 0 else "utf-16-le"
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding or _CZECH_UTF8.search(content):
            raise _unknown_encoding() from None
        text = _windows_1250(content)
    if "\0" in text:
        raise Refused(_("This is not a CSV or XLSX file."))
    if "\N{REPLACEMENT CHARACTER}" in text:
        raise _unknown_encoding()
    return text


def _windows_1250(content: bytes) -> str:
    """Any bytes decode as something, so accept only text that comes out looking Czech."""
    try:
        text = content.decode("cp1250")
    except UnicodeDecodeError:
        raise _unknown_encoding() from None
    letters = {letter.lower() for letter in set(text) if letter.isalpha() and not letter.isascii()}
    if letters - _USUAL_LETTERS or re.search(r"[©®«»][a-zá-ž]|[A-Za-z][§¦¬‚†‡‰µ¶·][a-z]", text):
        raise _unknown_encoding()
    return text


def _unknown_encoding() -> Refused:
    return Refused(
        _(
            "The file is not text in UTF-8, UTF-16 or Windows-1250, or its letters are damaged. "
            "Save it as “CSV UTF-8” or XLSX."
        )
    )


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
