import csv
from datetime import datetime
from decimal import Decimal
from io import BytesIO, StringIO

import pytest
from openpyxl import load_workbook

from tariffs.spreadsheets import xlsx
from tests.builders import TODAY, offer, stored

pytestmark = pytest.mark.usefixtures("shipped")
RESULT = "/en/compare/?area=gasnet&consumption=15000"


def csv_rows(response):
    assert response.content.startswith(b"\xef\xbb\xbf")
    return list(csv.DictReader(StringIO(response.content.decode("utf-8-sig")), delimiter=";"))


def xlsx_rows(response):
    header, *rows = load_workbook(BytesIO(response.content)).active
    return [{title.value: cell for title, cell in zip(header, row, strict=True)} for row in rows]


def test_csv_is_the_whole_ranking_for_czech_excel(client):
    response = client.get(f"{RESULT}&format=CSV&page=3&current_price=800&current_monthly=135")
    rows = csv_rows(response)
    assert response["Content-Disposition"] == 'attachment; filename="gascompare-2026-12-20.csv"'
    assert len(rows) == 109 + 5
    expected = {
        "Gas supplied": "13140,45",
        "Total a year with VAT": "27372,38",
        "Saving a year": "-1379,95",
        "Consumption (kWh a year)": "15000",
        "Prices on the date": "2026-12-20",
    }
    assert rows[0].items() >= expected.items()


def test_downloads_mark_the_recommendations_and_say_what_a_saving_rests_on(client):
    rows = csv_rows(client.get(f"{RESULT}&format=csv&current_price=1300&current_monthly=135"))
    assert [(row["Product"], row["Recommended"]) for row in rows if row["Recommended"]] == [
        ("NaPevno 3R", "The cheapest offer without reservations"),
        ("Plyn Online na 1 rok", "Binds you for a year at most"),
        ("Plyn standard", "No commitment"),
    ]
    assert "the price is not guaranteed" in rows[3]["Keep in mind"]
    assert "1\xa0300.00" in rows[0]["What the saving rests on"]


def test_xlsx_has_numbers_and_dates(client):
    first = xlsx_rows(client.get(f"{RESULT}&format=xlsx"))[0]
    assert first["Total a year with VAT"].value == 27372.38
    assert first["Prices on the date"].value == datetime(2026, 12, 20)


def test_unpriced_lists_have_no_figures(client):
    last = csv_rows(client.get("/en/compare/?area=gasnet&consumption=100+MWh&format=csv"))[-1]
    assert (last["Group"], last["Total a year with VAT"]) == ("not priced", "")
    assert "no band" in last["Keep in mind"]


@pytest.mark.parametrize("name", ["=1+1", "+420", "-2", "@SUM(A1)"])
def test_text_stays_text(client, name):
    stored(offer(name, 100))
    assert csv_rows(client.get(f"{RESULT}&format=csv"))[0]["Supplier"] == f"'{name}"
    cell = xlsx_rows(client.get(f"{RESULT}&format=xlsx"))[0]["Supplier"]
    assert (cell.value, cell.data_type) == (name, "s")


def test_an_unknown_format_is_refused(client):
    assert b"csv, xlsx" in client.get(f"{RESULT}&format=pdf").content


def test_text_that_looks_like_the_writers_own_markup_stays_text():
    text = "<r><t>a</r>"
    sheet = load_workbook(BytesIO(xlsx([["name"], [text]], "Sheet"))).active
    assert sheet["A2"].value.strip() == text


def test_a_workbook_keeps_each_columns_kind():
    rows = [["sum", "day", "name", "name"], [None, None, "a"], [Decimal("1.50"), TODAY, "=b", 2]]
    headings, _blank, cells = load_workbook(BytesIO(xlsx(rows, "Sheet"))).active
    assert [cell.value.strip() for cell in headings] == rows[0]
    assert [cell.value for cell in cells] == [1.5, datetime(2026, 12, 20), "=b", 2]
    assert cells[0].number_format == "#,##0.00"
    assert cells[2].quotePrefix


def test_a_workbook_without_rows_keeps_its_headings():
    sheet = load_workbook(BytesIO(xlsx([["one", "two"]], "Sheet"))).active
    assert list(sheet.values) == [("one", "two")]
