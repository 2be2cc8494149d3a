from datetime import date
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError
from hypothesis import given
from hypothesis import strategies as st

from tariffs.reading.dates import read_date
from tariffs.reading.numbers import read_number, write_number

NUMBERS = {
    "15000": ["15000", "15 000", "15\xa0000", "15\u202f000", "15\u2009000", " 15000 ", "15'000"],
    "15.5": ["15,5", "15.5", "+15,50"],
    "1234.5": ["1 234,5", "1.234,5", "1,234.5", "1 234,50 Kč"],
    "1234567": ["1.234.567", "1,234,567"],
    "760": ["760,-", "760,– Kč"],
    "396.17": ["396,17,-"],
    "0.125": ["0,125", ",125"],
    "15000.001": ["15000.001"],
    "-5": ["-5", "−5"],
}


@pytest.mark.parametrize(("typed", "number"), [(t, n) for n, ts in NUMBERS.items() for t in ts])
def test_numbers(typed, number):
    assert read_number(typed) == Decimal(number)


@pytest.mark.parametrize(
    "typed",
    ["", "-", "abc", "NaN", "Infinity", "1e5", "1,2,3", "15 00", "1.234.5", "1_000", "²", "9" * 99],
)
def test_not_numbers(typed):
    with pytest.raises(ValidationError, match="is not a number"):
        read_number(typed)


@pytest.mark.parametrize("typed", ["15.000", "15,000"])
def test_an_ambiguous_number_offers_both_readings(typed):
    with pytest.raises(ValidationError, match="15000 or 15"):
        read_number(typed)
    assert read_number(typed, thousands_possible=False) == 15


@given(st.decimals(0, 10**7, places=3) | st.decimals(0, 1000, places=9), st.sampled_from(".,"))
def test_written_numbers_read_back(number, mark):
    assert read_number(write_number(number, mark)) == number


@pytest.mark.parametrize(
    "typed",
    ["2026-12-20", "20. 12. 2026", "20.12.2026", "20/12/2026", "12/20/2026", "2026-12-20 00:00:00"],
)
def test_dates(typed):
    assert read_date(typed) == date(2026, 12, 20)


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("1/2/2026", "either way"),
        ("30. 2. 2026", "no such day"),
        ("9999-12-31", "year"),
        ("1.1.26", "not a date"),
    ],
)
def test_not_dates(typed, cause):
    with pytest.raises(ValidationError, match=cause):
        read_date(typed)
