"""Reading a long invoice: beside the pdfplumber reader from git history, and four at once."""

import json
import subprocess
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from http.client import HTTPConnection
from io import BytesIO
from pathlib import Path
from random import Random
from statistics import median
from tempfile import TemporaryDirectory

from .catalogues import DAY
from .installation import ROOT, RunningServer

BASELINE_COMMIT = "6f5fd21"
CHILD = "tariffs/documents/pdf_child.py"
ROUNDS = 5
OPTIONS = {"pages": 40, "words": 60_000, "memory": 2**30, "seconds": 120, "pictures": 0}
# The font that comes with ReportLab has no ř or ě.
BILL = """Vyúčtování za plyn
Zúčtovací období 1. 1. 2026 - 30. 11. 2026
Distribuční území GasNet
Dodávka plynu 10,00000 MWh 1 000,00 Kč 10 000,00 Kč
Stálý plat 11 mes. 100,00 Kč 1 100,00 Kč"""
TERMS = "zákazník a dodavatel se dohodli že tato smlouva platí pro uvedené místo podle podmínek"
# Forty such pages come close to the limit of words.
LINES_A_PAGE, WORDS_A_LINE = 80, 19


@dataclass(frozen=True)
class Answers:
    statuses: set[int]
    slowest: float


def invoice(pages: int) -> bytes:
    """A made-up bill on one page, and terms in small print on the rest."""
    import reportlab
    from reportlab.pdfbase import pdfmetrics, ttfonts
    from reportlab.pdfgen.canvas import Canvas

    font = Path(reportlab.__file__).parent / "fonts" / "Vera.ttf"
    pdfmetrics.registerFont(ttfonts.TTFont("Vera", font))
    random, output = Random(1), BytesIO()
    canvas = Canvas(output)
    for number in range(pages):
        terms = (random.choices(TERMS.split(), k=WORDS_A_LINE) for _ in range(LINES_A_PAGE))
        text = canvas.beginText(30, 810)
        text.setFont("Vera", 7, leading=9.5)
        text.textLines(list(map(" ".join, terms)) if number else BILL)
        canvas.drawText(text)
        canvas.showPage()
    canvas.save()
    return output.getvalue()


def _timed_child(script: Path, content: bytes) -> tuple[float, list[str]]:
    options = json.dumps(OPTIONS | {"password": ""}).encode()
    started = time.perf_counter()
    command = [sys.executable, "-I", "-B", str(script)]
    pages = json.loads(subprocess.check_output(command, input=options + b"\n" + content))["pages"]
    return time.perf_counter() - started, [word[0] for page in pages for word in page["words"]]


def compared(content: bytes) -> tuple[float, float, int]:
    """The baseline's seconds, ours, and the number of words, which both must read alike."""
    with TemporaryDirectory() as directory:
        released = Path(directory, "baseline.py")
        command = ["git", "show", f"{BASELINE_COMMIT}:{CHILD}"]
        released.write_bytes(subprocess.check_output(command, cwd=ROOT))
        baseline, ours = [], []
        for _round in range(ROUNDS):
            seconds, expected = _timed_child(released, content)
            baseline.append(seconds)
            seconds, words = _timed_child(ROOT / CHILD, content)
            ours.append(seconds)
            assert words == expected
    return median(baseline), median(ours), len(words)


def _upload(server: RunningServer, content: bytes) -> int:
    head = b'--edge\r\nContent-Disposition: form-data; name="file"; filename="a.pdf"\r\n\r\n'
    headers = {"Content-Type": "multipart/form-data; boundary=edge"}
    connection = HTTPConnection("127.0.0.1", server.port, timeout=60)
    try:
        connection.request("POST", "/api/v1/invoice/", head + content + b"\r\n--edge--", headers)
        return connection.getresponse().status
    finally:
        connection.close()


def _timed(request: Callable[[], int]) -> tuple[int, float]:
    started = time.perf_counter()
    return request(), time.perf_counter() - started


def _answers(timed: list[tuple[int, float]]) -> Answers:
    statuses, seconds = zip(*timed, strict=True)
    return Answers(set(statuses), max(seconds))


def four_at_once(server: RunningServer, content: bytes) -> tuple[Answers, Answers]:
    """The answers to the uploads, and to the result pages asked for meanwhile."""
    path = f"/compare/?area=gasnet&consumption=15000&date={DAY}"
    uploads, pages = [], []
    with ThreadPoolExecutor(4) as pool:
        for _round in range(ROUNDS):
            sent = [pool.submit(_timed, lambda: _upload(server, content)) for _ in range(4)]
            while not all(upload.done() for upload in sent):
                time.sleep(0.1)
                pages.append(_timed(lambda: server.get(path)[0].status))
            uploads += [upload.result() for upload in sent]
    return _answers(uploads), _answers(pages)
