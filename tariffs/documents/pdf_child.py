"""Parses one untrusted PDF in a process of its own, under limits. It never imports Django.

Standard input is a line of JSON options and then the file. Standard output is JSON.
"""

import gc
import json
import os
import resource
import sys
from base64 import b64encode
from contextlib import suppress
from io import BytesIO
from pathlib import Path
from typing import Any

PICTURE_WIDTH = 900
_LARGE_PICTURE_SHARE = 0.05
# A scan may carry a stamp or a page number as text, but no more.
_LEAST_WORDS = 12


class _Unreadable(Exception):
    """Its argument is the cause, for the parent to put in words."""


def _limit(options: dict[str, Any]) -> None:
    limits = {
        resource.RLIMIT_AS: options["memory"],
        resource.RLIMIT_CPU: options["seconds"],
        resource.RLIMIT_FSIZE: 0,
        resource.RLIMIT_CORE: 0,
    }
    for kind, most in limits.items():
        with suppress(ValueError, OSError):  # macOS can't limit memory
            resource.setrlimit(kind, (most, most))
    os.nice(5)  # comparison pages go first


def _opened(content: bytes, password: str) -> Any:
    from pypdfium2 import PdfDocument, raw

    from tariffs.documents._pdf_passwords import spellings

    for spelling in spellings(password):
        if handle := raw.FPDF_LoadMemDocument64(content, len(content), spelling):
            return PdfDocument(handle)
        if raw.FPDF_GetLastError() != raw.FPDF_ERR_PASSWORD:
            raise _Unreadable("damaged")
    raise _Unreadable("password")


def _pages(document: Any, options: dict[str, Any]) -> list[dict[str, Any]]:
    from tariffs.documents._pdf_letters import Letters
    from tariffs.documents._pdf_words import words_of

    if len(document) > options["pages"]:
        raise _Unreadable("pages")
    pages, count = [], 0
    for page in document:
        words = words_of(list(Letters(page).runs()))
        count += len(words)
        if count > options["words"]:
            raise _Unreadable("complex")
        pages.append(
            {
                "words": words,
                "is_scan": _is_scan(page, len(words)),
                "has_large_picture": _has_large_picture(page),
            }
        )
        page.close()
    return pages


def _has_large_picture(page: Any) -> bool:
    from pypdfium2 import raw

    bounds = (image.get_bounds() for image in page.get_objects(filter=[raw.FPDF_PAGEOBJ_IMAGE]))
    least = page.get_width() * page.get_height() * _LARGE_PICTURE_SHARE
    return any((right - left) * (top - bottom) > least for left, bottom, right, top in bounds)


def _is_scan(page: Any, words: int) -> bool:
    from pypdfium2 import raw

    images = page.get_objects(filter=[raw.FPDF_PAGEOBJ_IMAGE])
    return not words or (words < _LEAST_WORDS and any(True for _image in images))


def _pictures(document: Any, most: int) -> list[str]:
    pictures = []
    for number in range(min(len(document), most)):
        page, output = document[number], BytesIO()
        scale = min(PICTURE_WIDTH / page.get_width(), 2 * PICTURE_WIDTH / page.get_height())
        page.render(scale=scale).to_pil().convert("RGB").save(output, "JPEG", quality=70)
        pictures.append(b64encode(output.getvalue()).decode())
    return pictures


def _read(content: bytes, options: dict[str, Any]) -> dict[str, Any]:
    document = _opened(content, options["password"])
    result: dict[str, Any] = {"pages": _pages(document, options)}
    with suppress(Exception):  # the words are enough
        result["pictures"] = _pictures(document, options["pictures"])
    document.close()
    return result


def main() -> None:
    gc.set_threshold(20_000)  # parsing makes many small objects
    options = json.loads(sys.stdin.buffer.readline())
    _limit(options)
    sys.path.insert(0, str(Path(__file__).parents[2]))  # an isolated Python doesn't look there
    content = sys.stdin.buffer.read()
    try:
        result = _read(content, options)
    except _Unreadable as cause:
        result = {"error": str(cause)}
    except MemoryError:
        result = {"error": "complex"}
    except Exception:  # damage raises nearly anything
        result = {"error": "damaged"}
    sys.stdout.write(json.dumps(result))
    gc.freeze()  # nothing is worth collecting on the way out


if __name__ == "__main__":
    main()
