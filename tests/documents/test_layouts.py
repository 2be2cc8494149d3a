"""Seeded lists in shuffled layouts: what is proved is never wrong, and nearly all is read."""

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


@pytest.mark.parametrize(
    ("kind", "totals", "count"), [("text", True, 60), ("text", False, 40), ("pdf", True, 16)]
)
def test_nothing_proved_is_wrong(catalogue, kind, totals, count):
    lists, right = list(made_up_lists(catalogue, count, totals)), 0
    texts = through_a_pdf(lists) if kind == "pdf" else [own.text(*args) for own, args in lists]
    for seed, (text, (_layout, (_title, bands, _tariff))) in enumerate(
        zip(texts, lists, strict=True)
    ):
        document = read_price_lists(text, catalogue, TODAY)
        for read in (band for reading in document.lists for band in reading.bands):
            [true] = [band for band in bands if band.from_mwh == read.from_mwh]
            amounts = (true.czk_per_mwh, true.czk_per_month, true.czk_per_m3_capacity)
            for found, amount in zip(read.figures, amounts, strict=True):
                assert not found.proof or not found.is_proved or found.value == amount, seed
            assert not read.is_proved or read.as_band() == true, seed
        right += [[band.as_band() for band in own.bands] for own in document.usable] == [bands]
    assert right >= count * (0.9 if totals else 0.7)


def test_a_pdf_with_a_page_for_each_area(catalogue):
    random = Random(1)
    tariffs = [tariff for tariff in catalogue.tariffs if tariff.valid_from.year == 2026]
    pages = [(*made_up(catalogue, random, tariff, 2026), tariff) for tariff in tariffs]
    document = read_price_lists(from_pdf(Layout(random).pdf(*pages)).text, catalogue, TODAY)
    assert [(own.areas, [band.as_band() for band in own.bands]) for own in document.lists] == [
        ([tariff.area], bands) for _title, bands, tariff in pages
    ]


def test_next_years_distribution_prices_become_a_draft_tariff(catalogue):
    right = 0
    for seed in range(15):
        random = Random(seed)
        known = random.choice([t for t in catalogue.tariffs if t.valid_from.year == 2026])
        tariff = next_year(known, random)
        text = Layout(random).text(*made_up(catalogue, random, known, 2027), tariff)
        reading = read_price_lists(text, catalogue, TODAY).lists[0]
        assert not any(band.is_proved for band in reading.bands)
        draft = reading.new_tariff
        expected = (known.area, date(2027, 1, 1), tariff.bands)
        right += bool(draft) and (draft.area, draft.valid_from, draft.bands) == expected
    assert right >= 11
