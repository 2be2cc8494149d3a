from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest
from django.db import IntegrityError, transaction

from tariffs import models
from tariffs.validation import Timelines, check
from tests.builders import band, offer


def findings(sheet, *others):
    return [
        (p.is_warning, p.in_words(sheet.bands).replace("\xa0", " "))
        for p in check(sheet, Timelines(others))
    ]


def with_bands(*bands):
    return offer(bands=tuple(band(*values) for values in bands))


@pytest.mark.parametrize(
    ("sheet", "words"),
    [
        (with_bands((0, 5, 900, 9), (6, 9, 900, 9)), "Band 6–9 MWh, above (MWh): There is a gap"),
        (with_bands((1, 5, 900, 9)), "the first band must start at 0"),
        (with_bands((0, 5, 900, 9), (4, 9, 900, 9)), "Band 4–9 MWh, above (MWh): It overlaps"),
        (with_bands((0, None, 900, 9), (4, 9, 900, 9)), "which has no upper limit"),
        (with_bands((0, 5, 900, 9), (5, 3, 900, 9)), "up to (MWh): The edges are out of order"),
        (with_bands((0, 5, None, 9)), "Band 0–5 MWh, price (Kč/MWh): It is missing"),
        (with_bands((0, 5, 900, -1)), "monthly fee (Kč): It can't be negative"),
        (with_bands(), "There must be 1 to 100 bands"),
        (offer(valid_to=date(2025, 12, 31)), "Valid to: The end is before the start"),
        (offer(source_url="javascript:alert(1)"), "must be a web address"),
        (offer(categories=frozenset()), "Categories: It is missing"),
        (offer(product="a\x07b"), "control character"),
        (offer(contract_months=0), "between 1 and 240"),
    ],
)
def test_errors(sheet, words):
    [(is_warning, found)] = findings(sheet)
    assert not is_warning
    assert words in found


@pytest.mark.parametrize(
    ("sheet", "words"),
    [
        (offer(price="1.29"), "looks like Kč/kWh"),
        (with_bands((0, 63, 900, 9), (63, 630, 900, None, 89540)), "per 1000 m³"),
        (with_bands((0, 63000, 900, 9)), "looks like kWh"),
        (with_bands((0, 5, 1190, 9), (5, 63, 119, 9)), "far below another band"),
        (offer(price=99, monthly=1190), "unusually low"),
        (offer(pricing="spot"), "only its margin"),
        (offer(valid_from=date(2072, 1, 1)), "three years ahead"),
        (offer(valid_from=date(2026, 2, 1)), "no prices for 1 Jan 2026 – 31 Jan 2026"),
        (offer(monthly=None), "no monthly fee"),
        (offer(price=1400), "A big jump, from 1 000.00 to 1 400.00"),
    ],
)
def test_warnings(sheet, words):
    previous = offer(valid_from=date(2025, 1, 1), valid_to=date(2025, 12, 31))
    found = findings(sheet, previous)
    assert all(is_warning for is_warning, _words in found)
    assert any(words in text for _is_warning, text in found)


@pytest.mark.parametrize(
    ("changes", "overlaps"),
    [
        ({}, True),
        ({"valid_from": date(2030, 1, 1)}, True),
        ({"valid_from": date(2025, 1, 1), "valid_to": date(2026, 1, 1)}, True),
        ({"valid_from": date(2025, 1, 1), "valid_to": date(2025, 12, 31)}, False),
        ({"product": "TEST", "categories": frozenset(["business"])}, True),
        ({"areas": frozenset(["ppd"])}, False),
        ({"product": "Other"}, False),
    ],
)
def test_overlapping_validity(changes, overlaps):
    errors = [words for is_warning, words in findings(offer(), offer(**changes)) if not is_warning]
    assert ["overlaps the list of A – Test" in words for words in errors] == [True] * overlaps


def test_regulated_tariffs(catalogue):
    tariff = catalogue.tariffs_of("gasnet")[-1]
    assert (
        "overlaps this area's"
        in findings(replace(tariff, valid_from=date(2026, 6, 1)), tariff)[0][1]
    )
    assert "between 9 and 13" in findings(replace(tariff, kwh_per_m3=Decimal("0.0948")))[0][1]
    assert (
        "Check the unit"
        in findings(replace(tariff, market_operator_czk_per_mwh=Decimal(406)))[0][1]
    )
    copy = replace(tariff, valid_from=date(2027, 1, 1), valid_to=None)
    assert findings(copy, tariff) == [
        (True, "Bands: All prices are the same as in the previous period.")
    ]


def test_the_shipped_prices_raise_not_even_a_warning(catalogue):
    for sheets in (catalogue.price_lists, catalogue.tariffs):
        timelines = Timelines(sheets)
        assert [
            problem
            for sheet in sheets
            for problem in check(sheet, timelines, taxes=catalogue.taxes)
        ] == []


@pytest.mark.parametrize(
    ("model", "change"),
    [
        (models.PriceBand, {"czk_per_mwh": -1}),
        (models.PriceBand, {"to_mwh": 0}),
        (models.RegulatedBand, {"from_mwh": 0}),
        (models.PriceList, {"valid_to": date(2000, 1, 1)}),
        (models.PriceList, {"for_households": False, "for_businesses": False}),
        (models.PriceList, {"pricing": "free"}),
        (models.RegulatedTariff, {"capacity_divisor": 0}),
        (models.TaxRate, {"vat_percent": 101}),
    ],
)
def test_the_database_has_its_own_constraints(shipped, model, change):
    with pytest.raises(IntegrityError), transaction.atomic():
        model.objects.update(**change)
