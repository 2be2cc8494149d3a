"""Made-up tables in the layouts that suppliers print."""

from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tariffs.importers.limits import Refused
from tariffs.importers.paste.marking import ROLES, draft_bands
from tariffs.importers.paste.tables import read_pasted
from tariffs.pricing.prices import Band
from tests.builders import band

PRICE, MONTHLY, CAPACITY = ROLES
THREE = [band(0, "1.89", 1290, 50), band("1.89", "7.56", "1100.5", 80), band("7.56", 63, 990, 120)]


def bands(text, *marks):
    """`marks` gives each section's roles in the order of its numeric columns."""
    table = read_pasted(text)
    assert len(table.sections) == len(marks)
    chosen = {
        (number, column): role
        for number, (section, roles) in enumerate(zip(table.sections, marks, strict=True))
        for column, role in zip(section.numeric_columns, roles, strict=True)
        if role
    }
    drafted, _notes = draft_bands(table, chosen, open_ended=table.says_no_upper_limit)
    return [Band(**values) for values in drafted]


LAYOUTS = {
    "tabs": (
        "MWh/rok\tKč/MWh\tKč/měsíc\n"
        "do 1,89\t1 290,00\t50\n"
        "* nad 1,89 do 7,56\t1 100,50\t80\n"
        "nad 7,56 do 63 **\t990\t120"
    ),
    "kwh": (
        "| vařím do 1 890 | 1,29000 | | 50,00 |\n"
        "|---|---|\n"
        "| ohřívám vodu nad 1 890 do 7 560 | 1,10050 | | 80,00 |\n"
        "| topím nad 7 560 do 63 000 ²⁾ | 0,99000 | | 120,00 |"
    ),
    "vat in brackets": (
        "do 1,89\t1 290,- (1 560,90,-)\t50,- (60,50)\n"
        "nad 1,89 do 7,56\t1 100,50,- (1 331,61,-)\t80,- (96,80)\n"
        "nad 7,56 do 63\t990,- (1 197,90)\t120,- (145,20)"
    ),
    "vat first": (
        "0 – 1,89 MWh  1 560,90 Kč (1 290 Kč)  60,50 (50)\n"
        "1,89 – 7,56 MWh  1 331,61 (1 100,50)  96,80 (80)\n"
        "7,56 – 63 MWh  1 197,90 (990)  145,20 (120)"
    ),
    "spaces from a pdf": (
        "do 1,89 1 290,00 50\nnad 1,89 do 7,56 1 100,50 80\nnad 7,56 do 63 990 120"
    ),
    "spaces and kwh": (
        "Vařím do 1 890 1,29 50\nnad 1 890 do 7 560 1,1005 80\nnad 7 560 do 63 000 0,99 120"
    ),
    "whole numbers in kwh": "do 1 890 1290 50\nnad 1 890 do 7 560 1100,5 80\ndo 63 000 990 120",
    "codes and notes": (
        "D1 do 1,89\t1.290\t50 1)\nD2 nad 1,89 do 7,56\t1 100,50\t80\n"
        "D3 nad 7,56 do 63 (max. 6 000 m3)\t990\t120"
    ),
    "pairs with a slash": (
        "do 1,89\t1 290,00 / 1 560,90\t50\ndo 7,56\t1 331,61 / 1 100,50\t80\ndo 63\t990\t120"
    ),
    "net prices on the next line": (
        "do 1,89\t1 560,90\t60,50\n\t(1 290)\t(50)\ndo 7,56\n1 100,50\n(1 331,61)\n80\n"
        "do 63\t990\t120"
    ),
    "no-break spaces": "do 1,89 1 290,00 50\ndo 7,56 1 100,50 80\ndo 63 990,00 120".replace(
        " ", "\xa0"
    ),
    "steps of one": "0-1.890;1290;50\n1.891-7.560;1100.5;80\n7.561-63.000;990;120",
    "a cell a line": (
        "Pásmo\ndo 1,89\n1 290 Kč\n50 Kč\n\ndo 7,56\n1 100,50 Kč\n80 Kč\ndo 63\n990 Kč\n120 Kč"
    ),
    "edges in two columns": (
        "od\tdo\tcena\tplat\n0\t1,89\t1290\t50\n1,89\t7,56\t1100,5\t80\n7,56\t63\t990\t120"
    ),
    "among prose": (
        "Platí od 01.01.2027 do 31.12.2027 pro odběr do 63 000 kWh.\n"
        "Vařím\tdo 1,89\t1290\t50\n"
        "Ohřívám\tnad 1,89\tdo 7,56\t1100,5\t80\n"
        "Topím\tnad 7,56 do 63\t990\t120\n"
        "Po - Pá 8.00 - 18.00"
    ),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_layouts(name):
    assert bands(LAYOUTS[name], [PRICE, MONTHLY]) == THREE


@pytest.mark.parametrize("space", ["\t", " "])
def test_a_second_table_with_capacity_per_thousand_m3_and_a_footnote(space):
    text = (
        "do 63|300,10|900,00|99,00\nRoční odběr|Distribuce|Plyn|Kapacita v Kč/tis. m³\n"
        "nad 63 do 630|200,20|880,00|79 500,00\n* Pro domácnosti je horní hranice bez omezení."
    )
    found = bands(text.replace("|", space), [None, PRICE, MONTHLY], [None, PRICE, CAPACITY])
    assert found == [band(0, 63, 900, 99), band(63, None, 880, None, "79.5")]


def test_edges_in_two_columns_with_an_open_end():
    text = "0\t7 560\t1000\n7 561\ta více\t900"
    assert bands(text, [PRICE]) == [band(0, "7.56", 1000), band("7.56", None, 900)]


def test_a_formula_is_no_price():
    text = (
        "do 15\t400,10\tSPOT+(0,30,- Kč x koef.)\t200,00\n"
        "nad 15\t300,10\tSPOT+(0,30,- Kč x koef.)\t200,00"
    )
    assert bands(text, [None, MONTHLY]) == [band(0, 15, None, 200), band(15, None, None, 200)]


def test_a_gap_is_left_for_the_validator_and_other_areas_can_be_left_out():
    table = "do 5\t900\nnad 7 do 9\t800\n"
    assert bands(table * 2, [None], [PRICE]) == [band(0, 5, 900), band(7, 9, 800)]


def test_a_row_with_no_readable_band_is_reported():
    table = read_pasted("Pásmo\tKč/MWh\ndo 5\t900\nstřední odběr\t850\ndo 63\t800\nPlatí od ledna.")
    assert table.unread_rows == ["střední odběr\t850"]


@pytest.mark.parametrize(
    ("text", "marks", "cause"),
    [
        ("Dobrý den", [], "No bands"),
        ("do 180 m³\t12,5", [], "in m³"),
        ("Roční odběr v m3\tCena\ndo 180\t12,5", [], "in m³"),
        ("do 5\t900\t90", [PRICE, PRICE], "marked as the same"),
        ("do 5\t900\t90", [None, None], "at least one"),
    ],
)
def test_refusals(text, marks, cause):
    with pytest.raises(Refused, match=cause):
        bands(text, marks)


pieces = st.sampled_from(
    ["nad ", "do ", "\t", "\n", " ", "|", "(", ")", ",-", "–", "0", "1 890", "7,56"]
)


@given(st.lists(pieces | st.text(max_size=4) | st.integers().map(str), max_size=40).map("".join))
def test_arbitrary_text_is_refused_or_read(text):
    with suppress(Refused):
        assert all(section.numeric_columns for section in read_pasted(text).sections)
