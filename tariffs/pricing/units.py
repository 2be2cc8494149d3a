"""Spotting a figure typed in the wrong unit."""

from decimal import Decimal

from .basis import SMALL_BUSINESS_MAX_MWH
from .query import Query

# Cooking alone takes a few hundred kWh a year.
TOO_FEW_KWH = 100
TOO_FEW_CZK_PER_MWH = 20


def looks_per_kwh(czk_per_mwh: Decimal | None) -> bool:
    return czk_per_mwh is not None and 0 < czk_per_mwh < TOO_FEW_CZK_PER_MWH


def likelier_unit(query: Query) -> str | None:
    if query.unit == "kwh" and 0 < query.consumption < TOO_FEW_KWH:
        return "mwh"
    if query.unit == "mwh" and query.consumption > SMALL_BUSINESS_MAX_MWH:
        return "kwh"
    return None
