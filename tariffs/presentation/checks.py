"""Figures for staff to hold against a supplier's document before publishing."""

from datetime import date
from typing import Any

from tariffs.pricing.catalogue import Catalogue, latest_started
from tariffs.pricing.prices import BUSINESS, CATEGORIES, PriceList
from tariffs.pricing.printed import printed_totals
from tariffs.pricing.query import Query
from tariffs.pricing.standing import TYPICAL_KWH, would_rank
from tariffs.wording import labels


def list_checks(catalogue: Catalogue, price_list: PriceList, today: date) -> dict[str, Any]:
    """On the day of the list's validity that is nearest to today."""
    day = min(max(today, price_list.valid_from), price_list.valid_to or date.max)
    areas = [area for area in catalogue.areas if area.code in price_list.areas]
    categories = [code for code in CATEGORIES if code in price_list.categories]
    tax = latest_started(catalogue.taxes, day)
    # Documents for businesses alone print their totals with the gas tax.
    with_gas_tax = categories == [BUSINESS]
    totals = []
    for area in areas:
        tariff = latest_started(catalogue.tariffs_of(area.code), day)
        rows = (
            tariff
            and tax
            and printed_totals(price_list.on(day), tariff, tax, with_gas_tax=with_gas_tax)
        )
        totals.append({"area": area, "tariff": tariff, "rows": rows})
    ranks = [
        {
            "area": area,
            "category": labels.CATEGORIES[category],
            "standings": [
                would_rank(catalogue, Query(area.code, day, kwh, category=category), price_list)
                for kwh in TYPICAL_KWH.values()
            ],
        }
        for area in areas
        for category in categories
    ]
    return {
        "day": day,
        "is_spot": price_list.is_spot,
        "with_gas_tax": with_gas_tax,
        "totals": totals,
        "typical": {labels.USES[use]: kwh for use, kwh in TYPICAL_KWH.items()},
        "ranks": ranks,
    }
