"""Real PDFs, written by a library that has nothing to do with the reader's."""

from io import BytesIO
from pathlib import Path

import reportlab
from PIL import Image
from pypdfium2 import PdfDocument
from reportlab.lib.pagesizes import A3, A4, landscape
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase import pdfmetrics, ttfonts
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import PageBreak, Preformatted, SimpleDocTemplate, Spacer, Table

# The bundled font lacks a few Czech letters, such as ř and ě. They come out unmapped.
FONT = "Test"
pdfmetrics.registerFont(
    ttfonts.TTFont(FONT, Path(reportlab.__file__).parent / "fonts" / "Vera.ttf")
)


def text_pdf(text, password=None, shifts=(0,)):
    """The text is printed once for each of `shifts`, that many points to the right."""
    output = BytesIO()
    canvas = Canvas(output, pagesize=landscape(A4), encrypt=password)
    lines = text.splitlines()
    for start in range(0, len(lines), 45):
        for shift in shifts:
            page = canvas.beginText(30 + shift, 560)
            page.setFont(FONT, 8, leading=12)
            page.textLines(lines[start : start + 45])
            canvas.drawText(page)
        canvas.showPage()
    canvas.save()
    return output.getvalue()


def drawn_pdf(*pages, **options):
    """Each page is a function that draws on the canvas."""
    output = BytesIO()
    canvas = Canvas(output, pagesize=(800, 800), **options)
    for draw in pages:
        canvas.setFont(FONT, 8)
        draw(canvas)
        canvas.showPage()
    canvas.save()
    return output.getvalue()


def table_pdf(pages, *, merged=False, align="RIGHT"):
    """Each page is a list of titles and tables. `merged` spans equal neighbours in a column."""
    story = []
    for page in pages:
        for part in page:
            if isinstance(part, str):
                story.append(Preformatted(part, ParagraphStyle("title", fontName=FONT)))
                continue
            style = [("FONT", (0, 0), (-1, -1), FONT, 7), ("GRID", (0, 0), (-1, -1), 0.3, "gray")]
            style += [("ALIGN", (0, 0), (-1, -1), align), ("VALIGN", (0, 0), (-1, -1), "MIDDLE")]
            story += [
                Spacer(1, 8),
                Table(part, style=style + list(_spans(part) if merged else ())),
                Spacer(1, 14),
            ]
        story.append(PageBreak())
    output = BytesIO()
    SimpleDocTemplate(output, pagesize=landscape(A3)).build(story[:-1])
    return output.getvalue()


def _spans(rows):
    for column in range(1, len(rows[0])):
        first = 1
        for row in range(2, len(rows) + 1):
            if row == len(rows) or rows[row][column] != rows[first][column]:
                if row - first > 1:
                    yield "SPAN", (column, first), (column, row - 1)
                first = row


def scan_pdf(pages=1):
    output = BytesIO()
    canvas = Canvas(output)
    for _page in range(pages):
        canvas.drawImage(ImageReader(Image.effect_noise((60, 60), 50)), 0, 0, 500, 700)
        canvas.showPage()
    canvas.save()
    return output.getvalue()


def joined(files):
    whole, output = PdfDocument.new(), BytesIO()
    for content in files:
        whole.import_pages(PdfDocument(content))
    whole.save(output)
    return output.getvalue()
