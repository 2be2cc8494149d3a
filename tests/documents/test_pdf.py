import re
from contextlib import suppress
from random import Random

import pytest
from reportlab.lib.pdfencrypt import StandardEncryption

from tariffs.documents import pdf
from tariffs.documents.layout import text_of
from tariffs.importers.price_list_files import read_source
from tariffs.reading.refusal import Refused

from .pdfs import drawn_pdf, scan_pdf, text_pdf

TEXT = "do 1,89      1 200,00      50,00"


def test_cells_are_told_from_thousands_by_their_distance():
    [[line]] = pdf.read_pdf(text_pdf(TEXT)).pages
    assert text_of(line) == "do 1,89\t1 200,00\t50,00"


def test_text_printed_twice_for_bold_is_read_once():
    [[line]] = pdf.read_pdf(text_pdf(TEXT, shifts=(0, 0.3))).pages
    assert text_of(line) == "do 1,89\t1 200,00\t50,00"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lambda: scan_pdf(2), "is a scan"),
        (lambda: b"\x89PNG\r\n", "photo or a scan"),
        (lambda: b"%PDF-1.7\nnothing", "damaged"),
        (lambda: text_pdf(TEXT)[:900], "damaged"),
        (lambda: text_pdf("a\n" * 45 * 41), "more than 40 pages"),
        (lambda: b"%PDF-" + bytes(pdf.MOST_BYTES), "larger than 10 MB"),
    ],
)
def test_refusals_name_the_cause(content, cause):
    with pytest.raises(Refused, match=cause):
        read_source(content())


def test_a_locked_pdf_opens_with_its_password():
    locked = text_pdf(TEXT, password="secret")
    for wrong, message in (("", "is locked"), ("Secret", "Try again"), ("žluť", "Try again")):
        with pytest.raises(pdf.NeedsPassword, match=message):
            pdf.read_pdf(locked, wrong)
    assert "1 200,00" in read_source(locked, "secret").text


@pytest.mark.parametrize(("limit", "value"), [("MOST_SECONDS", 0.01), ("MOST_WORDS", 3)])
def test_a_limit_stops_the_child(monkeypatch, limit, value):
    monkeypatch.setattr(pdf, limit, value)
    with pytest.raises(Refused, match="too long or too much memory"):
        pdf.read_pdf(text_pdf(TEXT))


def test_damage_gives_a_refusal_or_text_and_no_other_error():
    random, whole, read = Random(1), text_pdf(TEXT), 0
    for _attempt in range(12):
        content = bytearray(whole)
        for place in random.sample(range(9, len(content)), random.choice([1, 30, 3000])):
            content[place] = random.randrange(256)
        with suppress(Refused):
            read += bool(read_source(bytes(content), pictures=1).text)
    assert 0 < read < 12


ROWS = ["Dodávka plynu\t1 200,00\t50,00-", "Záloha\t-7 016,30\t11,00"]


def rows_of(content, password=""):
    return [text_of(line) for page in pdf.read_pdf(content, password).pages for line in page]


def table(canvas, **options):
    for row, cells in enumerate(ROWS):
        for column, cell in enumerate(cells.split("\t")):
            canvas.drawString(200 + 130 * column, 500 - 12 * row, cell, **options)


def turned(draw, degrees, shown=0):
    def draw_turned(canvas):
        canvas.setPageRotation(shown)
        canvas.saveState()
        canvas.translate(400, 400)
        canvas.rotate(degrees)
        canvas.translate(-400, -400)
        draw(canvas)
        canvas.restoreState()

    return draw_turned


def test_each_page_is_read_upright_however_it_is_drawn_and_shown():
    angles = (0, 90, 180, 270)
    pages = [turned(table, drawn, shown) for drawn in angles for shown in angles]
    assert rows_of(drawn_pdf(*pages)) == ROWS * 16


@pytest.mark.parametrize("degrees", [45, 90, 270])
def test_a_print_mark_or_watermark_joins_no_row(degrees):
    def page(canvas):
        table(canvas)
        canvas.translate(190, 495)
        canvas.rotate(degrees)
        canvas.drawCentredString(0, 0, "2138 7 / 0045 12")

    assert rows_of(drawn_pdf(page)) == ROWS


def test_a_turned_table_beside_upright_text_gets_rows_of_its_own():
    def lines(text):
        return lambda canvas: [canvas.drawString(300, 450 - 12 * n, text) for n in range(5)]

    def page(canvas):
        lines("Terms of the supply of gas")(canvas)
        turned(lines("do 1,89 MWh 1 200"), 90)(canvas)

    expected = ["Terms of the supply of gas"] * 5 + ["do 1,89 MWh 1 200"] * 5
    assert rows_of(drawn_pdf(page)) == expected


def test_letter_spacing_parts_no_word_or_figure():
    pages = [lambda canvas, gap=gap: table(canvas, charSpace=gap) for gap in (-0.4, 1, 1.3, 3)]
    assert rows_of(drawn_pdf(*pages)) == ROWS * 4


def test_kerning_parts_no_word_but_a_gap_without_a_space_does():
    def page(canvas):
        canvas.setFont("Helvetica", 8)
        canvas.addLiteral("BT 99 99 Td [(T)120(otal)-280(1)-280(2)-60(00,)40(00)]TJ ET")

    assert rows_of(drawn_pdf(page)) == ["Total 1 200,00"]


def test_letters_doubled_one_by_one_are_read_once():
    def page(canvas):
        canvas.setFont("Courier", 8)
        doubled = "".join(f"({letter})510({letter})90" for letter in "1100,00")
        canvas.addLiteral(f"BT 99 99 Td [{doubled}]TJ ET")

    assert rows_of(drawn_pdf(page)) == ["1100,00"]


def test_a_raised_three_joins_its_metre_but_not_a_price():
    def page(canvas):
        canvas.addLiteral("BT 99 99 Td /F1 8 Tf (12 m)Tj /F1 5 Tf 2.5 Ts (3)Tj")
        canvas.addLiteral("/F1 8 Tf 0 Ts ( at 1,50)Tj /F1 5 Tf 2.5 Ts (3)Tj ET")

    assert rows_of(drawn_pdf(page)) == ["12 m3 at 1,50 3"]


@pytest.mark.parametrize("lost", [b"0000", b"FFFD", b"E001"])
@pytest.mark.parametrize("codes", [rb"3\d", rb"37", rb"[4-7]\w"])
def test_letters_or_digits_with_no_unicode_mapping_are_refused(codes, lost):
    whole = drawn_pdf(table, pageCompression=0)
    content = re.sub(rb"(<%s> <)00\w\w>" % codes, rb"\g<1>%s>" % lost, whole)
    with pytest.raises(Refused, match="no Unicode mapping"):
        pdf.read_pdf(content)


@pytest.mark.parametrize(
    ("typed", "stored"),
    [
        ("Beneš", b"Bene\x9d"),  # PDFDocEncoding
        ("Benes\u030c", b"Bene\x9d"),
        ("Beneš", b"Bene\xc5\xa1"),
        ("Beneš", b"Benes\xcc\x8c"),
        ("Dvořák", b"Dvo\xf8\xe1k"),  # Windows-1250
        ("Novák", b"Nov\xe1k"),
    ],
)
def test_a_password_with_accents_opens_its_file(typed, stored):
    locked = drawn_pdf(table, encrypt=StandardEncryption(stored, strength=128))
    assert rows_of(locked, typed) == ROWS
    with pytest.raises(pdf.NeedsPassword):
        pdf.read_pdf(locked, "Benes")
