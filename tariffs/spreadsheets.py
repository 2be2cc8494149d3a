"""Writing CSV and XLSX in which text stays text."""

import csv
import re
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from functools import cache
from io import BytesIO, StringIO
from itertools import zip_longest

from django.http import HttpResponse
from rustpy_xlsxwriter import Format, write_worksheet

Cell = str | int | Decimal | date | None
Rows = Iterable[Sequence[Cell]]

CSV_TYPE = "text/csv; charset=utf-8"
XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

_HALER = Decimal("0.01")
_LONGEST_TEXT = 32_767  # in one Excel cell
_FORMULA = re.compile(r"'*\s*[=+\-@]")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def guarded(text: str) -> str:
    """A leading apostrophe stops a spreadsheet from running CSV text as a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def download(rows: Rows, name: str, extension: str, sheet_title: str = "") -> HttpResponse:
    """`name` is ours, never a user's text."""
    if extension == "xlsx":
        response = HttpResponse(xlsx(rows, sheet_title), XLSX_TYPE)
    else:
        response = HttpResponse(czech_csv(rows), CSV_TYPE)
    response["Content-Disposition"] = f'attachment; filename="{name}.{extension}"'
    return response


def csv_text(rows: Rows) -> str:
    """Commas and decimal points, for scripts."""
    return _csv(rows, ",", ".", "\n")


def czech_csv(rows: Rows) -> bytes:
    """A byte-order mark, semicolons and decimal commas, as Czech Excel expects."""
    return _csv(rows, ";", ",", "\r\n").encode("utf-8-sig")


def _csv(rows: Rows, delimiter: str, decimal_mark: str, line_end: str) -> str:
    def written(cell: Cell) -> Cell:
        if isinstance(cell, Decimal):
            return f"{cell:f}".replace(".", decimal_mark)
        return guarded(cell) if isinstance(cell, str) else cell

    output = StringIO()
    writer = csv.writer(output, delimiter=delimiter, lineterminator=line_end)
    writer.writerows([written(cell) for cell in row] for row in rows)
    return output.getvalue()


def xlsx(rows: Rows, title: str) -> bytes:
    """The first row is the heading. Each column holds one kind of value."""
    headings, *body = list(rows) or [[]]
    # The writer takes the headings from the first record, so an empty table gets a blank one.
    columns = list(zip_longest(*(body or [[None] * len(headings)])))
    as_text = cache(_as_text)  # most texts repeat in every row
    values = [
        [as_text(cell) if isinstance(cell, str) else cell for cell in column] for column in columns
    ]
    keys = _distinct(as_text(str(heading)) for heading in headings)
    output = BytesIO()
    write_worksheet(
        (dict(zip_longest(keys, row)) for row in zip(*values, strict=True)),
        output,
        title or None,
        freeze_row=1,
        autofilter=True,
        column_width=22,
        column_formats=list(map(_style, columns)),
        header_format=Format().set_bold().set_text_wrap(),
        dedupe_strings=True,
    )
    return output.getvalue()


def _as_text(text: str) -> str:
    text = _NOT_IN_XML.sub("", text)[: _LONGEST_TEXT - 1]
    # The writer would take it for its own rich text, and write it as XML.
    return f"{text} " if text.startswith("<r>") and text.endswith("</r>") else text


def _distinct(headings: Iterable[str]) -> list[str]:
    found: list[str] = []
    for heading in headings:
        while heading in found:
            heading += " "
        found.append(heading)
    return found


def _style(column: Sequence[Cell]) -> Format:
    cells = [cell for cell in column if cell is not None and cell != ""]
    if cells and all(isinstance(cell, date) for cell in cells):
        return Format().set_num_format(r"d\.\ m\.\ yyyy")
    if cells and all(isinstance(cell, Decimal) and cell.same_quantum(_HALER) for cell in cells):
        return Format().set_num_format("#,##0.00")
    if any(isinstance(cell, str) and _FORMULA.match(cell) for cell in cells):
        # Excel would take a leading "=" for a formula once someone edits the cell.
        return Format().set_quote_prefix()
    return Format()
