"""From a document's reading to the market, as staff do it. The reader is tested elsewhere."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from tariffs import models
from tariffs.admin import paste
from tariffs.documents.price_lists.reader import Document
from tariffs.documents.price_lists.readings import BandReading, Found, ListReading
from tariffs.editing import history
from tariffs.editing._matching import matching_lists
from tariffs.editing.store import PRICE_LISTS
from tariffs.pricing.prices import Step, Tariff
from tests.builders import TODAY, band, find, offer, stored
from tests.html import fields_of, link_to, text_of

from .pages import LISTS, TARIFFS, act, submit

AREAS = ["gasnet", "gasd", "ppd"]
OLD = offer("Zkouška", 1000, areas=frozenset(AREAS), bands=(band(0, 63, 1000, 100),))
FEBRUARY = date(2027, 2, 1)


def printed(*rows):
    return [
        BandReading(b.from_mwh, b.to_mwh, Found(b.czk_per_mwh, True), Found(b.czk_per_month, True))
        for b in (band(*row) for row in rows)
    ]


def reading(price=1100, **changes):
    plain = ListReading(printed((0, 63, price, 100)), supplier="Zkouška", product="Test")
    return replace(plain, **{"areas": ["gasnet"], "valid_from": TODAY} | changes)


@pytest.fixture
def read(staff, monkeypatch):
    def page(found, url=f"{LISTS}paste/"):
        document = Document([found], [], [], Decimal("1.21"))
        monkeypatch.setattr(paste, "read_price_lists", lambda *arguments: document)
        return staff.post(url, {"text": "a document"})

    return page


@pytest.fixture
def draft_form(staff, read):
    return lambda found: staff.get(link_to(read(found), "Fill in a draft"))


def prices(day=TODAY):
    """By area, for households and then for businesses."""
    lists = [
        item
        for item in PRICE_LISTS.relatives(OLD).values()
        if item.valid_from <= day <= (item.valid_to or day)
    ]
    return [
        item.bands_on(day)[0].czk_per_mwh
        for category in ("household", "business")
        for area in AREAS
        for item in lists
        if area in item.areas and category in item.categories
    ]


def test_other_areas_and_categories_keep_their_prices(staff, read, draft_form, api):
    old, found = stored(OLD), reading(categories=["household"])
    assert "These keep their prices" in text_of(read(found))
    assert submit(staff, draft_form(found), status="published").status_code == 302
    assert prices() == [1100, 1000, 1000, 1000, 1000, 1000]
    assert PRICE_LISTS.one(old.pk) == replace(OLD, id=old.slug, valid_to=date(2026, 12, 19))
    copy = models.PriceList.objects.get(product=old.product, valid_from=TODAY, areas__code="ppd")
    assert copy.checked_on == OLD.checked_on
    assert old.slug in history.last_change(copy).comment
    assert find(api(area="ppd", date="2026-12-19")["offers"], "Zkouška")["id"] == old.slug


def test_announcing_one_area_keeps_the_offer_in_another(staff, draft_form, api):
    stored(OLD)
    before = find(api(area="ppd")["offers"], "Zkouška")
    submit(staff, draft_form(reading(valid_from=FEBRUARY)), status="published")
    assert prices(FEBRUARY)[:3] == [1100, 1000, 1000]
    assert find(api(area="ppd")["offers"], "Zkouška") == before | {"valid_to": "2027-01-31"}


def test_staff_can_extend_the_new_prices(staff, draft_form):
    stored(OLD)
    submit(staff, draft_form(reading(categories=["household"])), ["extend"], status="published")
    assert prices() == [1100] * 6
    assert len(PRICE_LISTS.relatives(OLD)) == 2


def test_a_document_for_each_area_in_turn_loses_no_id(staff, draft_form):
    stored(OLD)
    ids = set()
    for area, price in zip(AREAS, (1100, 1110, 1120), strict=True):
        saved = submit(staff, draft_form(reading(price, areas=[area])), status="published")
        assert saved.status_code == 302
        earlier, ids = ids, {item.id for item in PRICE_LISTS.relatives(OLD).values()}
        assert earlier <= ids
    assert prices() == [1100, 1110, 1120] * 2


def test_drafts_for_two_areas_are_published_together(staff, draft_form):
    stored(OLD)
    for area in ("gasnet", "ppd"):
        submit(staff, draft_form(reading(areas=[area])))
    act(staff, "publish", *models.PriceList.objects.filter(status="draft"))
    assert prices() == [1100, 1000, 1100] * 2


def test_replacing_a_list_from_its_first_day_needs_confirming(staff, draft_form):
    stored(OLD)
    asked = submit(staff, draft_form(reading(valid_from=OLD.valid_from)), status="published")
    assert "Links shared earlier change" in text_of(asked)
    assert prices() == [1000] * 6
    submit(staff, asked, ["confirm"])
    assert prices() == [1100, 1000, 1000] * 2


def test_competing_dates_leave_the_start_to_staff(staff, read, draft_form):
    stored(OLD)
    found = reading(valid_from=None, dates_compete=True)
    assert "new period" not in text_of(read(found))
    form = draft_form(found)
    assert fields_of(form)["valid_from"] == [""]
    assert submit(staff, form, status="published").status_code == 200
    asked = submit(staff, form, status="published", valid_from="1. 2. 2027")
    assert "This one ends Zkouška" in text_of(asked)
    assert prices(FEBRUARY) == [1000] * 6


def test_terms_are_suggested_for_a_new_product_only(read, draft_form):
    quotes = {"fixation_months": "<b>fixace 24 měsíců</b>"}
    found = reading(fixation_months=24, contract_months=0, product_is_new=True, quotes=quotes)
    assert "24 suggestion <b>fixace 24 měsíců</b>" in text_of(read(found))
    form = draft_form(found)
    assert [fields_of(form)[f"{n}_months"] for n in ("fixation", "contract")] == [["24"], [""]]
    assert text_of(form).count("A suggestion from the document") == 3
    stored(replace(OLD, fixation_months=12))
    assert "seems to say 24. We have 12" in text_of(read(found))
    assert fields_of(draft_form(found))["fixation_months"] == ["12"]


def test_a_document_that_we_have_is_checked_today(staff, read):
    row = stored(replace(OLD, bands=(band(0, None, 1000, 100),)))
    page = read(reading(1000))
    assert "It matches a list that we publish" in text_of(page)
    assert "It neither confirms nor removes" in text_of(page)
    assert "Fill in a draft" not in text_of(page)
    staff.post(LISTS, fields_of(page) | {"action": "checked_today"})
    row.refresh_from_db()
    assert (row.checked_on, row.bands.get().to_mwh) == (TODAY, None)


STEPPED = {"steps": (Step(FEBRUARY, (band(0, 63, 900, 100),)),)}


@pytest.mark.parametrize(
    ("ours", "document", "confirms"),
    [
        ({}, {"bands": printed((0, 15, 1000, 100), (15, 63, 1000, 100))}, True),
        ({}, {"bands": printed((0, 15, 1000, 100), (15, 63, 1000, 101))}, None),
        ({}, {"bands": printed((0, 630, 1000, 100))}, None),
        ({"bands": (band(0, 7, 999, 100), band(7, 63, 1000, 100))}, {}, None),
        ({}, {"valid_from": date(2025, 6, 1)}, True),
        ({}, {"valid_from": FEBRUARY}, False),
        ({"valid_from": FEBRUARY}, {"valid_from": FEBRUARY}, True),
        ({"valid_to": date(2026, 6, 30)}, {"valid_from": date(2026, 1, 1)}, False),
        ({}, {"valid_from": None, "dates_compete": True}, False),
        ({"areas": frozenset(["gasnet"])}, {"areas": AREAS}, None),
        ({"categories": frozenset(["business"])}, {"categories": ["household"]}, None),
        ({}, {"pricing": "spot"}, None),
        ({}, {"product": "Other"}, None),
        (STEPPED, {}, None),
        (STEPPED, {"step_days": [FEBRUARY], "later_prices": [printed((0, 63, 900, 100))]}, True),
    ],
)
def test_what_matches_and_what_it_confirms(ours, document, confirms):
    match = matching_lists(reading(1000, **document), {1: replace(OLD, **ours)}, TODAY)
    assert (match and match.confirms_today) is confirms


def next_year(fee=0, **changes):
    figures = map(Decimal, (fee, 115, "10.69"))
    bands = (band(0, 63, 400, 150),)
    tariff = Tariff("gasnet", date(2027, 1, 1), date(2027, 12, 31), *figures, bands)
    return reading(bands=[], refusal="No supplier's prices.", new_tariff=tariff, **changes)


@pytest.mark.parametrize(("included", "price"), [("yes", "395.5"), ("no", "400")])
def test_the_operators_fee_is_asked_about_and_counted_once(staff, draft_form, included, price):
    question = draft_form(next_year())
    assert "included" not in fields_of(question)
    assert submit(staff, question, fee="4,5").status_code == 200
    assert "must be lower" in text_of(submit(staff, question, included="yes", fee="450"))
    form = fields_of(staff.get(submit(staff, question, included=included, fee="4,5").url))
    assert form["bands-0-czk_per_mwh"] == [price]
    assert (form["market_operator_czk_per_mwh"], form["valid_to"]) == (["4.5"], ["2027-12-31"])


def test_a_stored_draft_gets_the_fee_with_its_bands(staff, read):
    old = models.RegulatedTariff.objects.get(area__code="gasnet", valid_from="2026-01-01")
    act(staff, "new_period", old)
    draft = models.RegulatedTariff.objects.get(status="draft")
    page = read(next_year(), f"{TARIFFS}paste/?into={draft.pk}")
    question = staff.get(link_to(page, "Fill in a draft regulated"))
    form = fields_of(staff.get(submit(staff, question, included="yes", fee="5").url))
    assert (form["bands-0-czk_per_mwh"], form["market_operator_czk_per_mwh"]) == (["395"], ["5"])


def test_a_document_that_tells_about_the_fee_is_not_asked(draft_form):
    form = fields_of(draft_form(next_year(5, fee_is_included=True)))
    assert (form["bands-0-czk_per_mwh"], form["market_operator_czk_per_mwh"]) == (["400"], ["5"])


def test_a_tariff_that_we_have_is_named(read, catalogue):
    page = read(reading(bands=[], refusal="No prices.", tariff=catalogue.tariffs[0]))
    assert "We already have these distribution prices" in text_of(page)
