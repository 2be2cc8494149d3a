"""Parses one untrusted PDF in a process of its own, under limits. It imports nothing of ours.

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
from itertools import groupby
from operator import itemgetter
from typing import Any

PICTURE_WIDTH = 900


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


def _without_doubles(chars: list[Any]) -> list[Any]:
    """Some PDFs print bold text twice. Given a whole page, pdfplumber's search is quadratic."""
    from pdfplumber.utils.text import dedupe_chars

    letter = itemgetter("text")
    alike = groupby(sorted(chars, key=letter), letter)
    kept = {id(char) for _letter, same in alike for char in dedupe_chars(list(same))}
    return [char for char in chars if id(char) in kept]


def _read(content: bytes, options: dict[str, Any]) -> dict[str, Any]:
    import pdfplumber
    from pdfplumber.utils.text import extract_words

    pages, count = [], 0
    with pdfplumber.open(BytesIO(content), password=options["password"]) as pdf:
        if len(pdf.pages) > options["pages"]:
            return {"error": "pages"}
        for page in pdf.pages:
            chars = _without_doubles(page.chars)
            words = extract_words(chars, x_tolerance_ratio=0.15, y_tolerance=2)
            count += len(words)
            if count > options["words"]:
                return {"error": "complex"}
            placed = [[w["text"], w["x0"], w["x1"], w["top"], w["bottom"]] for w in words]
            pages.append({"words": placed, "has_images": bool(page.images)})
            page.close()
    return {"pages": pages}


def _pictures(content: bytes, options: dict[str, Any]) -> list[str]:
    import pypdfium2

    pictures = []
    document = pypdfium2.PdfDocument(content, password=options["password"] or None)
    for number in range(min(len(document), options["pictures"])):
        page, output = document[number], BytesIO()
        scale = min(PICTURE_WIDTH / page.get_width(), 2 * PICTURE_WIDTH / page.get_height())
        page.render(scale=scale).to_pil().convert("RGB").save(output, "JPEG", quality=70)
        pictures.append(b64encode(output.getvalue()).decode())
    return pictures


def _cause(error: BaseException) -> str:
    names = {type(cause).__name__ for cause in (error, error.__context__, *error.args)}
    if names & {"PDFPasswordIncorrect", "UnicodeEncodeError"}:  # old locks take only Latin-1
        return "password"
    return "complex" if names & {"MemoryError", "RecursionError"} else "damaged"


def main() -> None:
    gc.set_threshold(20_000)  # parsing makes many small objects
    options = json.loads(sys.stdin.buffer.readline())
    _limit(options)
    content = sys.stdin.buffer.read()
    try:
        result = _read(content, options)
    except Exception as error:  # damage raises nearly anything
        result = {"error": _cause(error)}
    if options["pictures"] and "pages" in result:
        with suppress(Exception):  # the words are enough
            result["pictures"] = _pictures(content, options)
    json.dump(result, sys.stdout)
    gc.freeze()  # nothing is worth collecting on the way out


if __name__ == "__main__":
    main()
