"""Writing CSV and XLSX in which text stays text."""

import csv
import re
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from io import BytesIO, StringIO
from typing import Any

from django.http import HttpResponse

Cell = str | int | Decimal | date | None
Rows = Iterable[Sequence[Cell]]

CSV_TYPE = "text/csv; charset=utf-8"
XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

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
    """The first row is the heading."""
    # Imported late: most workers never write a workbook, and it costs memory.
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Alignment, Font
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    sheet = book.create_sheet(title)
    sheet.freeze_panes = "A2"
    for number, row in enumerate(rows):
        cells = [_filled(WriteOnlyCell(sheet), value) for value in row]
        for column, cell in enumerate(cells if number == 0 else (), 1):
            cell.font, cell.alignment = Font(bold=True), Alignment(wrap_text=True)
            sheet.column_dimensions[get_column_letter(column)].width = 22
        sheet.append(cells)
    output = BytesIO()
    book.save(output)
    return output.getvalue()


def _filled(cell: Any, value: Cell) -> Any:
    if isinstance(value, str):
        cell.value = _NOT_IN_XML.sub("", value) or None
        cell.data_type = "s"  # openpyxl would take a leading "=" for a formula
        if _FORMULA.match(value):
            cell.quotePrefix = True  # and Excel would, once someone edits the cell
        return cell
    cell.value = value
    if isinstance(value, date):
        cell.number_format = r"d\.\ m\.\ yyyy"
    elif isinstance(value, Decimal) and value.as_tuple().exponent == -2:
        cell.number_format = "#,##0.00"
    return cell
