"""A document as pasted text, or as a PDF from either of two producers."""

import textwrap
import unicodedata
from dataclasses import dataclass
from functools import cache
from io import BytesIO
from pathlib import Path
from xml.sax.saxutils import escape

import reportlab
from fpdf import FPDF
from reportlab import platypus
from reportlab.lib.enums import TA_LEFT, TA_RIGHT
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics, ttfonts

FONT, SIZE, LEADING, MARGIN, PADDING = "Invoice", 7.5, 10, 36, 3
WIDTH = A4[0] - 2 * MARGIN - 12
CZECH_FONTS = ("LiberationSans-Regular.ttf", "DejaVuSansCondensed.ttf", "DejaVuSans.ttf")
# It ships with ReportLab, but lacks ř, ě and ů.
UNACCENTED_FONT = Path(reportlab.__file__).parent / "fonts" / "Vera.ttf"


@dataclass(frozen=True)
class Table:
    rows: list[list[str]]
    heading: list[str] | None = None
    label_column: int | None = None  # aligned left, and the only one whose cells may wrap

    @property
    def all_rows(self):
        return [self.heading, *self.rows] if self.heading else self.rows


@dataclass(frozen=True)
class Document:
    blocks: list[str | Table]
    separator: str | None  # between cells in the text; None pads the columns
    footer: str


def as_text(document, style):
    groups = []
    for block in document.blocks:
        groups += [block] if isinstance(block, str) else _text_rows(block, document, style)
    groups.insert(len(groups) - style.letterhead_pt % (len(groups) // 2), document.footer.format(1))
    return "\n".join(groups) + "\n"


def _text_rows(table, document, style):
    widths = [max(map(len, column)) for column in zip(*table.all_rows, strict=True)]

    def join(cells):
        if document.separator:
            return document.separator.join(filter(None, cells))
        return "   ".join(
            cell.ljust(width) if index == table.label_column else cell.rjust(width)
            for index, (cell, width) in enumerate(zip(cells, widths, strict=True))
        ).rstrip()

    if not (style.wrapped_labels and table.heading and table.label_column is not None):
        return [join(row) for row in table.all_rows]
    wrapped = (_wrap(row, table.label_column, style) for row in table.rows)
    return [join(table.heading), *("\n".join(map(join, rows)) for rows in wrapped)]


def _wrap(row, column, style):
    parts = textwrap.wrap(row[column], 22, break_on_hyphens=False)
    rows = [[""] * len(row) for _ in parts]
    rows[-1 if style.alignment == "BOTTOM" else 0] = list(row)
    for cells, part in zip(rows, parts, strict=True):
        cells[column] = part
    return rows


@cache
def _font():
    found = (path for name in CZECH_FONTS for path in Path("/usr/share/fonts").rglob(name))
    path = next(found, UNACCENTED_FONT)
    pdfmetrics.registerFont(ttfonts.TTFont(FONT, path))
    return path


def _printable(text):
    if _font() != UNACCENTED_FONT:
        return text
    return "".join(c for c in unicodedata.normalize("NFD", text) if not unicodedata.combining(c))


def _widths(table, style):
    """Headings and labels may wrap, but figures never do."""

    def measure(texts):
        widest = max(pdfmetrics.stringWidth(_printable(text), FONT, SIZE) for text in texts)
        return widest + 2 * PADDING + 2

    least, most = [], []
    for index, column in enumerate(zip(*table.all_rows, strict=True)):
        cells = column[-len(table.rows) :]
        words = " ".join(column).split(" ")
        is_label = index == table.label_column and table.heading
        least.append(max(measure(words), 85) if is_label else measure([*words, *cells]))
        most.append(least[-1] if is_label and style.wrapped_labels else measure(column) + 8)
    wanted = [max(high - low, 0) for low, high in zip(least, most, strict=True)]
    granted = min(1, (WIDTH - sum(least)) / sum(wanted))
    return [low + more * granted for low, more in zip(least, wanted, strict=True)]


def _reportlab_block(block, style):
    def paragraph(text, left=True):
        alignment = TA_LEFT if left else TA_RIGHT
        look = ParagraphStyle(
            "", fontName=FONT, fontSize=SIZE, leading=LEADING, alignment=alignment
        )
        return platypus.Paragraph(escape(_printable(text)), look)

    if isinstance(block, str):
        return paragraph(block)
    cells = [
        [paragraph(cell, index == block.label_column) for index, cell in enumerate(row)]
        for row in block.all_rows
    ]
    everywhere = (0, 0), (-1, -1)
    rules = [
        ("VALIGN", *everywhere, style.alignment),
        ("LEFTPADDING", *everywhere, PADDING),
        ("RIGHTPADDING", *everywhere, PADDING),
        ("LINEBELOW", *everywhere, 0.25, "grey"),
    ]
    return platypus.Table(cells, _widths(block, style), style=rules, hAlign="LEFT")


def by_reportlab(document, style):
    def footer(canvas, template):
        canvas.setFont(FONT, SIZE)
        canvas.drawCentredString(A4[0] / 2, 20, _printable(document.footer.format(template.page)))

    _font()
    story = [platypus.Spacer(1, style.letterhead_pt)]
    for block in document.blocks:
        story += [_reportlab_block(block, style), platypus.Spacer(1, 5)]
    output = BytesIO()
    margins = {f"{side}Margin": MARGIN for side in ("left", "right", "top", "bottom")}
    template = platypus.SimpleDocTemplate(output, pagesize=A4, invariant=True, **margins)
    template.build(story, onFirstPage=footer, onLaterPages=footer)
    return output.getvalue()


def _fpdf2_table(pdf, table, style):
    widths = _widths(table, style)
    with pdf.table(
        [[_printable(cell) for cell in row] for row in table.all_rows],
        width=sum(widths),
        col_widths=widths,
        align="LEFT",
        text_align=["LEFT" if i == table.label_column else "RIGHT" for i in range(len(widths))],
        v_align=style.alignment,
        line_height=LEADING,
        padding=(2, PADDING),
        first_row_as_headings=False,
    ):
        pass


def by_fpdf2(document, style):
    class Pages(FPDF):
        def footer(self):
            self.set_y(-28)
            self.cell(0, LEADING, _printable(document.footer.format(self.page_no())), align="R")

    pdf = Pages(unit="pt")
    pdf.set_margin(MARGIN)
    pdf.add_font(FONT, fname=_font())
    pdf.set_font(FONT, size=SIZE)
    pdf.add_page()
    pdf.ln(style.letterhead_pt)
    for block in document.blocks:
        if isinstance(block, str):
            pdf.multi_cell(0, LEADING, _printable(block), align="L", new_x="LMARGIN")
        else:
            _fpdf2_table(pdf, block, style)
        pdf.ln(5)
    return bytes(pdf.output())


PRODUCERS = {"reportlab": by_reportlab, "fpdf2": by_fpdf2}
