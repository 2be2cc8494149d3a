"""Made-up suppliers' sites on loopback, each linking price lists that no other has."""

import csv
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal
from hashlib import sha256
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from io import BytesIO
from pathlib import Path
from threading import Thread

Band = dict[str, str]  # a row of `export_regulated`

PRODUCTS = (
    *("Akat", "Bez", "Buk", "Cedr", "Dub", "Habr", "Jasan", "Javor"),
    *("Jedle", "Jilm", "Lipa", "Olse", "Smrk", "Topol", "Vrba"),
)
MONTHLY_FEE = Decimal(99)
STARTS = "2026-09-01"
# The font that comes with ReportLab has no ř or ě.
HEADINGS = (
    *("Rocni odber (MWh)", "Dodávka Kc/MWh", "Dodávka Kc/mesic"),
    *("Distribuce Kc/MWh", "Distribuce Kc/mesic", "Celkem Kc/MWh", "Celkem Kc/mesic"),
)


@dataclass(frozen=True)
class Offer:
    supplier: str
    product: str
    czk_per_mwh: Decimal


def offers_of(site: int) -> list[Offer]:
    first = 900 + site * len(PRODUCTS)
    return [
        Offer(f"Benchmark {site + 1:02}", f"Plyn {name}", Decimal(first + number))
        for number, name in enumerate(PRODUCTS)
    ]


def regulated_bands(export: str) -> list[Band]:
    """GasNet's on the day that the lists start, up to 63 MWh."""
    return [
        row
        for row in csv.DictReader(export.splitlines())
        if row["area"] == "gasnet" and row["valid_from"] <= STARTS <= row["valid_to"]
        if row["czk_per_month"]
    ]


def _cells(offer: Offer, band: Band) -> list[str]:
    unit, monthly = Decimal(band["czk_per_mwh"]), Decimal(band["czk_per_month"])
    total = offer.czk_per_mwh + unit + Decimal(band["market_operator_czk_per_mwh"])
    amounts = (offer.czk_per_mwh, MONTHLY_FEE, unit, monthly, total, MONTHLY_FEE + monthly)
    texts = [f"{band['band_from_mwh']} - {band['band_to_mwh']}", *(f"{a:.2f}" for a in amounts)]
    return [text.replace(".", ",") for text in texts]


def price_list_pdf(offer: Offer, bands: list[Band]) -> bytes:
    import reportlab
    from reportlab.pdfbase import pdfmetrics, ttfonts
    from reportlab.pdfgen.canvas import Canvas

    if "Vera" not in pdfmetrics.getRegisteredFontNames():
        font = Path(reportlab.__file__).parent / "fonts" / "Vera.ttf"
        pdfmetrics.registerFont(ttfonts.TTFont("Vera", font))
    fee = bands[0]["market_operator_czk_per_mwh"].replace(".", ",")
    rows = [
        [offer.supplier],
        [f"Ceník produktu {offer.product}"],
        ["Ceny zemního plynu platné od 1. 9. 2026 pro domácnosti"],
        ["Distribuční území GasNet"],
        list(HEADINGS),
        *(_cells(offer, band) for band in bands),
        [f"Ceny jsou bez DPH. Celková cena obsahuje poplatek OTE {fee} Kč/MWh."],
    ]
    output = BytesIO()
    canvas = Canvas(output, pagesize=(842, 595))
    canvas.setFont("Vera", 8)
    for line, cells in enumerate(rows):
        for column, text in enumerate(cells):
            canvas.drawString(30 + 112 * column, 560 - 18 * line, text)
    canvas.save()
    return output.getvalue()


@contextmanager
def served(documents: dict[str, bytes]) -> Iterator[str]:
    """The address of a page that links the documents, by their titles."""
    paths = {title: f"/cenik-plyn-{number}.pdf" for number, title in enumerate(documents)}
    links = "".join(f'<a href="{path}">Ceník: {title}</a>' for title, path in paths.items())
    answers = {path: ("application/pdf", documents[title]) for title, path in paths.items()}
    answers["/"] = ("text/html; charset=utf-8", f"<h1>Ceníky plynu</h1>{links}".encode())

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self) -> None:
            if self.path not in answers:
                self.send_error(HTTPStatus.NOT_FOUND)
                return
            kind, body = answers[self.path]
            tag = f'"{sha256(body).hexdigest()}"'
            is_known = self.headers["If-None-Match"] == tag
            self.send_response(HTTPStatus.NOT_MODIFIED if is_known else HTTPStatus.OK)
            self.send_header("ETag", tag)
            self.send_header("Content-Type", kind)
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(b"" if is_known else body)

        def log_message(self, *args: object) -> None:
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/"
        finally:
            server.shutdown()
