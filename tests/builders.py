"""Made-up prices for tests."""

import csv
from dataclasses import replace
from datetime import date
from decimal import Decimal
from io import StringIO
from pathlib import Path

from tariffs.editing.store import PRICE_LISTS
from tariffs.pricing.prices import Band, PriceList
from tariffs.pricing.query import Query

TODAY = date(2026, 12, 20)
PASSWORD = "a long test password"
ROW = {
    "supplier": "Žluťoučký plyn",
    "product": "Přímý",
    "areas": "gasnet ppd",
    "categories": "household",
    "valid_from": "2026-12-01",
    "valid_to": "",
    "checked_on": "2026-12-15",
    "pricing": "fixed",
    "fixation_months": "12",
    "contract_months": "24",
    "open_to": "all",
    "band_from_mwh": "0",
    "band_to_mwh": "7.56",
    "czk_per_mwh": "1234.5",
    "czk_per_month": "99",
    "czk_per_m3_capacity": "",
    "ztp_discount_czk_per_mwh": "",
    "reference": "no",
    "caveats": "",
    "source_url": "",
}
SECOND_ROW = ROW | {"band_from_mwh": "7.56", "band_to_mwh": "63", "czk_per_mwh": "760"}


def band(*values):
    return Band(*(None if value is None else Decimal(str(value)) for value in values))


def offer(name="A", price=1000, monthly=100, **changes):
    plain = PriceList(
        id=name.lower(),
        supplier=name,
        product="Test",
        areas=frozenset(["gasnet"]),
        categories=frozenset(["household", "business"]),
        valid_from=date(2026, 1, 1),
        valid_to=None,
        checked_on=date(2026, 12, 1),
        bands=(band(0, None, price, monthly),),
    )
    return replace(plain, **changes)


def market(catalogue, *price_lists, **changes):
    """The real regulated prices with made-up offers."""
    return replace(catalogue, price_lists=price_lists, **changes)


def ask(mwh=10, **changes):
    return replace(Query("gasnet", TODAY, Decimal(str(mwh)), "mwh"), **changes)


def stored(price_list, status="published"):
    [pk] = PRICE_LISTS.write([(None, replace(price_list, id=""))], status)
    return PRICE_LISTS.model.objects.get(pk=pk)


def as_csv(*rows, delimiter=","):
    output = StringIO()
    writer = csv.DictWriter(output, list(rows[0]), delimiter=delimiter)
    writer.writeheader()
    writer.writerows(rows)
    return output.getvalue()


def table(name):
    with (Path(__file__).parent / "tables" / f"{name}.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def find(rows, supplier, product=None):
    [row] = [r for r in rows if r["supplier"] == supplier and product in (None, r["product"])]
    return row
