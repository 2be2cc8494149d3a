import pytest
from django.core.management import CommandError

from tariffs.editing.shipped import read_fixtures, take_shipped
from tariffs.models import ShippedRecord, Source, Supplier
from tests.html import text_of
from tests.staff.pages import act, edit

HEADER = "supplier,url,on_sale\n"
PAGE, OTHER = "https://plyn.example/ceniky/", "https://plyn.example/archiv/"


@pytest.fixture
def imported(command, tmp_path):
    def run(text, *flags):
        (tmp_path / "sources.csv").write_text(text, encoding="utf-8")
        return command("import_sources", tmp_path / "sources.csv", *flags)

    return run


def pages_of(name):
    return list(Source.objects.filter(supplier__name=name).values_list("url", "on_sale"))


def test_an_import_replaces_only_the_named_suppliers_sources(imported, command):
    text = f"{HEADER}watte CZ,{PAGE},ano\nWATTe cz,{OTHER}\n"
    before = command("export_sources")
    assert "New: 2, changed: 0, unchanged: 0. Removed: 1." in imported(text, "--dry-run")
    assert command("export_sources") == before
    imported(text)
    assert pages_of("WATTe cz") == [(OTHER, False), (PAGE, True)]
    assert "unchanged: 5. Removed: 0." in imported(command("export_sources"))
    imported(f"supplier,url\nWATTe cz,{PAGE}\n")
    assert pages_of("WATTe cz") == [(PAGE, True)]


def test_an_unknown_supplier_is_created_and_a_near_name_pointed_out(imported):
    assert "Did you mean “MND Energie”?" in imported(f"{HEADER}MND Energy,{PAGE},\n")
    assert pages_of("MND Energy") == [(PAGE, False)]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("A,ftp://plyn.example/,", "column url"),
        ("A,,", "column url: It is missing"),
        (f"{'A' * 300},{PAGE},", "column supplier"),
        (f"A,{PAGE},maybe", "column on_sale"),
        (f"WATTe cz,{PAGE},yes", "Row 2 says otherwise"),
    ],
)
def test_one_bad_row_writes_nothing(imported, command, row, cause):
    with pytest.raises(CommandError):
        imported(f"{HEADER}WATTe cz,{PAGE},\n{row}\n")
    assert cause in command.output.getvalue()
    assert not Source.objects.filter(url=PAGE).exists()


def test_a_release_keeps_staffs_changes_and_removes_what_it_drops(shipped):
    Source.objects.filter(supplier__name="WATTe cz").update(on_sale=True)
    Source.objects.filter(supplier__name="RIGHT POWER").delete()
    assert take_shipped(read_fixtures()).added == []
    outcome = take_shipped([r for r in read_fixtures() if r["model"] != "tariffs.source"])
    assert (len(outcome.withdrawn), len(outcome.kept)) == (2, 1)
    assert Source.objects.get().supplier.name == "WATTe cz"


def test_a_shipped_source_goes_to_the_supplier_that_staff_entered_first(shipped):
    Supplier.objects.filter(name="RIGHT POWER").delete()
    ShippedRecord.objects.filter(key__contains="RIGHT POWER").delete()
    Supplier.objects.create(name="Right Power")
    take_shipped(read_fixtures())
    assert len(pages_of("Right Power")) == 1
    assert not Supplier.objects.filter(name="RIGHT POWER").exists()


def test_staff_keep_or_correct_suggested_pages(staff):
    supplier = Supplier.objects.get(name="MND Energie")
    kept, corrected = (
        Source.objects.create(supplier=supplier, url=url, is_suggested=True)
        for url in (PAGE, OTHER)
    )
    assert text_of(staff.get("/en/admin/tariffs/source/")).count("Found automatically") == 2
    assert "already exists" in text_of(edit(staff, corrected, url=PAGE))
    assert "Pages kept: 1." in text_of(act(staff, "keep", kept))
    assert edit(staff, corrected, url=f"{PAGE}plyn/").status_code == 302
    assert not Source.objects.filter(is_suggested=True).exists()
