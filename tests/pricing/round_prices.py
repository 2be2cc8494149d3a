"""A made-up market whose bills can be worked out in the head.

Up to 63 MWh, a list of P Kč/MWh and F Kč a month costs 1.2 × ((P + 310) × MWh + 12 × (F + 100)).
A cubic metre holds 10 kWh, and gas is used evenly through the year.
"""

from dataclasses import replace
from datetime import date
from decimal import Decimal

from tariffs.pricing.catalogue import Catalogue
from tariffs.pricing.comparison import compare
from tariffs.pricing.prices import Area, Tariff, Tax
from tariffs.pricing.query import TypedPrices
from tests.builders import ask, band

SINCE = date(2026, 1, 1)
BANDS = band(0, 63, 300, 100), band(63, 630, 200, None, 50)
TARIFF = Tariff("gasnet", SINCE, None, Decimal(10), Decimal(100), Decimal(10), BANDS)
TAX = Tax(SINCE, Decimal(20), Decimal(30))


def round_market(*price_lists, **changes):
    plain = Catalogue((Area("gasnet", "GasNet"),), (TARIFF,), (TAX,), price_lists)
    return replace(plain, **changes)


def compared(*price_lists, mwh=10, **asked):
    return compare(round_market(*price_lists), ask(mwh, **asked))


def typed(price, monthly=100, **changes):
    return TypedPrices(Decimal(str(price)), Decimal(str(monthly)), **changes)
