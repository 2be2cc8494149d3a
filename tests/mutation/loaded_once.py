"""The one test that runs before the forks, so that they inherit what it loads."""

from datetime import date

import pytest

from tariffs.switching.dates import soonest_start


@pytest.mark.django_db
def test_the_catalogue_and_the_holidays_are_loaded(catalogue):
    assert catalogue.price_lists
    assert soonest_start(date(2026, 12, 21)) == date(2027, 1, 8)
