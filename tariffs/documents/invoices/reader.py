"""Reading a whole invoice: its sites, what each pays now, and whether it adds up."""

import re
from contextlib import suppress
from datetime import date
from decimal import Decimal

from django.utils.translation import gettext as _

from tariffs.pricing.basis import CannotPrice
from tariffs.pricing.catalogue import Catalogue, latest_started
from tariffs.pricing.consumption.periods import yearly_kwh
from tariffs.pricing.consumption.sources import LONGEST_PERIOD_DAYS, Period
from tariffs.pricing.money import to_haler
from tariffs.reading.encodings import decode
from tariffs.reading.refusal import Refused

from .. import names
from ..layout import text_of
from ..pdf import check_size, is_pdf, is_picture, read_pdf
from . import checks, terms, usage
from .charges import CAPACITY, FEE, GAS, OTHER, REGULATED, SUPPLY, TAX, Charge, charges_in
from .readings import Read, Site, value_of
from .rows import EIC, Row, rows_of
from .sides import sides_settled
from .sites import Part, parts_of
from .totals import total_in

LONGEST_TEXT = 150_000
_MOST_LINES = 8000
_MOST_FIGURES = 5000
_MOST_SITES = 30
_ELECTRICITY = r"elektrin|elektrick|\b[vn]t\b|jistic|8591824|(?:vysok|nizk)\w+ tarif|\bpoze\b"
_GAS = r"\bplyn(?:u|em)?\b|27zg|spalne|plynomer"


def text_of_file(content: bytes, password: str = "") -> str:
    check_size(len(content))
    if is_picture(content):
        raise Refused(_("This is a photo or a scan. We can read only a PDF with text in it."))
    if not is_pdf(content):
        with suppress(Refused):
            if content.strip():
                return decode(content)
    return "\n".join(text_of(line) for page in read_pdf(content, password).pages for line in page)


def read_invoice(text: str, catalogue: Catalogue) -> list[Site]:
    """Raises Refused, with what the document is instead."""
    too_long = Refused(_("This is too long. Use only the pages about one connection."))
    if len(text) > LONGEST_TEXT or len(text.splitlines()) > _MOST_LINES:
        raise too_long
    rows = rows_of(text)
    shared, parts = parts_of(rows)
    if sum(len(row.figures) for row in rows) > _MOST_FIGURES or len(parts) > _MOST_SITES:
        raise too_long
    parts = [part for part in parts if not _is_electricity(part)]
    if not parts:
        raise Refused(_("This is an invoice for electricity. We compare only gas."))
    is_billed = usage.labelled_period(rows) or usage.metered_period(rows)
    if sum(len(row.bands) for row in rows) > 2 and not is_billed:
        raise Refused(_("This is a price list. It doesn't say how much gas you use."))
    readers = [_SiteReader(part, shared, rows, catalogue) for part in parts]
    if not any(own.gas or own.site.kwh or own.site.printed_annual_kwh for own in readers):
        raise Refused(
            _(
                "We found no gas consumption or prices in this. "
                "We need the yearly statement (vyúčtování), not the schedule of advances."
            )
        )
    ends = terms.contract_ends(rows)
    for number, reader in enumerate(readers):
        own = terms.contract_ends(reader.rows)[:1] or terms.contract_ends(shared)[:1]
        reader.read_contract(ends[number : number + 1] if len(ends) == len(readers) else own)
        reader.check([charge for other in readers for charge in other.charges])
    return [reader.site for reader in readers]


def _count(pattern: str, rows: list[Row]) -> int:
    return sum(bool(row.says(pattern)) for row in rows)


def _is_electricity(part: Part) -> bool:
    if part.code.startswith("27ZG"):
        return False
    return part.is_electricity or _count(_ELECTRICITY, part.rows) > _count(_GAS, part.rows)


def _last(charges: list[Charge]) -> list[Charge]:
    """Those of the latest period; with no dates, the last one printed."""
    end = max((charge.span[1] for charge in charges if charge.span), default=None)
    return [c for c in charges if c.span and c.span[1] == end] or charges[-1:]


class _SiteReader:
    def __init__(
        self, part: Part, shared: list[Row], every: list[Row], catalogue: Catalogue
    ) -> None:
        self.rows, self.shared, self.catalogue = part.rows, shared, catalogue
        self.site = site = Site(part.code[-4:])
        period = usage.labelled_period(part.rows)
        self.charges = sides_settled(
            charges_in(part.rows, list(period.rows) if period else []), catalogue
        )
        self.gas = self._supply(GAS)
        site.period = (
            period
            or usage.metered_period(part.rows)
            or usage.charged_period(self.gas)
            or usage.labelled_period(shared)
        )
        site.kwh = usage.used_kwh(part.rows, self.charges, value_of(site.period))
        site.printed_annual_kwh = usage.annual_kwh(part.rows)
        site.annual_kwh = self._annual_kwh()
        site.area = self._area(part.code)
        site.category = terms.category(part.rows + shared, self.charges)
        untaxed = [charge for charge in self.charges if charge.kind == TAX and not charge.amount]
        site.tax_exempt = bool(untaxed) and value_of(site.category) == "business"
        site.product = terms.product(part.rows, next(iter(_last(self.gas)), None))
        self._read_prices()
        site.supplier = self._supplier(every) or self._supplier_by_product()

    def _supply(self, kind: str) -> list[Charge]:
        return [c for c in self.charges if c.kind == kind and c.side == SUPPLY]

    def _annual_kwh(self) -> Decimal | None:
        site = self.site
        if site.printed_annual_kwh or not (site.kwh and site.period):
            return value_of(site.printed_annual_kwh)
        first, last = site.period.value
        with suppress(CannotPrice):
            if (last - first).days <= LONGEST_PERIOD_DAYS:
                return yearly_kwh(self.catalogue, site.kwh.value, Period(first, last))
        return None

    def _area(self, code: str) -> Read[str] | None:
        if code.startswith("27ZG"):
            row = next(row for row in self.rows + self.shared if EIC.search(row.words))
            areas = [area for area in self.catalogue.areas if code.startswith(area.eic_prefixes)]
            if code[5:7] != "00":
                self.site.notices.append(
                    _("This connection is in a local network, whose prices may differ from ours.")
                )
                return None
            if len(areas) == 1:
                return Read(areas[0].code, (row,))
        prices = {c.price: c.row for c in self.charges if c.side == REGULATED and c.kind == GAS}
        by_price = {
            tariff.area: prices[band.czk_per_mwh]
            for tariff in self.catalogue.tariffs
            for band in tariff.bands
            if band.czk_per_mwh in prices
        }
        by_name = {
            area: row
            for row in self.rows + self.shared
            for area in names.areas_named(self.catalogue, row.text)
        }
        for found, how in (
            (by_price, _("These are that area's distribution prices.")),
            (by_name, ""),
        ):
            if len(found) == 1:
                [(area, row)] = found.items()
                return Read(area, (row,), how)
        return None

    def _supplier(self, rows: list[Row]) -> Read[str] | None:
        name = names.supplier_named(self.catalogue, "\n".join(row.text for row in rows))
        if not name:
            return None
        brand = re.escape(Row(name.split()[0]).words)
        return Read(name, tuple(row for row in rows if row.says(brand))[:1])

    def _supplier_by_product(self) -> Read[str] | None:
        product, price = self.site.product, value_of(self.site.czk_per_mwh)
        suppliers = {
            item.supplier
            for item in self.catalogue.price_lists
            if product and item.product.casefold() == product.value.casefold()
            if any(band.czk_per_mwh == price for band in item.bands)
        }
        how = _("Only this supplier has that product at that price.")
        return Read(suppliers.pop(), product.rows, how) if product and len(suppliers) == 1 else None

    def _net(self, charge: Charge, price: Decimal) -> Read[Decimal]:
        tax = latest_started(self.catalogue.taxes, charge.span[1] if charge.span else date.max)
        if charge.with_vat and tax:
            return Read(to_haler(price / (1 + tax.vat_rate)), (charge.row,), _("Less VAT."))
        return Read(price, (charge.row,))

    def _is_outdated(self, last: list[Charge]) -> bool:
        span, period = last[0].span if last else None, value_of(self.site.period)
        return bool(span and period and span[1] < period[1])

    def _read_prices(self) -> None:
        site = self.site
        gas, fees, capacity = (_last(self._supply(kind)) for kind in (GAS, FEE, CAPACITY))
        if self._is_outdated(gas) or self._is_outdated(fees):
            site.notices.append(_("We found prices only for an earlier part of the period."))
            gas, fees = ([] if self._is_outdated(own) else own for own in (gas, fees))
        if len({charge.price for charge in gas}) == 1:
            site.czk_per_mwh = self._net(gas[0], gas[0].price or Decimal(0))
        elif gas:
            site.notices.append(_("The last period has several gas prices. Enter their sum."))
        if len({charge.price for charge in fees}) == 1:
            fee = fees[0].price or Decimal(0)
            fee = to_haler(fee * 365 / 12) if fees[0].unit == "day" else fee
            site.czk_per_month = self._net(fees[0], fee)
        elif not fees and capacity and not capacity[0].amount:
            site.czk_per_month = Read(capacity[0].amount, (capacity[0].row,))
        if capacity and capacity[0].amount:
            site.notices.append(
                _("The supplier also charges for capacity. Add a month's worth to the monthly fee.")
            )
        if any(charge.kind == OTHER and charge.amount < 0 for charge in self.charges):
            site.notices.append(
                _("The invoice has a discount. If it lasts, lower the prices below by it.")
            )

    def read_contract(self, ends: list[Read[date]]) -> None:
        site = self.site
        site.product = site.product or terms.product_in_table(next(iter(ends), None))
        site.contract = terms.open_ended(self.rows + self.shared)
        if ends and not site.contract:
            site.contract, site.contract_end = Read("fixed", ends[0].rows), ends[0]
        elif site.product and Row(site.product.value).says("spot"):
            site.contract = Read("spot", site.product.rows)

    def check(self, all_sites: list[Charge]) -> None:
        site, charges = self.site, self.charges
        site.total, summed = total_in(self.rows, checks.added_up(charges)), charges
        if site.total is None and (shared := total_in(self.shared, checks.added_up(all_sites))):
            site.total, summed = shared, all_sites
        site.checks = [
            *checks.lines(charges),
            *checks.months(charges, value_of(site.period)),
            *checks.regulated(charges, site, self.catalogue),
            checks.total(summed, site.total, self.rows + self.shared),
            checks.vat(site, self.catalogue),
        ]
