"""The distribution area and the supplier."""

import re

from django.utils.translation import gettext as _

from tariffs.pricing.catalogue import Catalogue

from .. import names
from .charges import GAS, REGULATED, Charge
from .readings import Read, Site, value_of
from .rows import EIC, TextRow


def is_local_network(code: str) -> bool:
    return code.startswith("27ZG") and code[5:7] != "00"


def area(
    code: str, rows: list[TextRow], charges: list[Charge], catalogue: Catalogue
) -> Read[str] | None:
    """By the EIC code, else by the distribution prices, else by the distributor's name."""
    if is_local_network(code):
        return None
    by_code = {
        known.code: row
        for known in catalogue.areas
        for row in rows
        if code.startswith(known.eic_prefixes) and EIC.search(row.words)
    }
    prices = {c.price: c.row for c in charges if c.side == REGULATED and c.kind == GAS}
    by_price = {
        tariff.area: prices[band.czk_per_mwh]
        for tariff in catalogue.tariffs
        for band in tariff.bands
        if band.czk_per_mwh in prices
    }
    for found, how in ((by_code, ""), (by_price, _("These are that area's distribution prices."))):
        if len(found) == 1:
            return Read(*next((name, (row,)) for name, row in found.items()), how)
    by_name = {name: row for row in rows for name in names.areas_named(catalogue, row.text)}
    return next(Read(name, (row,)) for name, row in by_name.items()) if len(by_name) == 1 else None


def supplier(rows: list[TextRow], site: Site, catalogue: Catalogue) -> Read[str] | None:
    if name := names.supplier_named(catalogue, "\n".join(row.text for row in rows)):
        brand = re.escape(TextRow(name.split()[0]).words)
        return Read(name, tuple(row for row in rows if row.says(brand))[:1])
    product, price = site.product, value_of(site.czk_per_mwh)
    suppliers = {
        item.supplier
        for item in catalogue.price_lists
        if product and item.product.casefold() == product.value.casefold()
        if any(band.czk_per_mwh == price for band in item.bands)
    }
    how = _("Only this supplier has that product at that price.")
    return Read(suppliers.pop(), product.rows, how) if product and len(suppliers) == 1 else None
