"""What the preview and the dry run point out, and the columns of caveats' dates."""

from datetime import date

import pytest

from tariffs import models
from tariffs.editing.discontinuing import discontinue
from tariffs.editing.store import PRICE_LISTS
from tests.builders import TODAY, as_csv, offer, stored
from tests.html import text_of
from tests.staff.test_uploads import confirm, upload

from .test_refresh import lists_of, refresh, row  # noqa: F401

LINK = "https://a.example/2026.pdf"
RISE = date(2027, 3, 1)
LIMITED = "--only-listed-suppliers"


@pytest.fixture
def run(refresh):  # noqa: F811
    return refresh


@pytest.fixture
def rising(shipped):
    return stored(offer(caveats=("rise_expected",), rise_expected_on=RISE, source_url=LINK))


def test_the_preview_and_the_dry_run_point_out_the_same(rising, run, staff):
    discontinue([stored(offer("Gone")).pk], date(2026, 12, 10))
    rows = [row("A", 1100, caveats="rise_expected", source_url=LINK)]
    rows.append(row("Gone", caveats="", source_url=""))
    preview = upload(staff, as_csv(*rows), mode="suppliers", market_on=TODAY)
    for told in (text_of(preview), run(rows, LIMITED, "--dry-run")):
        assert "keep the link to the old document" in told
        assert "A – Test (row 2)" in told
        assert "keeps the caveat “Rise expected” but loses its date, 1 Mar 2027" in told
        assert "puts back what Gone no longer offers from 10 Dec 2026: Test." in told
        assert "Back on offer, although it was ended from 10 Dec 2026." in told
    assert "not confirmed" in confirm(staff, preview)
    assert "The import is done" in confirm(staff, preview, ["confirm"])
    assert (lists_of("A")[-1].source_url, lists_of("A")[-1].rise_expected_on) == (LINK, None)


@pytest.mark.parametrize(
    "filed",
    [
        row("A", caveats="rise_expected", source_url=LINK),
        row("A", 1100, caveats="", source_url="https://a.example/2027.pdf", rise_expected_on=""),
        row("A", 1100),
    ],
)
def test_nothing_is_pointed_out_without_a_cause(rising, run, filed):
    assert "Warning" not in run([filed], LIMITED)
    assert lists_of("A")[0].rise_expected_on == RISE


@pytest.mark.parametrize("day", [None, TODAY])
@pytest.mark.parametrize("price", [1000, 1100])
def test_the_dates_follow_their_columns(rising, run, price, day):
    dates = {"rise_expected_on": "1. 4. 2027", "supply_starts_on": "2027-02-01"}
    filed = row("A", price, valid_from="2026-01-01", caveats="rise_expected later_start", **dates)
    told = run([filed], *[LIMITED] * bool(day), day=day)
    last = lists_of("A")[-1]
    assert (last.rise_expected_on, last.supply_starts_on) == (date(2027, 4, 1), date(2027, 2, 1))
    assert ("Does it still hold?" in told) is (day is not None and price == 1100)


@pytest.mark.parametrize("day", [None, TODAY])
@pytest.mark.parametrize(
    ("caveats", "rise", "words"),
    [("rise_expected", "", "loses its date"), ("", RISE, "1 Mar 2027 without the caveat")],
)
def test_a_caveat_parted_from_its_date(rising, run, day, caveats, rise, words):
    filed = row("A", valid_from="2026-01-01", caveats=caveats, rise_expected_on=rise)
    assert words in run([filed], *[LIMITED] * bool(day), day=day)


def test_an_export_carries_the_dates_to_an_empty_install(rising, command, tmp_path):
    (tmp_path / "all.csv").write_text(command("export_offers"), "utf-8")
    models.PriceList.objects.filter(pk=rising.pk).delete()
    assert "New: 1, changed: 0" in command("import_offers", tmp_path / "all.csv")
    assert lists_of("A")[0].rise_expected_on == RISE
    models.PriceList.objects.update(rise_expected_on=None, supply_starts_on=None)
    assert command("export_offers").splitlines()[0].endswith(",caveats,source_url")


@pytest.mark.parametrize(
    ("off_from", "filed", "day"),
    [
        (date(2026, 12, 10), row("A", product="Never seen"), TODAY),
        (date(2026, 12, 10), row("A", 1100), date(2026, 12, 5)),
        (date(2026, 12, 10), row("A", valid_from="2026-01-01", valid_to=""), None),
        (date(2027, 1, 1), row("A", valid_to="2027-06-30"), TODAY),
        (date(2027, 1, 1), row("A", 1100, valid_from="2027-02-01"), TODAY),
        (date(2026, 1, 1), row("A"), TODAY),
    ],
    ids=["other product", "earlier day", "correction", "later end", "announced", "withdrawn"],
)
def test_every_way_back_of_an_ended_supplier_is_pointed_out(shipped, run, off_from, filed, day):
    discontinue([stored(offer()).pk], off_from)
    options = [LIMITED] * bool(day)
    assert "puts back what A no longer offers" in run([filed], *options, day=day)
    assert "puts back" not in run([filed], *options, day=day)


def test_a_list_that_stays_ended_is_no_comeback(shipped, run):
    ending = stored(offer())
    discontinue([ending.pk], date(2027, 1, 1))
    assert "Warning" not in run([row("A")], LIMITED)
    assert PRICE_LISTS.one(ending.pk).valid_to == date(2026, 12, 31)
