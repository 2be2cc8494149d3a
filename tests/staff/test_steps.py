"""Steps, dated terms and bonuses on their way through files, the admin and the pages."""

from datetime import date

import pytest
from django.core.management import CommandError
from reversion.models import Version

from tariffs import models
from tariffs.editing.store import PRICE_LISTS
from tests.builders import ROW, as_csv, find
from tests.html import text_of

from .pages import LISTS, edit, submit

TERMS = {"fixation_months": "0", "contract_months": "", "band_to_mwh": "63", "step_from": ""}
FIRST = (
    ROW
    | TERMS
    | {
        "fixed_until": "2028-12-31",
        "contract_until": "2028-12-31",
        "bonus_czk": "1000",
        "bonus_condition": "Sign online.",
    }
)
SECOND = FIRST | {"step_from": "1. 7. 2027", "czk_per_mwh": "1400"}


@pytest.fixture
def imported(command, tmp_path):
    def run(content, *options):
        (tmp_path / "steps.csv").write_text(content, "utf-8")
        return command("import_offers", tmp_path / "steps.csv", *options)

    return run


@pytest.fixture
def row(imported):
    imported(as_csv(SECOND, FIRST))
    return models.PriceList.objects.get(product__name=ROW["product"])


def test_the_json_and_the_bill_page(row, api, client):
    found = find(api()["offers"], ROW["supplier"])
    assert [(s["valid_from"], s["czk_per_mwh"]) for s in found["steps"]] == [
        ("2026-12-01", "1234.5"),
        ("2027-07-01", "1400"),
    ]
    assert (found["guarantee"], found["flags"], found["fixed_until"]) == (
        "fixed",
        ["price_rises"],
        "2028-12-31",
    )
    assert found["bonus"] == {"czk": "1000.00", "condition": "Sign online."}
    text = text_of(client.get(f"/en/compare/offer/{row.slug}/?area=gasnet&consumption=15000"))
    for words in (
        "The supplier's price holds until 31 Dec 2028.",
        "A higher step starts on 1 Jul 2027",
        "bonus of 1 000 Kč, which is not in the total. Condition: Sign online.",
        "1 Jul 2027 – 31 Dec 2028 1 400.00 99.00 Average over the term",
    ):
        assert words in text


def test_an_export_has_the_columns_only_when_needed_and_imports_again(command, imported):
    header = command("export_offers").partition("\n")[0].split(",")
    assert header == [*ROW, "rise_expected_on", "supply_starts_on"]
    imported(as_csv(FIRST, SECOND))
    assert "changed: 0" in imported(command("export_offers"))
    assert "changed: 0" in imported(
        as_csv(ROW | {"fixation_months": "0", "contract_months": "", "band_to_mwh": "63"})
    )


def test_a_refresh_after_a_step_has_started_still_knows_the_list(row, imported):
    options = ("--market-on", "2027-08-01", "--only-listed-suppliers")
    assert "changed: 0, new: 0, only checked: 1" in imported(as_csv(FIRST, SECOND), *options)
    assert "changed: 1" in imported(as_csv(FIRST, SECOND | {"czk_per_mwh": "1300"}), *options)


@pytest.mark.parametrize(
    ("first", "second", "cause"),
    [
        ({}, {"step_from": "2026-12-01"}, "must start after the list"),
        ({}, {"step_from": "2029-01-01"}, "after the fixation ends"),
        ({}, {"band_from_mwh": "5"}, "Step from 1\xa0Jul\xa02027: Band 5–63"),
        ({"fixed_until": ""}, {}, "need a fixation"),
        ({"fixation_months": "12"}, {}, "either months or a day"),
        ({"bonus_condition": ""}, {}, "go together"),
    ],
)
def test_the_validator(imported, command, first, second, cause):
    with pytest.raises(CommandError):
        imported(as_csv(FIRST | first, SECOND | first | second))
    assert cause in command.output.getvalue()


def test_the_admin_edits_a_step_and_the_history_reverts_it(row, staff):
    before = PRICE_LISTS.one(row.pk)
    assert edit(staff, row, bands_1_czk_per_mwh="1350", bonus_czk="500").status_code == 302
    assert PRICE_LISTS.one(row.pk).bands_on(date(2027, 7, 1))[0].czk_per_mwh == 1350
    assert "step from 1 Jul 2027: 0–63 MWh, price (Kč/MWh): 1 400 → 1 350" in text_of(
        staff.get(f"{LISTS}{row.pk}/history/")
    )
    submit(
        staff,
        staff.get(f"{LISTS}{row.pk}/history/{Version.objects.get_for_object(row).last().pk}/"),
    )
    assert PRICE_LISTS.one(row.pk) == before
