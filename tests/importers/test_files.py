import re
import zipfile
from contextlib import suppress
from datetime import date, datetime
from io import BytesIO, TextIOWrapper

import pytest
from django.core.management import CommandError, call_command
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import Workbook
from reversion.models import Version

from tariffs import models
from tariffs.editing.store import PRICE_LISTS, TARIFFS
from tariffs.importers import limits, workbooks
from tariffs.importers.market.files import MarketImporter
from tariffs.importers.offers import OfferImporter
from tariffs.importers.regulated import RegulatedImporter
from tariffs.importers.table import Report
from tests.builders import ROW, SECOND_ROW, as_csv, band, find, offer

CLEAN = as_csv(ROW, SECOND_ROW)
EXPECTED = offer(
    "Žluťoučký plyn",
    id="",
    product="Přímý",
    areas=frozenset(["gasnet", "ppd"]),
    categories=frozenset(["household"]),
    valid_from=date(2026, 12, 1),
    checked_on=date(2026, 12, 15),
    fixation_months=12,
    contract_months=24,
    bands=(band(0, "7.56", "1234.5", 99), band("7.56", 63, 760, 99)),
)


def both(**changes):
    return as_csv(ROW | changes, SECOND_ROW | changes)


def workbook(*sheets):
    book = Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    output = BytesIO()
    book.save(output)
    return output.getvalue()


def rewritten(content, change):
    """The workbook with its sheets' XML changed, as another program would have written it."""
    output = BytesIO()
    with zipfile.ZipFile(BytesIO(content)) as source, zipfile.ZipFile(output, "w") as target:
        for name in source.namelist():
            xml = source.read(name)
            target.writestr(name, change(xml) if "worksheets/" in name else xml)
    return output.getvalue()


def with_result(result):
    content = workbook(typed_sheet(czk_per_month="=33*3"))
    return rewritten(
        content, lambda xml: re.sub(rb"</f><v ?/?>(</v>)?", b"</f><v>%s</v>" % result, xml)
    )


def prefixed(content):
    return rewritten(
        content, lambda xml: re.sub(rb"<(/?)(?=\w)", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x=")
    )


def merged_fees():
    book = Workbook()
    for row in (list(ROW), list(ROW.values()), list(SECOND_ROW.values())):
        book.active.append(row)
    for cells in ("A2:A3", "O2:O3"):
        book.active.merge_cells(cells)
    output = BytesIO()
    book.save(output)
    return output.getvalue()


def typed_sheet(**changes):
    typed = {
        "valid_from": datetime(2026, 12, 1),
        "checked_on": 46371,
        "fixation_months": 12,
        "reference": False,
    }
    first = (
        ROW | typed | {"band_from_mwh": 0, "band_to_mwh": 7.56, "czk_per_mwh": 1234.4999999999998}
    )
    return [
        ["Ceník"],
        [],
        list(ROW),
        list((first | changes).values()),
        [],
        list((SECOND_ROW | typed).values()),
    ]


@pytest.fixture
def imported(command, tmp_path):
    def run(content, *options, name="import_offers"):
        path = tmp_path / "prices.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return command(name, path, *options)

    return run


def planned(content, importer=OfferImporter):
    importer, report = importer(), Report()
    content = content.encode() if isinstance(content, str) else content
    return importer.plan(importer.read(content, report), report)


czech = {"valid_from": "1. 12. 2026", "checked_on": "15.12.2026"}
SAVED_AS = {
    **{
        name: CLEAN.encode(name) for name in ("utf-8", "utf-8-sig", "cp1250", "utf-16", "utf-16-be")
    },
    "tabs": as_csv(ROW, SECOND_ROW, delimiter="\t"),
    "czech excel": as_csv(
        ROW | czech | {"band_to_mwh": "7,56", "czk_per_mwh": "1\xa0234,50 Kč"},
        SECOND_ROW | czech | {"band_from_mwh": "7,56", "czk_per_mwh": "760,-"},
        delimiter=";",
    ),
    "title and empty rows": "sep=,\nCeník; prosinec\n\n" + CLEAN.replace("\r\n", "\n,,,\n\n"),
    "old mac": CLEAN.replace("\r\n", "\r"),
    "rows and columns reversed": as_csv(
        *(dict(reversed(row.items())) for row in (SECOND_ROW, ROW))
    ),
    "capitals": both(pricing="FIXED", open_to="All", reference="NO").replace(
        "supplier,", " Supplier ,"
    ),
    "areas by name": both(
        areas="RWE GasNet, s.r.o.; Pražská plynárenská Distribuce, a. s.", categories="Domácnost"
    ),
    "excel's day numbers": both(valid_from="46357"),
    "exponents": both(czk_per_month="9,9E+01"),
    "a formula with its result": with_result(b"99"),
    "prefixed xml": prefixed(with_result(b"99")),
    "merged cells": merged_fees(),
    "xlsx": workbook([["Notes"]], typed_sheet()),
}


@pytest.mark.parametrize("name", SAVED_AS)
def test_files_as_people_save_them(shipped, name):
    plan = planned(SAVED_AS[name])
    assert (plan.errors, plan.warnings) == ([], [])
    assert [entry.value for entry in plan.entries] == [EXPECTED]


REFUSED = {
    "can mean 1290 or 1,29": both(czk_per_mwh="1.290"),
    "either way round": both(valid_from="01/12/2026"),
    "more cells than the header": CLEAN.replace("1234.5", "1234,5"),
    "fewer cells": CLEAN[:-12],
    "Row 3, column open_to: It differs from row 2": as_csv(ROW, SECOND_ROW | {"open_to": "new"}),
    "overlaps the band": as_csv(ROW, ROW),
    "overlaps the list of MND": both(supplier="MND ENERGIE", product="Plyn z první ruky"),
    "column source_url: It must be a web address": both(source_url="ftp://example.com/a"),
    "missing: czk_per_month": CLEAN.replace("czk_per_month", "fee"),
    "appear twice": CLEAN.replace("source_url", "source_url,product"),
    "No header row": "a,b\n1,2\n",
    "no rows": CLEAN.splitlines()[0],
    "is empty": b"",
    "Windows-1250": CLEAN.encode("cp852"),
    "not a CSV or XLSX": b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + b"x" * 50,
    "damaged": workbook(typed_sheet())[:900],
    "More than one sheet": workbook(typed_sheet(), typed_sheet()),
    "no saved result: O4": workbook(typed_sheet(czk_per_month="=33*3")),
    "uncalculated formula": with_result(b"0"),
    "no saved result: F4": prefixed(workbook(typed_sheet(valid_to="=E4+30"))),
    "hold an error": workbook(typed_sheet(czk_per_month="#N/A")),
    "turned this into a date": workbook(typed_sheet(band_to_mwh=date(1956, 7, 1))),
    "far outside": workbook([*typed_sheet(), {"XFD": 1}]),
    "larger than 20 MB": b"x" * (limits.MOST_BYTES + 1),
    "more than 200 000 rows": CLEAN + "x\n" * 200_100,
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_names_its_cause_and_writes_nothing(imported, command, cause):
    before = models.CatalogueStamp.read()
    with pytest.raises(CommandError, match="Nothing was written") as refusal:
        imported(REFUSED[cause])
    assert cause in f"{command.output.getvalue()} {refusal.value}"
    assert models.CatalogueStamp.read() == before


def test_a_workbook_may_not_unpack_to_too_much(shipped, monkeypatch):
    monkeypatch.setattr(workbooks, "MOST_UNPACKED_BYTES", 1000)
    with pytest.raises(limits.Refused, match="Unpacked"):
        planned(workbook(typed_sheet()))


def test_errors_come_all_at_once(shipped):
    other = {"product": "Other"}
    rows = [
        ROW | {"czk_per_mwh": "cheap", "band_to_mwh": "x"},
        SECOND_ROW | {"czk_per_month": "-1"},
        ROW | other,
        SECOND_ROW | other | {"band_from_mwh": "8"},
        ROW | {"areas": "brno"},
    ]
    assert [error.split(":")[0] for error in planned(as_csv(*rows)).errors] == [
        "Row 2, column band_to_mwh",
        "Row 2, column czk_per_mwh",
        "Row 3, column czk_per_month",
        "Row 5, column band_from_mwh",
        "Row 6, column areas",
    ]


def test_new_then_unchanged_then_changed(imported, api):
    assert "New: 1" in imported(CLEAN, "--dry-run")
    assert not models.Supplier.objects.filter(name=ROW["supplier"]).exists()
    imported(CLEAN)
    first, stamp = find(api()["offers"], ROW["supplier"]), models.CatalogueStamp.read()
    assert first["lines"]["supply_energy"] == "11400.00"
    assert "unchanged: 1" in imported(both(supplier=ROW["supplier"].upper()))
    assert models.CatalogueStamp.read() == stamp
    told = imported(as_csv(ROW, SECOND_ROW | {"czk_per_mwh": "800"}))
    assert "760 → 800" in told
    assert "corrected back to their first day, in shared links too: 1" in told
    second = find(api()["offers"], ROW["supplier"])
    assert (second["id"], second["lines"]["supply_energy"]) == (first["id"], "12000.00")
    versions = Version.objects.get_for_object(models.PriceList.objects.get(slug=first["id"]))
    assert ["760 → 800" in version.revision.comment for version in versions] == [True, False]


def test_one_file_can_end_a_list_and_start_the_next(imported):
    imported(CLEAN)
    ended = both(valid_to="2026-12-31")
    following = both(valid_from="2027-01-01").partition("\n")[2]
    assert "New: 1, changed: 1" in imported(ended + following)


def test_an_old_export_finds_a_renamed_suppliers_lists(imported, command):
    exported = command("export_offers")
    models.Supplier.objects.filter(name="TEDOM energie").update(name="Nové jméno")
    assert "New: 0, changed: 0" in imported(exported)


def test_a_lookalike_supplier_and_lost_bands_are_warned_about(imported):
    assert "Did you mean “ČEZ Prodej”?" in imported(both(supplier="CEZ Prodej, a.s."), "--dry-run")
    imported(CLEAN)
    assert "they used to reach higher" in imported(as_csv(ROW), "--dry-run")


def test_warnings_are_printed_and_do_not_stop_the_command(imported):
    output = imported(both(czk_per_mwh="1.29", comment="x"))
    assert "looks like Kč/kWh" in output
    assert "column comment: This column is unknown" in output
    assert "New: 1" in output


@pytest.mark.parametrize(("kind", "store"), [("offers", PRICE_LISTS), ("regulated", TARIFFS)])
def test_export_then_import_is_lossless(imported, command, kind, store):
    imported(both(supplier="=SUM(1;2)", product='\'-"x", y', czk_per_month="123.4560"))
    exported = command(f"export_{kind}")
    ids = [getattr(sheet, "id", None) for sheet in store.published().values()]
    assert "\n=" not in exported
    assert "New: 0, changed: 0" in imported(exported, name=f"import_{kind}")
    store.model.objects.all().delete()
    imported(exported, name=f"import_{kind}")
    assert command(f"export_{kind}") == exported
    assert [getattr(sheet, "id", None) for sheet in store.published().values()] == ids


@pytest.mark.parametrize("price", ["0.00001", "9999999.99999", "1000", "0"])
def test_extreme_prices_are_stored_exactly(imported, command, price):
    imported(both(czk_per_m3_capacity=price))
    assert f",99,{price},,no" in command("export_offers")


def test_next_years_regulated_prices_end_the_warning(imported, api):
    row = "Gas Distribution;1. 1. 2027;31. 12. 2027;0;;500;200;;4,5;115;10,55;test"
    header = ";".join(RegulatedImporter().columns())
    imported(f"{header}\n{row}\n", name="import_regulated")
    answer = api(area="gasd", date="2027-01-05")
    assert answer["warnings"] == []
    assert answer["offers"][0]["lines"]["distribution_energy"] == "7500.00"


def spliced(sample):
    cuts = st.tuples(
        st.integers(0, len(sample)),
        st.integers(0, 9),
        st.binary(max_size=6) | st.text('0123456789,.;-"\n<>', max_size=9).map(str.encode),
    )
    return cuts.map(lambda cut: sample[: cut[0]] + cut[2] + sample[cut[0] + cut[1] :])


def with_sheet(xml):
    output = BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        for name in SOURCE.namelist():
            archive.writestr(name, xml if name == SHEET else SOURCE.read(name))
    return output.getvalue()


SOURCE, SHEET = zipfile.ZipFile(BytesIO(workbook(typed_sheet()))), "xl/worksheets/sheet2.xml"
SAMPLES = [
    CLEAN.encode(),
    b"area,valid_from,valid_to,band_from_mwh,band_to_mwh,czk_per_mwh,czk_per_month,"
    b"czk_per_m3_capacity,market_operator_czk_per_mwh,capacity_divisor,kwh_per_m3,source\n"
    b"ppd,2027-01-01,,0,63,500,200,,4,115,10.55,x\n",
    b"date,index_eur_per_mwh,czk_per_eur,tdd\n2026-01-01,40,25,0.5\n",
    b'{"rates":[{"currencyCode":"EUR","amount":1,"validFor":"2026-01-02","rate":25.5}]}',
]


@settings(max_examples=400)
@given(st.one_of(st.binary(), *map(spliced, SAMPLES), spliced(SOURCE.read(SHEET)).map(with_sheet)))
def test_arbitrary_bytes_are_refused_or_imported(shipped, content):
    for kind in (OfferImporter, RegulatedImporter, MarketImporter):
        with suppress(limits.Refused):
            plan = planned(content, kind)
            if not plan.errors:
                list(kind().write(plan, "fuzz"))
                assert planned(content, kind).to_write == []


@pytest.mark.parametrize(
    "slip", [{"supplier": "Zlutoucky plyn"}, {"product": "Jiný"}, {"valid_from": "2026-12-02"}]
)
def test_a_slip_on_one_row_is_named_and_is_no_gap(command, tmp_path, slip):
    (tmp_path / "a.csv").write_text(as_csv(ROW, SECOND_ROW | slip))
    with pytest.raises(CommandError, match="Errors: 1"):
        command("import_offers", tmp_path / "a.csv")
    assert f"{next(iter(slip))}: It differs from row 2" in command.output.getvalue()


def test_binary_noise_is_dropped_and_an_ascii_stream_gets_utf8(shipped, tmp_path):
    (tmp_path / "a.csv").write_text(as_csv(ROW | {"czk_per_mwh": "781.8099999999999"}, SECOND_ROW))
    stream = TextIOWrapper(BytesIO(), encoding="ascii", write_through=True)
    call_command("import_offers", tmp_path / "a.csv", stdout=stream, stderr=stream)
    call_command("export_offers", stdout=stream)
    exported = stream.buffer.getvalue().decode().splitlines()
    assert any(line.startswith("Žluťoučký plyn,") and ",781.81," in line for line in exported)
