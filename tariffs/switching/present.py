"""What we know of the visitor's present contract, and the prices that it leads to."""

from datetime import date

from tariffs.pricing.bill import Bill
from tariffs.pricing.catalogue import latest_started
from tariffs.pricing.comparison import Comparison
from tariffs.pricing.days import ONE_DAY, add_months
from tariffs.pricing.prices import PriceList, band_for
from tariffs.pricing.query import TERMS, Query

from .dates import Contract
from .law import law_on


def announced_after(comparison: Comparison, price_list: PriceList) -> list[PriceList]:
    return comparison.year_ahead.announced(price_list)


def _is_open_ended(item: PriceList) -> bool:
    return not (item.fixation_months or item.contract_months or item.is_spot)


def _open_ended_lists(comparison: Comparison) -> list[PriceList]:
    """The present supplier's, that a customer who stays could be on."""
    query, supplier = comparison.query, comparison.judge.current_supplier
    return [
        item
        for item in comparison.basis.catalogue.in_force(query.day)
        if item.supplier == supplier and _is_open_ended(item) and item.open_to != "ztp"
        if query.area in item.areas and query.category in item.categories
    ]


def product_of(comparison: Comparison) -> PriceList | None:
    """The one picked, or the named supplier's open-ended one with exactly the typed prices."""
    current = comparison.current
    if current is None or not current.typed:
        return current.price_list if current else None
    [typed] = current.price_list.bands
    for item in _open_ended_lists(comparison) if comparison.query.contract not in TERMS else []:
        band = band_for(item.bands, comparison.basis.mwh)
        if band and (band.czk_per_mwh, band.czk_per_month or 0) == (
            typed.czk_per_mwh,
            typed.czk_per_month,
        ):
            return item
    return None


def after_fixation(comparison: Comparison, end: date) -> PriceList | None:
    """The supplier's open-ended list then. Of several, the cheapest, to promise the least."""
    then = [
        latest_started([item, *announced_after(comparison, item)], end + ONE_DAY) or item
        for item in _open_ended_lists(comparison)
        if item.open_to != "new"
    ]
    bills = zip(then, comparison.on_the_date.bills(then), strict=True)
    totals = {item: bill.total for item, bill in bills if isinstance(bill, Bill)}
    return min(totals, key=totals.__getitem__, default=None)


def _rise_on(comparison: Comparison, product: PriceList) -> date | None:
    later = announced_after(comparison, product)
    now, *bills = comparison.on_the_date.bills([product, *later])
    for item, bill in zip(later, bills, strict=True):
        if isinstance(now, Bill) and isinstance(bill, Bill) and bill.total > now.total:
            return item.valid_from
    return None


def _kind_of(query: Query, product: PriceList | None) -> str:
    if product is None or query.contract not in ("", "fixed"):
        return query.contract
    if not query.contract and product.is_spot:
        return "spot"
    if product.is_spot or product.binds_beyond_fixation(query.signed_on or query.day):
        return "term"
    return query.contract or ("fixed" if product.fixation_months else "open")


def _lawful_end(query: Query, end: date) -> date | None:
    """None if the term is too long, and we don't know from when it runs."""
    longest = law_on(query.day).renewal_months
    latest = add_months(query.supply_from or query.day, longest.figure) - ONE_DAY
    if end <= latest or not longest.protects(query):
        return end
    return latest if query.supply_from else None


def contract_of(comparison: Comparison) -> Contract:
    """What the visitor said, filled in from their product."""
    query, product = comparison.query, product_of(comparison)
    kind, stated_end, rise_on = _kind_of(query, product), query.contract_end, query.rise_on
    if product and kind in TERMS and not stated_end:
        stated_end = product.contract_until or (product.fixed_until if kind == "fixed" else None)
    if product and not rise_on and not product.fixation_months and kind != "fixed":
        rise_on = _rise_on(comparison, product)
    end = stated_end and _lawful_end(query, stated_end)
    overlong_end = None if end == stated_end else stated_end
    return Contract(kind, end, rise_on, overlong_end, is_spot=bool(product and product.is_spot))
