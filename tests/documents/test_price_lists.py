"""Made-up lists on GasNet's 2026 tariff. Each total was added up by hand."""

import json
from datetime import date
from decimal import Decimal

import pytest
from django.core.management import CommandError

from tariffs.documents.price_lists.reader import read_price_lists
from tariffs.reading.refusal import Refused
from tests.builders import band

from .pdfs import text_pdf

TODAY = date(2026, 12, 20)
TITLE = "Ceník plynu platný od 1. 3. 2026"
# Band, the supplier's price and fee, distribution's price and fee, both totals (OTE: 4,06).
ROWS = [
    ("do 1,89", "1 200,00", "50,00", "751,81", "110,94", "1 955,87", "160,94"),
    ("nad 1,89 do 7,56", "1 100,00", "80,00", "407,27", "165,09", "1 511,33", "245,09"),
    ("nad 7,56 do 15", "1 000,00", "100,00", "369,11", "188,65", "1 373,17", "288,65"),
    ("nad 15 do 25", "990,00", "120,00", "341,52", "222,19", "1 335,58", "342,19"),
]
BANDS = [
    band(0, "1.89", 1200, 50),
    band("1.89", "7.56", 1100, 80),
    band("7.56", 15, 1000, 100),
    band(15, 25, 990, 120),
]


def text_of(rows, title=TITLE):
    return "\n".join([title, *("\t".join(row) for row in rows)])


def with_vat(number):
    gross = Decimal(number.replace(" ", "").replace(",", ".")) * Decimal("1.21")
    return f"{gross:.2f}".replace(".", ",")


@pytest.fixture
def read(catalogue):
    return lambda text: read_price_lists(text, catalogue, TODAY)


def bands_of(reading):
    return [own.as_band() for own in reading.bands]


def test_sums_find_the_area_and_prove_each_figure(read):
    document = read(text_of(ROWS))
    [reading] = document.lists
    assert (reading.areas, reading.valid_from) == (["gasnet"], date(2026, 3, 1))
    assert bands_of(reading) == BANDS
    assert reading.is_proved
    assert (
        reading.bands[2].price.proof.replace("\xa0", " ") == "1 000.00 + 369.11 + 4.06 = 1 373.17"
    )
    assert reading.notices == document.notices == []


@pytest.mark.parametrize("pair", ["{net} ({gross})", "{gross} ({net})", "{gross}\t{net}"])
def test_the_smaller_of_a_vat_pair_is_taken_whichever_is_in_brackets(read, pair):
    rows = [(row[0], *(pair.format(net=n, gross=with_vat(n)) for n in row[1:])) for row in ROWS]
    [reading] = read(text_of(rows)).lists
    assert (bands_of(reading), reading.is_proved) == (BANDS, True)


def test_prices_with_vat_alone_are_refused(read):
    rows = [(row[0], with_vat(row[1]), with_vat(row[2])) for row in ROWS]
    document = read(text_of([("Pásmo", "Kč/MWh s DPH", "Kč/měsíc s DPH"), *rows]))
    assert document.usable == []
    assert "may include VAT" in document.lists[0].refusal


def test_a_list_without_totals_is_read_but_not_proved(read):
    [reading] = read(text_of([row[:3] for row in ROWS])).lists
    assert bands_of(reading) == BANDS
    assert not any(own.price.is_proved or own.fee.is_proved for own in reading.bands)
    assert "whether these prices include VAT" in " ".join(reading.notices)


def test_a_figure_that_its_total_contradicts_is_not_proved(read):
    rows = [*ROWS[:3], (ROWS[3][0], "909,00", *ROWS[3][2:])]
    [reading] = read(text_of(rows)).lists
    assert [own.is_proved for own in reading.bands] == [True, True, True, False]
    assert "check them: 15–25" in " ".join(reading.notices)


def test_a_lost_row_is_said_and_refuses_the_list(read):
    document = read(text_of([ROWS[0], *ROWS[2:]]))
    assert document.usable == []
    assert "from 0 without a gap" in document.lists[0].refusal


def test_the_last_band_ends_where_it_is_printed(read):
    [reading] = read(text_of(ROWS) + "\nPro domácnosti je poslední pásmo bez horní hranice.").lists
    assert reading.bands[-1].to_mwh == 25


def test_a_row_that_is_not_used_is_named(read):
    document = read(text_of([*ROWS, ("velkoodběr", "955,00", "150,00", "1 263,90")]))
    assert "velkoodběr 955,00" in document.notices[0]


def test_two_periods_in_one_text_are_two_lists(read):
    totals = ["2 055,87", "1 611,33", "1 473,17", "1 435,58"]
    prices = ["1 300,00", "1 200,00", "1 100,00", "1 090,00"]
    later = [
        (row[0], price, *row[2:5], total, row[6])
        for row, price, total in zip(ROWS, prices, totals, strict=True)
    ]
    first, second = read(f"{text_of(ROWS)}\n{text_of(later, 'Ceník platný od 1. 9. 2026')}").lists
    assert (first.valid_from, bands_of(first)) == (date(2026, 3, 1), BANDS)
    assert second.valid_from == date(2026, 9, 1)
    assert [own.price.value for own in second.bands] == [1300, 1200, 1100, 1090]


def test_dated_columns_are_steps(read):
    head = ("Kč/MWh bez DPH", "1. 3. 2026 – 31. 12. 2026", "1. 1. 2027 – 31. 12. 2027", "Kč/měsíc")
    later = ["1 150,00", "1 050,00", "950,00", "940,00"]
    rows = [(row[0], row[1], price, row[2]) for row, price in zip(ROWS, later, strict=True)]
    [reading] = read(text_of([head, *rows])).lists
    [(day, bands)] = reading.steps
    assert bands_of(reading) == BANDS
    assert (day, [own.price.value for own in bands]) == (date(2027, 1, 1), [1150, 1050, 950, 940])
    assert reading.fixed_until == date(2027, 12, 31)


def test_a_known_supplier_and_product_are_found(read):
    [reading] = read(text_of(ROWS, f"ČEZ Prodej, a.s.\nPlyn na dobu neurčitou\n{TITLE}")).lists
    assert (reading.supplier, reading.product) == ("ČEZ Prodej", "Plyn na dobu neurčitou")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Dobrý den, posíláme ceník.", "No bands were found"),
        ("m3/rok\ndo 180\t12,5\nnad 180 do 720\t11,9", "in m³"),
        ("1,5 " * 60_000, "too much text"),
    ],
    ids=["prose", "m3", "long"],
)
def test_what_is_no_price_list_is_refused_with_the_cause(read, text, cause):
    with pytest.raises(Refused, match=cause):
        read(text)


@pytest.mark.parametrize("kind", ["utf-8", "cp1250", "utf-16", "pdf"])
def test_the_command_prints_the_reading(command, tmp_path, kind):
    text = text_of(ROWS)
    content = text_pdf(text.replace("\t", "      ")) if kind == "pdf" else text.encode(kind)
    (tmp_path / "list").write_bytes(content)
    printed = json.loads(command("read_price_list", tmp_path / "list"))
    assert (printed["area"], printed["valid_from"], printed["notices"]) == (
        "gasnet",
        "2026-03-01",
        [],
    )
    assert printed["bands"][1] == {
        "from_mwh": "1.89",
        "to_mwh": "7.56",
        "czk_per_mwh": "1100",
        "czk_per_month": "80",
        "czk_per_m3_capacity": None,
        "proved": True,
    }


def test_the_command_fails_with_the_cause(command, tmp_path):
    (tmp_path / "list").write_text(text_of([ROWS[0], *ROWS[2:]]))
    with pytest.raises(CommandError, match="without a gap"):
        command("read_price_list", tmp_path / "list")
    with pytest.raises(CommandError, match="No such file"):
        command("read_price_list", tmp_path / "none")


def test_numbered_rows_and_their_sums_are_no_bands(read):
    names = [
        "1 Cena plynu",
        "2 Stálý plat",
        "3 Distribuce",
        "4 Kapacita",
        "Celkem (1 + 3)",
        "Celkem (2 + 4)",
    ]
    columns = zip(["Pásmo", *names], *ROWS, strict=True)
    document = read(text_of(columns).replace("\t", " "))
    assert (bands_of(document.lists[0]), document.notices) == (BANDS, [])


def test_a_list_printed_in_parts_keeps_its_last_band_and_that_bands_fee(read):
    rows = [*ROWS, ("nad 25 do 45", "990,00", "120,00", "284,49", "339,41", "1 278,55", "459,41")]
    rows += [("nad 45 do 63", "990,00", "120,00", "230,17", "540,26", "1 224,23", "660,26")]
    parts = [[row[0], *row[n : n + 2]] for n in (1, 3, 5) for row in rows]
    parts += [["63-630", "168,37", "201 558,80"], ["63-630", "1 162,43", "120,00", "201 558,80"]]
    [reading] = read("\n".join([TITLE, *(cell for part in parts for cell in part)])).usable
    assert bands_of(reading)[-1] == band(63, 630, 990, 120)
