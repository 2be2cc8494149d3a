"""The whole market from one file, and taking imports back."""

from datetime import date, timedelta
from random import Random

import pytest
from django.core.management import CommandError

from tariffs import models
from tariffs.catalogue.load import load_catalogue
from tariffs.editing.store import PRICE_LISTS
from tariffs.pricing.comparison import compare
from tariffs.validation import Timelines
from tests.builders import TODAY, as_csv, ask, offer, stored
from tests.html import text_of

YESTERDAY = TODAY - timedelta(days=1)
PLACES = [(area, category) for area in ("gasnet", "ppd") for category in ("household", "business")]


def row(name, price=1000, **changes):
    """With only the columns that nobody can do without."""
    place = {"areas": "gasnet", "categories": "household business"}
    prices = {"band_from_mwh": 0, "band_to_mwh": "", "czk_per_mwh": price, "czk_per_month": 100}
    return {"supplier": name, "product": "Test"} | place | prices | changes


@pytest.fixture
def market(shipped):
    """Five made-up offers in place of the shipped ones."""
    models.PriceList.objects.filter(reference=False).delete()
    return {name: stored(offer(name)) for name in "ABCDE"}


@pytest.fixture
def refresh(command, tmp_path):
    def run(rows, *options, day=TODAY):
        columns = dict.fromkeys((name for own in rows for name in own), "")
        (tmp_path / "market.csv").write_text(as_csv(*(columns | own for own in rows)), "utf-8")
        mode = ["--market-on", day] if day else []
        return command("import_offers", tmp_path / "market.csv", *mode, *options).replace(
            "\xa0", " "
        )

    return run


def lists_of(name):
    own = [item for item in PRICE_LISTS.published().values() if item.supplier == name]
    return sorted(own, key=lambda item: (item.valid_from, sorted(item.areas)))


def periods(name):
    return [(i.valid_from, i.valid_to, i.bands[0].czk_per_mwh) for i in lists_of(name)]


def test_each_row_of_the_table(market, refresh):
    start, later = date(2026, 1, 1), date(2027, 2, 1)
    output = refresh(
        [
            row("A", valid_from="2020-05-05"),
            row("B", 900),
            row("D"),
            row("D", 1200, valid_from=later),
            row("E"),
            row("F", 1500, valid_from="2026-03-01"),
        ]
    )
    [same] = lists_of("A")
    assert (same.id, same.valid_from, same.checked_on) == (market["A"].slug, start, TODAY)
    assert periods("B") == [(start, YESTERDAY, 1000), (TODAY, None, 900)]
    assert periods("C") == [(start, YESTERDAY, 1000)]
    assert periods("D") == [(start, date(2027, 1, 31), 1000), (later, None, 1200)]
    assert periods("F") == [(TODAY, None, 1500)]
    assert output.index("ended: C") < output.index("changed: B") < output.index("new: F")
    assert "1 000.00 → 900.00 Kč/MWh (−10 %)" in output
    assert (
        "recommended offer changes from A – Test to B – Test: household, 500 kWh (GasNet)" in output
    )
    assert "only checked: 2" in output
    assert "E – Test" not in output


def test_other_terms_start_a_new_list_and_absent_columns_keep_theirs(market, refresh):
    models.PriceList.objects.update(fixation_months=12, caveats="maybe_withdrawn")
    refresh([row("A", 1100), *map(row, "BCDE")])
    assert [(i.fixation_months, i.caveats) for i in lists_of("A")] == [
        (12, ("maybe_withdrawn",)),
        (12, ()),
    ]
    refresh([row(name, fixation_months=24 if name == "B" else 12) for name in "BCDE"])
    assert [item.fixation_months for item in lists_of("B")] == [12, 24]


def test_a_new_product_without_its_terms_is_warned_about(market, refresh):
    assert "no column pricing, fixation_months" in refresh([*map(row, "ABCDEF")])
    assert "no column" not in refresh([*map(row, "ABCDEF")])


def test_the_same_prices_in_other_bands_are_the_same(market, refresh):
    refresh([row("A", band_to_mwh=15), row("A", band_from_mwh=15), *map(row, "BCDE")])
    assert len(lists_of("A")) == 1


def test_a_list_that_changes_in_one_area_only_is_cut(market, refresh):
    stored(offer("Wide", areas=frozenset(["gasnet", "ppd", "gasd"])))
    refresh([*map(row, "ABCDE"), row("Wide"), row("Wide", 1100, areas="ppd")])
    assert [(sorted(i.areas), i.valid_to, i.bands[0].czk_per_mwh) for i in lists_of("Wide")] == [
        (["gasd", "gasnet", "ppd"], YESTERDAY, 1000),
        (["gasnet"], None, 1000),
        (["ppd"], None, 1100),
    ]


def test_reference_ended_and_announced_lists_are_left_alone(market, refresh):
    stored(offer("Reference", reference=True))
    stored(offer("Announced", valid_from=date(2027, 3, 1)))
    before = {name: lists_of(name) for name in ("Reference", "Announced", "Carbounion")}
    refresh([*map(row, "ABCDE"), row("Announced", 800), row("Carbounion", valid_to="2016-12-31")])
    assert periods("Announced")[0] == (TODAY, date(2027, 2, 28), 800)
    assert {name: lists_of(name)[-1:] for name in before} == before


def test_a_second_file_for_the_same_day_corrects_the_first(market, refresh):
    refresh([row("A", 1100), *map(row, "BCDEF")])
    first = lists_of("A")[-1].id
    refresh([row("A", 1050), *map(row, "BCDE")])
    assert [(i.id, i.bands[0].czk_per_mwh) for i in lists_of("A")[1:]] == [(first, 1050)]
    assert lists_of("F") == []


def test_ending_over_a_fifth_needs_force_unless_limited_to_the_files_suppliers(market, refresh):
    with pytest.raises(CommandError, match=r"2 of 5.*--force"):
        refresh([*map(row, "ABC")])
    assert "Ended: 0" in refresh([*map(row, "ABC")], "--only-listed-suppliers")
    assert periods("D")[0][1] is None
    assert "Ended: 2" in refresh([*map(row, "ABC")], "--force")


def test_a_renamed_supplier_is_found_under_its_old_name(market, refresh):
    models.Supplier.objects.filter(name="A").update(name="Renamed")
    refresh([row("A", 1100), row("A", product="Other"), *map(row, "BCDE")])
    assert (lists_of("A"), len(lists_of("Renamed"))) == ([], 3)


def test_a_list_given_twice_is_an_error(market, refresh, command):
    with pytest.raises(CommandError):
        refresh([row("A"), row("A", 1100, areas="gasnet ppd")])
    assert "A – Test is already in row 2" in command.output.getvalue()


def test_an_ordinary_import_that_overlaps_names_the_product_and_the_way(market, refresh, command):
    with pytest.raises(CommandError):
        refresh([row("B", valid_from=TODAY)], day=None)
    assert all(words in command.output.getvalue() for words in ("B – Test", "--market-on"))


@pytest.mark.parametrize("day", [None, TODAY])
def test_prices_with_vat_are_warned_about_and_the_source_stays(market, refresh, day):
    models.PriceList.objects.update(source="A document")
    rows = [row(name, 1210, valid_from="2026-01-01") for name in "ABCDE"]
    assert "exactly the earlier prices plus VAT" in refresh(rows, day=day)
    assert lists_of("A")[0].source.en == "A document"


def test_the_bill_shows_earlier_prices(market, refresh, client):
    refresh([row("A", 1100), *map(row, "BCDE")])
    page = client.get(f"/en/compare/offer/{lists_of('A')[-1].id}/?area=gasnet&consumption=15000")
    assert "Kč/month 1 Jan 2026 – 19 Dec 2026 1 000.00 100.00" in text_of(page)


def test_undo_gives_the_export_back_and_leaves_no_names(market, refresh, command):
    before = command("export_offers")
    refresh([row("A", 1100), *map(row, "BCDF")])
    assert "market.csv" in command("undo_import", "--dry-run")
    assert command("export_offers") != before
    command("undo_import")
    assert command("export_offers") == before
    assert not models.Supplier.objects.filter(name="F").exists()
    with pytest.raises(CommandError, match="no such import"):
        command("undo_import")


def test_an_earlier_import_can_be_undone_only_if_nothing_touched_its_lists(
    market, refresh, command
):
    refresh([row("F", valid_from=TODAY)], day=None)
    refresh([row("G", valid_from=TODAY)], day=None)
    refresh([row("G", 1100, valid_from=TODAY)], day=None)
    third, second, first = models.ImportRecord.objects.all()
    with pytest.raises(CommandError, match=f"later import {third.pk} "):
        command("undo_import", second.pk)
    command("undo_import", first.pk)
    assert (lists_of("F"), len(lists_of("G"))) == ([], 1)
    models.PriceBand.objects.filter(sheet__product__supplier__name="G").update(czk_per_month=5)
    with pytest.raises(CommandError, match=r"G – Test .* was changed since"):
        command("undo_import")


def test_undo_never_brings_back_an_overlap(market, refresh, command):
    refresh([*map(row, "BCDE")])
    stored(offer("A", valid_from=date(2027, 1, 1)))
    with pytest.raises(CommandError, match="would overlap"):
        command("undo_import")
    assert periods("A")[0][1] == YESTERDAY


@pytest.mark.parametrize(
    ("kind", "content"),
    [
        ("market_data", "date,czk_per_eur\n2026-12-01,24\n2026-12-02,25\n"),
        (
            "regulated",
            "area,valid_from,valid_to,band_from_mwh,band_to_mwh,czk_per_mwh,czk_per_month,"
            "czk_per_m3_capacity,market_operator_czk_per_mwh,capacity_divisor,kwh_per_m3,source\n"
            "ppd,2026-01-01,,0,63,400,100,,4.06,115,10.55,x\n",
        ),
    ],
)
def test_other_kinds_of_import_are_undone_too(command, tmp_path, kind, content):
    models.MarketDay.objects.create(day=date(2026, 12, 1), czk_per_eur=23)
    before = load_catalogue()
    (tmp_path / "file.csv").write_text(content)
    command(f"import_{kind}", tmp_path / "file.csv")
    changed = load_catalogue()
    command("undo_import")
    states = [(c.tariffs, c.czk_per_eur) for c in (before, changed, load_catalogue())]
    assert states[0] == states[2] != states[1]


def random_file(random, day):
    """The rows, and the price that each product, area and category has on the day."""
    rows, prices = [], {}
    for name in "ABCF":
        starts = [day] + [day + timedelta(days=40)] * (random.random() < 0.25)
        for start in starts:
            for areas in random.choice([["gasnet ppd"], ["gasnet", "ppd"], ["gasnet"], []]):
                price = random.choice([1000, 1000, 1100])
                categories = random.choice(
                    ["household business", "household business", "household"]
                )
                rows.append(row(name, price, areas=areas, categories=categories, valid_from=start))
                places = [(a, c) for a in areas.split() for c in categories.split()]
                prices |= {(name, *place): price for place in places if start == day}
    return [*rows, row("E")], prices | {("E", *place): 1000 for place in PLACES[:2]}


def answers(days):
    catalogue = load_catalogue()
    return {
        (day, area, category): [
            (found.price_list.id, found.bill.total)
            for found in compare(catalogue, ask(day=day, area=area, category=category)).offers
        ]
        for day in days
        for area, category in PLACES
    }


@pytest.mark.parametrize("seed", range(8))
def test_any_run_of_refreshes_and_undos_keeps_the_past_and_leaves_no_overlap(
    market, refresh, command, seed
):
    random, day, exports = Random(seed), TODAY, []
    for _step in range(7):
        if exports and random.random() < 0.3:
            command("undo_import")
            assert command("export_offers") == exports.pop()
            continue
        day += timedelta(days=random.choice([0, 1, 7, 40, -3, 400]))
        earlier = [day - timedelta(days=back) for back in (1, 2, 8, 39, 200)]
        before, export = answers(earlier), command("export_offers")
        rows, prices = random_file(random, day)
        if "take it back" in refresh(rows, "--force", day=day):
            exports.append(export)
        published = list(PRICE_LISTS.published().values())
        timelines = Timelines(published)
        assert not any(timelines.overlapping(item) for item in published)
        assert answers(earlier) == before
        assert prices == {
            (item.supplier, area, category): item.bands[0].czk_per_mwh
            for item in published
            if item.valid_from <= day <= (item.valid_to or day)
            for area in item.areas
            for category in item.categories
        }
        assert "take it back" not in refresh(rows, "--force", day=day)


def test_a_link_to_an_earlier_day_does_not_learn_of_later_prices(market, refresh, api):
    before = api(date=YESTERDAY, horizon="12m")["offers"]
    refresh([row("A", 1200), row("B"), row("B", 1200, valid_from="2027-02-01"), *map(row, "CDE")])
    after = api(date=YESTERDAY, horizon="12m")["offers"]
    assert [(o["id"], o["total"], o["flags"]) for o in after] == [
        (o["id"], o["total"], []) for o in before
    ]
    assert api()["offers"][0]["flags"] == ["price_rises"]
