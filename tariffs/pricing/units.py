"""Converting prices between units, and spotting a figure typed in the wrong one."""

from decimal import Decimal

from .basis import SMALL_BUSINESS_MAX_MWH
from .consumption.sources import Measured
from .money import KWH_PER_MWH, divide, multiply, plain, to_haler
from .query import Query

# Cooking alone takes a few hundred kWh a year.
TOO_FEW_KWH = 100
TOO_FEW_CZK_PER_MWH = 20
# What homes use in a year, from a single cooker to the top of the usual bands.
_USUAL_M3 = (20, 6000)


def czk_per_mwh_from(price: Decimal, unit: str, kwh_per_m3: Decimal) -> Decimal:
    """A price per m³ comes out to the haléř; the others convert exactly."""
    if unit == "m3":
        return to_haler(divide(multiply(price, KWH_PER_MWH), kwh_per_m3))
    return plain(multiply(price, KWH_PER_MWH)) if unit == "kwh" else price


def looks_per_kwh(czk_per_mwh: Decimal | None) -> bool:
    return czk_per_mwh is not None and 0 < czk_per_mwh < TOO_FEW_CZK_PER_MWH


def likelier_unit(query: Query) -> str | None:
    if query.source and not (isinstance(query.source, Measured) and query.source.unit == "kwh"):
        return None
    if query.unit == "kwh" and 0 < query.consumption < TOO_FEW_KWH:
        return "mwh"
    if query.unit == "mwh" and query.consumption > SMALL_BUSINESS_MAX_MWH:
        return "kwh"
    return None


def likelier_units(query: Query) -> list[str]:
    """Every unit that the figure could be in. Naming only one could lead to a wrong answer."""
    unit, (least, most) = likelier_unit(query), _USUAL_M3
    if unit is None:
        return []
    return [unit, "m3"] if least <= query.consumption <= most else [unit]
