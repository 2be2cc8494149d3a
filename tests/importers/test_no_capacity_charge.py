"""A capacity price of zero says that there is no such charge; a blank is unknown."""

import pytest

from tariffs import models
from tariffs.editing.shipped import read_fixtures, take_shipped
from tests.builders import TODAY, as_csv
from tests.staff.pages import edit

CEZ = "cez-prodej-plyn-na-dobu-neurcitou-20260101-4b9d01"


@pytest.fixture
def warns(api):
    return lambda: "capacity_unknown" in [w["code"] for w in api(consumption="64 MWh")["warnings"]]


@pytest.fixture
def imported(command, tmp_path):
    def run(text, *options):
        (tmp_path / "offers.csv").write_text(text, "utf-8")
        command("import_offers", tmp_path / "offers.csv", *options)

    return run


def made_up(capacity):
    names = {"supplier": "A", "product": "Test", "areas": "gasnet", "categories": "household"}
    prices = {"czk_per_mwh": 1300, "czk_per_month": 100, "czk_per_m3_capacity": capacity}
    top = names | prices | {"valid_from": TODAY, "band_from_mwh": 63, "band_to_mwh": ""}
    return as_csv(top | {"band_from_mwh": 0, "band_to_mwh": 63, "czk_per_m3_capacity": ""}, top)


def capacities():
    bands = models.PriceBand.objects.filter(sheet__product__supplier__name="A", from_mwh=63)
    return [band.czk_per_m3_capacity for band in bands]


def test_update_prices_brings_the_zeros_to_an_older_install(command, warns):
    older = read_fixtures()
    for record in older:
        if record["fields"].get("czk_per_m3_capacity") == "0":
            del record["fields"]["czk_per_m3_capacity"]
    take_shipped(older)
    assert warns()
    assert "updated: 6" in command("update_prices")
    assert not warns()


def test_staff_can_say_none_or_unknown(staff, warns):
    row = models.PriceList.objects.get(slug=CEZ)
    page = staff.get(f"/en/admin/tariffs/pricelist/{row.pk}/change/")
    assert "0 = none, empty = unknown" in page.text
    field = f"bands_{row.bands.count() - 1}_czk_per_m3_capacity"
    for typed, is_unknown in (("", True), ("0", False)):
        assert edit(staff, row, **{field: typed}).status_code == 302
        assert warns() == is_unknown


def test_a_zero_survives_export_import_and_undo(command, imported, warns):
    imported(made_up(0))
    export = command("export_offers")
    imported(made_up(""))
    assert (capacities(), warns()) == ([None], True)
    command("undo_import")
    assert (capacities(), warns()) == ([0], False)
    imported(made_up(""))
    imported(export)
    assert (capacities(), warns()) == ([0], False)


def test_a_refresh_learns_a_zero_and_a_blank_keeps_it(command, imported):
    models.PriceList.objects.filter(reference=False).delete()
    imported(made_up(""))
    imported(made_up(0), "--market-on", TODAY)
    assert capacities() == [0]
    command("undo_import")
    assert capacities() == [None]
    for capacity in (0, ""):
        imported(made_up(capacity), "--market-on", TODAY)
    assert capacities() == [0]
