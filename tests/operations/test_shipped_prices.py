import json
from copy import deepcopy
from datetime import date

import pytest

from tariffs import models
from tariffs.catalogue.load import load_catalogue
from tariffs.editing.shipped import FIXTURES, BadFixture, read_fixtures, take_shipped
from tariffs.editing.store import PRICE_LISTS, TARIFFS
from tests.builders import offer, stored
from tests.staff.pages import mnd


def records_of(records, slug):
    return [
        r for r in records if r["fields"].get("slug") == slug or r["fields"].get("sheet") == [slug]
    ]


def release_with_price(slug, price):
    records = read_fixtures()
    records_of(records, slug)[-1]["fields"]["czk_per_mwh"] = price
    return records


def release_with_successor(slug):
    records = read_fixtures()
    old = records_of(records, slug)
    head, *bands = deepcopy(old)
    old[0]["fields"]["valid_to"] = "2027-01-31"
    head["fields"] |= {"slug": "successor", "valid_from": "2027-02-01"}
    for record in bands:
        record["fields"]["sheet"] = ["successor"]
    return [*records, head, *bands]


def test_the_fixtures_hold_everything_with_its_source(catalogue):
    sheets = (catalogue.price_lists, catalogue.tariffs)
    assert [(len(group), sum(len(s.bands) for s in group)) for group in sheets] == [
        (227, 544),
        (9, 73),
    ]
    assert all(sheet.source.en and sheet.source.cs for group in sheets for sheet in group)
    assert [spot.czk_per_mwh for spot in catalogue.spot_assumptions] == [2300, 5830]
    assert sum(catalogue.monthly_shares.values()) == 100


def test_loaddata_reads_them_too(command, catalogue):
    models.PriceList.objects.all().delete()
    command("loaddata", *FIXTURES)
    loaded = load_catalogue()
    assert (loaded.alphabetical, loaded.tariffs) == (catalogue.alphabetical, catalogue.tariffs)


def test_setup_and_update_leave_edits_and_deletions_alone(command, settings, tmp_path):
    settings.STATIC_ROOT = tmp_path
    mnd().bands.update(czk_per_mwh=999)
    models.PriceList.objects.filter(reference=True).delete()
    models.TaxRate.objects.update(vat_percent=12)
    models.SpotAssumption.objects.all().delete()
    before = vars(load_catalogue())
    command("setup")
    assert "Added: 0, updated: 0" in command("update_prices")
    assert vars(load_catalogue()) == before


def test_newer_prices_replace_untouched_ones_only(shipped):
    slug = mnd().slug
    assert len(take_shipped(release_with_price(slug, "1400"), dry_run=True).updated) == 1
    assert mnd().bands.last().czk_per_mwh != 1400
    take_shipped(release_with_price(slug, "1400"))
    assert mnd().bands.last().czk_per_mwh == 1400
    mnd().bands.update(czk_per_mwh=999)
    assert len(take_shipped(release_with_price(slug, "1500")).kept) == 1
    assert mnd().bands.last().czk_per_mwh == 999


def test_a_shipped_successor_ends_the_old_list(shipped):
    outcome = take_shipped(release_with_successor(mnd().slug))
    assert (len(outcome.added), len(outcome.updated), outcome.kept) == (1, 1, [])


def test_a_shipped_list_never_overlaps_the_staffs_own(shipped):
    row = mnd()
    models.PriceList.objects.filter(pk=row.pk).update(valid_to=date(2026, 12, 31))
    stored(offer("MND Energie", product=row.product.name, valid_from=date(2027, 1, 1)))
    outcome = take_shipped(release_with_successor(row.slug))
    assert (outcome.added, outcome.updated, len(outcome.kept)) == ([], [], 2)


def test_fixtures_go_through_the_validator(shipped):
    with pytest.raises(BadFixture, match="negative"):
        take_shipped(release_with_price(mnd().slug, "-1"))


def record_of(records, model, **fields):
    own = (r for r in records if r["model"] == f"tariffs.{model}")
    return next(r for r in own if r["fields"].items() >= fields.items())


@pytest.mark.parametrize(
    "renamed", [{"supplier": "MND"}, {"product": "Jiný"}, {"supplier": "MND", "product": "Jiný"}]
)
def test_what_staff_renamed_gets_its_successor_under_the_new_name(shipped, renamed):
    row = mnd()
    records = release_with_successor(row.slug)
    for owner, name in ((row.product.supplier, "supplier"), (row.product, "product")):
        owner.name = renamed.get(name, owner.name)
        owner.save()
    counts = models.Supplier.objects.count(), models.Product.objects.count()
    outcome = take_shipped(records)
    assert (len(outcome.added), len(outcome.updated), outcome.kept) == (1, 1, [])
    assert models.PriceList.objects.get(slug="successor").product == row.product
    assert (models.Supplier.objects.count(), models.Product.objects.count()) == counts


def test_a_list_that_a_release_drops_ends_and_can_come_back(api):
    slug, records = mnd().slug, read_fixtures()
    without = [r for r in records if r not in records_of(records, slug)]
    assert len(take_shipped(without).withdrawn) == 1
    assert [slug in str(api(date=day)) for day in ("2026-12-19", "2026-12-20")] == [True, False]
    assert take_shipped(without).withdrawn == []
    take_shipped(records)
    assert slug in str(api())


def test_a_list_that_a_release_unpublishes_goes_unless_staff_changed_it(shipped):
    records = read_fixtures()
    records_of(records, mnd().slug)[0]["fields"]["status"] = "draft"
    assert len(take_shipped(records, dry_run=True).withdrawn) == 1
    mnd().bands.update(czk_per_mwh=999)
    assert (len(take_shipped(records).kept), mnd().status) == (1, "published")


def test_a_corrected_start_keeps_the_row_and_its_id(shipped):
    row, records = mnd(), read_fixtures()
    head, *bands = records_of(records, row.slug)
    head["fields"] |= {"slug": "corrected", "valid_from": "2026-10-01"}
    for record in bands:
        record["fields"]["sheet"] = ["corrected"]
    outcome = take_shipped(records)
    assert (outcome.added, len(outcome.updated), outcome.kept, outcome.withdrawn) == ([], 1, [], [])
    assert (mnd().slug, mnd().valid_from) == (row.slug, date(2026, 10, 1))
    bands[-1]["fields"]["czk_per_mwh"] = "1400"
    assert len(take_shipped(records).updated) == 1
    assert PRICE_LISTS.one(row.pk).bands[-1].czk_per_mwh == 1400


def test_a_tariffs_start_can_be_corrected_too(shipped):
    text = json.dumps([r for r in read_fixtures() if "regulated" in r["model"]])
    others = [r for r in read_fixtures() if "regulated" not in r["model"]]
    outcome = take_shipped(others + json.loads(text.replace("2026-01-01", "2026-01-02")))
    assert (len(outcome.updated), outcome.kept) == (3, [])
    assert sum(t.valid_from == date(2026, 1, 2) for t in TARIFFS.published().values()) == 3


def test_changed_notes_and_rates_are_taken_unless_staff_changed_theirs(shipped):
    records = read_fixtures()
    record_of(records, "product", name="Superior")["fields"]["note"] = "New"
    record_of(records, "product", name="FRIENDS")["fields"]["note"] = "New"
    record_of(records, "taxrate")["fields"]["gas_tax_czk_per_mwh"] = "31"
    models.Product.objects.filter(name="FRIENDS").update(note="Ours")
    outcome = take_shipped(records)
    notes = dict(models.Product.objects.exclude(note="").values_list("name", "note"))
    assert (notes, len(outcome.kept)) == ({"Superior": "New", "FRIENDS": "Ours"}, 1)
    assert models.TaxRate.objects.get().gas_tax_czk_per_mwh == 31


@pytest.mark.parametrize(("edited", "area"), [(False, "gasnet"), (True, "gasd")])
def test_a_split_postcode_range_is_never_laid_over_the_old_one(api, edited, area):
    records = read_fixtures()
    old = record_of(records, "postcoderange", first=10000)
    records.append(old | {"fields": {"first": 12000, "last": 14800, "areas": [["gasnet"]]}})
    old["fields"]["last"] = 11999
    if edited:
        models.PostcodeRange.objects.get(first=10000).areas.set(
            models.Area.objects.filter(code=area)
        )
    take_shipped(records)
    assert api(area="", postcode="13000")["query"]["area"] == area
