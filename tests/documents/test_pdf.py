from contextlib import suppress
from random import Random

import pytest

from tariffs.documents import pdf
from tariffs.documents.layout import text_of
from tariffs.importers.price_list_files import read_source
from tariffs.reading.refusal import Refused

from .pdfs import scan_pdf, text_pdf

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
