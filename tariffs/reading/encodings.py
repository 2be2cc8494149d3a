"""Text in the encodings that people's programs save."""

import codecs
import re

from django.utils.translation import gettext as _

from .refusal import Refused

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
# In Czech, ISO-8859-2 differs from Windows-1250 only in Š, Ť, Ž, š, ť and ž. Read as Windows-1250,
# they are ©, «, ®, ą, » and ľ. As ľ is Slovak too, it counts only in a Czech stem.
_MISREAD_ISO = re.compile(
    r"[^\W\d]ą|ą[^\W\d]|ą»|(?<!\w)[©®][a-zá-ž]|(?i:mno|slu|slo|pou|mů|dru|pra|ka|ni|ní|lo|ě)ľ|ľ[íě]"
)
_WINDOWS_ONLY = re.compile(rb"[\x80-\x9f]")


class UnknownEncoding(Refused):
    """The file may well be text, but its letters can't be told for certain."""


def decode(content: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    if encoding is None and content[:400].count(0) > len(content[:400]) // 3:
        encoding = "utf-16-be" if content[0] == 0 else "utf-16-le"
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding or _CZECH_UTF8.search(content):
            raise _unknown_encoding() from None
        text = _single_byte(content)
    if "\0" in text:
        raise Refused(_("This is not a CSV or XLSX file."))
    if "\N{REPLACEMENT CHARACTER}" in text:
        raise _unknown_encoding()
    return text


def _single_byte(content: bytes) -> str:
    """Any bytes decode as something, so accept only text that comes out looking Czech."""
    try:
        text = content.decode("cp1250")
    except UnicodeDecodeError:
        raise _unknown_encoding() from None
    # With no « to open a quotation, a » after a letter is the ť of "síť".
    is_misread = _MISREAD_ISO.search(text) or ("«" not in text and re.search(r"[^\W\d]»", text))
    if is_misread and not _WINDOWS_ONLY.search(content):
        text = content.decode("iso-8859-2")
    letters = {letter.lower() for letter in set(text) if letter.isalpha() and not letter.isascii()}
    if letters - _USUAL_LETTERS or re.search(r"[©®«»][a-zá-ž]|[A-Za-z][§¦¬‚†‡‰µ¶·][a-z]", text):
        raise _unknown_encoding()
    return text


def _unknown_encoding() -> Refused:
    return UnknownEncoding(
        _(
            "The file is not text in UTF-8, UTF-16 or Windows-1250, nor clearly in ISO-8859-2, "
            "or its letters are damaged. "
            "Save it as “CSV UTF-8” or XLSX."
        )
    )
