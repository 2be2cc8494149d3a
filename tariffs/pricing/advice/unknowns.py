"""What the figures can't know."""

from dataclasses import replace
from decimal import Decimal

from ..basis import Basis, to_mwh
from ..consumption.sources import Measured
from ..pricer import totals_on
from ..prices import CAPACITY_ABOVE_MWH, PriceList, band_for

# Three real invoices of 2024–2026 come to 11.2–11.3 kWh per metered m³.
METERED_KWH_PER_M3 = Decimal("11.2")


def converts_approximately(basis: Basis) -> bool:
    query = basis.query
    unit = query.source.unit if isinstance(query.source, Measured) else query.unit
    return unit == "m3" and query.kwh_per_m3 is None


def total_as_metered(basis: Basis, price_list: PriceList) -> Decimal | None:
    """The total if each m³ holds as much energy as it does on real invoices."""
    mwh = to_mwh(basis.m3, "m3", METERED_KWH_PER_M3)
    [total] = totals_on(replace(basis, kwh_per_m3=METERED_KWH_PER_M3, mwh=mwh), [price_list])
    return total


def lacks_capacity(basis: Basis, price_list: PriceList) -> bool:
    """A blank is unknown. A list that has no such charge says so with a zero."""
    band = band_for(price_list.bands, basis.mwh) if basis.mwh > CAPACITY_ABOVE_MWH else None
    return band is not None and band.czk_per_m3_capacity is None
