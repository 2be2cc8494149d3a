"""Seeded lists in shuffled layouts: each is read exactly, or its gap is said."""

from datetime import date
from random import Random

import pytest

from tariffs.documents.pdf import read_pdf
from tariffs.documents.price_lists.positions import page_text
from tariffs.documents.price_lists.reader import read_price_lists
from tariffs.documents.price_lists.sources import from_pdf

from .made_up_lists import EDGES, FINE_EDGES, Layout, made_up_bands, next_year
from .pdfs import joined

TODAY = date(2026, 12, 20)


def made_up(catalogue, random, tariff, year):
    edges = FINE_EDGES if len(tariff.bands) > 7 or random.random() < 0.2 else EDGES
    bands = made_up_bands(random, edges if tariff.bands[-1].to_mwh is None else edges[:-1])
    return f"Ceník plynu, {catalogue.area(tariff.area).name}, platný od 1. 1. {year}", bands


def made_up_lists(catalogue, count, totals):
    for seed in range(1000, 1000 + count):
        random = Random(seed)
        tariff = random.choice(catalogue.tariffs)
        title, bands = made_up(catalogue, random, tariff, tariff.valid_from.year)
        yield Layout(random, totals), (title, bands, tariff)


def through_a_pdf(lists):
    """In one file, a page each, since starting the parser takes longer than a page does."""
    pages = read_pdf(joined([layout.pdf(printed) for layout, printed in lists])).pages
    return list(map(page_text, pages))


def outcome(document, bands):
    read = [[band.as_band() for band in reading.bands] for reading in document.usable]
    if read == [bands[:-1]] and "Is it cut off?" in " ".join(document.usable[0].notices):
        return "last band missing"
    return "exact" if read == [bands] else "misread" if read else "refused"


@pytest.mark.parametrize(
    ("kind", "totals", "count", "not_exact"),
    [
        ("text", True, 60, {}),
        ("pdf", True, 16, {}),
        # With no totals and no cell borders, "96 138,82" may be one figure or two.
        ("text", False, 40, {3: "last band missing"} | dict.fromkeys((4, 16, 25, 36), "refused")),
    ],
)
def test_each_list_is_read_exactly_or_not_at_all(catalogue, kind, totals, count, not_exact):
    lists = list(made_up_lists(catalogue, count, totals))
    texts = through_a_pdf(lists) if kind == "pdf" else [made.text(*args) for made, args in lists]
    documents = [read_price_lists(text, catalogue, TODAY) for text in texts]
    outcomes = [
        outcome(read, args[1]) for read, (_made, args) in zip(documents, lists, strict=True)
    ]
    assert {seed: found for seed, found in enumerate(outcomes) if found != "exact"} == not_exact
    bands = [band for read in documents for reading in read.usable for band in reading.bands]
    assert any(band.is_proved for band in bands) == totals


def test_a_pdf_with_a_page_for_each_area(catalogue):
    random = Random(1)
    tariffs = [tariff for tariff in catalogue.tariffs if tariff.valid_from.year == 2026]
    pages = [(*made_up(catalogue, random, tariff, 2026), tariff) for tariff in tariffs]
    document = read_price_lists(from_pdf(Layout(random).pdf(*pages)).text, catalogue, TODAY)
    assert [
        (reading.areas, [band.as_band() for band in reading.bands]) for reading in document.lists
    ] == [([tariff.area], bands) for _title, bands, tariff in pages]


def test_next_years_distribution_prices_become_a_draft_tariff(catalogue):
    for seed in range(15):
        random = Random(seed)
        known = random.choice([t for t in catalogue.tariffs if t.valid_from.year == 2026])
        tariff = next_year(known, random)
        text = Layout(random).text(*made_up(catalogue, random, known, 2027), tariff)
        reading = read_price_lists(text, catalogue, TODAY).lists[0]
        assert not any(band.is_proved for band in reading.bands)
        draft = reading.new_tariff
        assert (draft.area, draft.valid_from) == (known.area, date(2027, 1, 1)), seed
        assert draft.bands == tariff.bands, seed
