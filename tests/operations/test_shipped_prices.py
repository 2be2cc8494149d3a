from copy import deepcopy
from datetime import date

import pytest

from tariffs import models
from tariffs.catalogue.load import load_catalogue
from tariffs.editing.shipped import FIXTURES, BadFixture, read_fixtures, take_shipped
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
        (225, 530),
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
