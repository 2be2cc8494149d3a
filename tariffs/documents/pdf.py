"""The one guarded way to read a PDF."""

import json
import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from django.utils.translation import gettext as _

from tariffs.reading.refusal import Refused

from .layout import Page, Word, page_of

MEGABYTE = 1024 * 1024
MOST_BYTES = 10 * MEGABYTE
MOST_PAGES = 40
MOST_WORDS = 60_000
MOST_SECONDS = 15
MOST_MEMORY = 1024 * MEGABYTE
# The child gives this for a letter that its font maps to no character.
_UNMAPPED = "\N{REPLACEMENT CHARACTER}"
# Some producers map no ligature, such as the fi of "fixace". Such a gap hides no figure.
_LOST_LIGATURE = re.compile(
    rf"\(?([^\W\d]*{_UNMAPPED}[a-zá-ž]{{2,}}|[^\W\d]{{3,}}{_UNMAPPED}[a-zá-ž])[.,:;)]*"
)
_MOST_LOST_LIGATURES = 0.03  # of the words
_CHILD = Path(__file__).with_name("pdf_child.py")


class NeedsPassword(Refused):
    pass


@dataclass(frozen=True, slots=True)
class Pdf:
    pages: list[Page]
    pictures: list[str]  # the first pages as JPEG, in base64
    scanned_pages: list[int]  # counted from 1
    pictured_pages: tuple[int, ...] = ()  # with a picture too large for a logo


def is_pdf(content: bytes) -> bool:
    return b"%PDF-" in content[:1024]


def is_picture(content: bytes) -> bool:
    starts = (b"\x89PNG", b"\xff\xd8\xff", b"II*\0", b"MM\0*")
    return content.startswith(starts) or content[4:8] == b"ftyp" or content[8:12] == b"WEBP"


def check_size(size: int) -> None:
    if size > MOST_BYTES:
        raise Refused(_("The file is larger than %(most)s MB.") % {"most": MOST_BYTES // MEGABYTE})


def read_pdf(content: bytes, password: str = "", pictures: int = 0) -> Pdf:
    check_size(len(content))
    result = _parsed(content, password, pictures) if is_pdf(content) else {"error": "damaged"}
    if "error" in result:
        raise _refusal(result["error"], password)
    words = [[Word(*word) for word in page["words"]] for page in result["pages"]]
    _check_mapped([word.text for page in words for word in page])
    scanned = [number for number, page in enumerate(result["pages"], 1) if page["is_scan"]]
    if len(scanned) == len(words):
        raise Refused(_("This PDF is a scan: it holds pictures, but no text that we could read."))
    pictured = tuple(n for n, page in enumerate(result["pages"], 1) if page["has_large_picture"])
    return Pdf(list(map(page_of, words)), result.get("pictures", []), scanned, pictured)


def _check_mapped(words: list[str]) -> None:
    """Even one unreadable word may be a figure, and the rest would mislead without it."""
    unmapped = [word for word in words if _UNMAPPED in word]
    are_few = len(unmapped) <= _MOST_LOST_LIGATURES * len(words)
    if not (are_few and all(map(_LOST_LIGATURE.fullmatch, unmapped))):
        raise Refused(
            _(
                "Some of this PDF's letters or digits are coded so that they can't be read: "
                "their font has no Unicode mapping. Type the figures in instead."
            )
        )


def _parsed(content: bytes, password: str, pictures: int) -> dict[str, Any]:
    limits = {"pages": MOST_PAGES, "words": MOST_WORDS, "memory": MOST_MEMORY}
    options = limits | {"seconds": MOST_SECONDS, "password": password, "pictures": pictures}
    try:
        # No settings reach the child, and nothing that it says of the file reaches a log.
        child = subprocess.run(
            [sys.executable, "-I", "-B", str(_CHILD)],
            input=json.dumps(options).encode() + b"\n" + content,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={},
            timeout=MOST_SECONDS,
            check=True,
        )
        return dict(json.loads(child.stdout))
    except (subprocess.SubprocessError, ValueError):
        return {"error": "complex"}


def _refusal(cause: str, password: str) -> Refused:
    if cause == "password":
        wrong = _("That password doesn't open this PDF. Try again.")
        return NeedsPassword(wrong if password else _("This PDF is locked. Enter its password."))
    return Refused(
        {
            "pages": _("This PDF has more than %(most)s pages.") % {"most": MOST_PAGES},
            "complex": _("This PDF is damaged, or takes too long or too much memory to read."),
            "damaged": _("This file is damaged, or is not a PDF."),
        }[cause]
    )
