"""Made-up price lists with exact answers, and each of them as other programs would copy it."""

import json
import unicodedata
from datetime import date
from decimal import Decimal
from io import BytesIO
from pathlib import Path

import pytest
from PIL import Image
from reportlab.lib.utils import ImageReader

from tariffs.documents.price_lists.reader import read_price_lists
from tariffs.documents.price_lists.sources import from_pdf
from tariffs.reading.refusal import Refused

from .made_up_invoices import unaccented
from .pdfs import drawn_pdf
from .test_price_lists import ROWS, TITLE, text_of

GOLDEN = sorted((Path(__file__).parent / "golden" / "price_lists").glob("*.txt"))
TODAY = date(2026, 12, 21)
COPIES = {
    "as it is": lambda text: text,
    "decomposed": lambda text: unicodedata.normalize("NFD", text),
    "unaccented": lambda text: unaccented(text.replace("–", "-")),
    "doubled spaces": lambda text: text.replace(" ", "  ") if "  " not in text else text,
    "tabs": lambda text: text.replace(" ", "\t") if "  " not in text else text,
}


def described(reading):
    bands = [band.as_band() for band in reading.bands]
    return {
        "areas": sorted(reading.areas),
        "valid_from": reading.valid_from and str(reading.valid_from),
        "valid_to": reading.valid_to and str(reading.valid_to),
        "product": unaccented(reading.product),
        "categories": reading.categories,
        "fixation_months": reading.fixation_months,
        "contract_months": reading.contract_months,
        "step_days": list(map(str, reading.step_days)),
        "proved": reading.is_proved,
        "bands": [
            [b.from_mwh, b.to_mwh, b.czk_per_mwh, b.czk_per_month, b.czk_per_m3_capacity]
            for b in bands
        ],
    }


def expected(answer):
    bands = [[cell and Decimal(cell) for cell in band] for band in answer["bands"]]
    return answer | {
        "bands": bands,
        "areas": sorted(answer["areas"]),
        "product": unaccented(answer["product"]),
    }


@pytest.fixture
def read(catalogue):
    return lambda text: read_price_lists(text, catalogue, TODAY)


def refusal_of(read, text):
    try:
        return " ".join(reading.refusal for reading in read(text).lists)
    except Refused as refusal:
        return str(refusal)


@pytest.mark.parametrize("file", GOLDEN, ids=lambda file: file.stem)
def test_golden_lists_however_they_are_copied(read, file):
    answer = json.loads(file.with_suffix(".json").read_bytes())
    for name, copy in COPIES.items():
        text = copy(file.read_text("utf-8"))
        if "refused" in answer:
            assert answer["refused"] in refusal_of(read, text), name
        else:
            found = list(map(described, read(text).usable))
            assert found == list(map(expected, answer["lists"])), name


def test_each_fact_has_its_words(read):
    head = (
        "Ceník plynu Jistota pro domácnosti\nÚzemí GasNet\nCeny platí od 1. 3. 2026\nFixace 2 roky"
    )
    [reading] = read(text_of(ROWS, head)).lists
    assert (reading.product, reading.product_is_new, reading.fixation_months) == (
        "Jistota",
        True,
        24,
    )
    assert reading.quotes == {
        "valid_from": "Ceny platí od 1. 3. 2026",
        "areas": "Území GasNet",
        "product": "Ceník plynu Jistota pro domácnosti",
        "categories": "Ceník plynu Jistota pro domácnosti",
        "fixation_months": "Fixace 2 roky",
    }


def test_a_longer_title_is_not_the_product_that_we_have(read):
    head = f"ČEZ Prodej, a.s.\nPlyn na dobu neurčitou Senior\n{TITLE}"
    [reading] = read(text_of(ROWS, head)).lists
    assert (reading.product, reading.product_is_new) == ("Plyn na dobu neurčitou Senior", True)


def test_a_date_under_the_table_competes_only_with_a_label(read):
    [reading] = read(f"{text_of(ROWS)}\nTento ceník je účinný od 1. 4. 2026.").lists
    assert (reading.valid_from, reading.dates_compete) == (None, True)
    assert "1. 3. 2026 | Tento ceník je účinný od 1. 4. 2026" in reading.notices[0]
    [reading] = read(f"{text_of(ROWS)}\nNová pobočka od 1. 4. 2026").lists
    assert reading.valid_from == date(2026, 3, 1)


def test_totals_without_the_operators_fee_prove_only_if_it_is_printed_apart(read):
    totals = ["1 951,81", "1 507,27", "1 369,11", "1 331,52"]  # the price and distribution alone
    text = text_of([(*row[:5], total, row[6]) for row, total in zip(ROWS, totals, strict=True)])
    fee = "cenu za operátora trhu 4,06 Kč/MWh."
    notes = ("", f"Distribuce zahrnuje {fee}", f"Celková cena nezahrnuje {fee}")
    assert [read(f"{text}\n{note}").lists[0].is_proved for note in notes] == [False, False, True]


def test_bands_whose_labels_were_lost_refuse_the_list(read):
    rows = [*ROWS[:2], *(("", *row[1:]) for row in ROWS[2:])]
    assert "7.56–15" in refusal_of(read, text_of(rows))


def test_prices_cut_at_their_thousands_are_never_proved(read):
    rows = [
        tuple(cell.replace(" ", "\t") if n else cell for n, cell in enumerate(r)) for r in ROWS[:3]
    ]
    cut = [
        (row[0], "1\t289,26", *row[2:5], total, row[6])
        for row, total in zip(rows, ("2\t045,13", "1\t700,59", "1\t662,43"), strict=True)
    ]
    document = read(text_of(cut) + "\nPokuta činí 1 000,00 Kč.")
    assert not any(band.is_proved for reading in document.lists for band in reading.bands)


def test_a_table_that_is_a_picture_is_named():
    picture = BytesIO()
    Image.new("L", (40, 20)).save(picture, "PNG")

    def draw(canvas):
        canvas.drawString(
            50, 780, "Cenik plynu pro domacnosti, platny od 1. 3. 2026, pro cele uzemi GasNet"
        )
        canvas.drawImage(ImageReader(picture), 50, 400, 480, 300)

    with pytest.raises(Refused, match="table is a picture"):
        from_pdf(drawn_pdf(draw))
