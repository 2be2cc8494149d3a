"""Reading a whole invoice, stage by stage. The wordings are all in `_vocabulary`.

text → rows → _rearrange → sites
     → _fields → _meters
     → charges → _reconcile → sides
     → totals, _payments, usage, terms, _contract, _parties
     → a Bill → _checks, _flags → a Site
"""

from contextlib import suppress
from datetime import date
from decimal import Decimal

from django.utils.translation import gettext as _

from tariffs.pricing.basis import CannotPrice
from tariffs.pricing.catalogue import Catalogue, latest_started
from tariffs.pricing.consumption.periods import yearly_kwh
from tariffs.pricing.consumption.sources import LONGEST_PERIOD_DAYS, Period
from tariffs.reading.encodings import UnknownEncoding, decode
from tariffs.reading.refusal import Refused

from ..layout import text_of
from ..pdf import check_size, is_pdf, is_picture, read_pdf
from . import _contract, _flags, _parties, terms, totals, usage
from . import _vocabulary as words
from ._accounts import Account, account_of, totals_beside
from ._bill import Bill
from ._checks import lines, meter, money, quantity, regulated
from ._current_prices import current_prices, latest
from ._document_kind import corrective_title, gas_parts
from ._fields import fields_in
from ._meters import meters_in
from ._rearrange import rearranged
from ._reconcile import added_up, reconciled, with_vat_settled
from .charges import GAS, SUPPLY, TAX, Charge, _beyond_doubt, _candidates
from .readings import OK, Read, Site, value_of
from .rows import TextRow, rows_of
from .sides import _prices_include_vat, sides_settled
from .sites import Part, parts_of

LONGEST_TEXT = 600_000
_MOST_LINES = 8000
_MOST_FIGURES = 5000
_MOST_SITES = 30


def text_of_file(content: bytes, password: str = "") -> str:
    check_size(len(content))
    if is_picture(content):
        raise Refused(_("This is a photo or a scan. We can read only a PDF with text in it."))
    if not is_pdf(content):
        try:
            if content.strip():
                return decode(content)
        except UnknownEncoding:
            message = _(
                "This is neither a PDF nor text in UTF-8, UTF-16, Windows-1250 or ISO-8859-2."
            )
            raise Refused(message) from None
        except Refused:
            pass  # it isn't text at all, which the PDF reader goes on to say
    return "\n".join(text_of(line) for page in read_pdf(content, password).pages for line in page)


def read_invoice(text: str, catalogue: Catalogue) -> list[Site]:
    """Raises Refused, with what the document is instead."""
    too_long = Refused(_("This is too long. Use only the pages about one connection."))
    if len(text) > LONGEST_TEXT or len(text.splitlines()) > _MOST_LINES:
        raise too_long
    rows = rearranged(rows_of(text))
    shared, parts = parts_of(rows)
    if sum(len(row.figures) for row in rows) > _MOST_FIGURES or len(parts) > _MOST_SITES:
        raise too_long
    parts = gas_parts(parts, rows)
    if corrective_title(rows):
        return [Site(flags=[_flags.corrective()])]
    bills = [_bill_of(part, shared, catalogue) for part in parts]
    if not any(b.lines(GAS, SUPPLY) or b.site.kwh or b.site.printed_annual_kwh for b in bills):
        raise Refused(
            _(
                "We found no gas consumption or prices in this. "
                "We need the yearly statement (vyúčtování), not the schedule of advances."
            )
        )
    whole = Account.of(rows, [charge for bill in bills for charge in bill.charges])
    ends = _contract.contract_ends(rows)
    for number, bill in enumerate(bills):
        _read_terms(bill, shared, ends[number] if len(ends) == len(bills) else None)
        bill.site.supplier = _parties.supplier(rows, bill.site, catalogue)
        _check(bill, whole, catalogue)
        scaled_kwh = _scaled_to_a_year(bill.site, catalogue)
        bill.site.flags += _flags.flags(bill, scaled_kwh, catalogue)
        bill.site.doubt = _flags.doubt(bill, scaled_kwh)
    return [bill.site for bill in bills]


def _bill_of(part: Part, shared: list[TextRow], catalogue: Catalogue) -> Bill:
    rows, site = part.rows, Site(part.code[-4:])
    fields = fields_in(rows)
    meters = meters_in(rows, fields)
    period = usage.labelled_period(rows)
    metered = {row for found in meters for row in found.rows if row.values}
    tax = latest_started(catalogue.taxes, period.value[1] if period else date.max)
    vat_rate = tax.vat_rate if tax else Decimal(0)
    charges = _charges([row for row in rows if row not in metered], period, vat_rate, catalogue)
    site.period = (
        period
        or usage._period_of(meters)
        or usage._loosely_labelled_period(rows)
        or usage.charged_period([c for c in charges if (c.kind, c.side) == (GAS, SUPPLY)])
        or usage.labelled_period(shared)
    )
    stated = usage._stated_kwh(rows, fields, meters, charges)
    supplied = usage._supplied_kwh(stated, meters, charges, value_of(site.period))
    site.kwh = usage._best_known(supplied, charges, value_of(site.period))
    site.printed_annual_kwh = usage._band_kwh(fields)
    site.annual_kwh = value_of(site.printed_annual_kwh) or _scaled_to_a_year(site, catalogue)
    site.area = _parties.area(part.code, rows + shared, charges, catalogue)
    if _parties.is_local_network(part.code):
        site.notices.append(
            _("This connection is in a local network, whose prices may differ from ours.")
        )
    bill = Bill(site, rows, meters, charges, supplied, vat_rate)
    site.czk_per_mwh, site.czk_per_month, notices = current_prices(bill)
    site.notices += notices
    return bill


def _charges(
    rows: list[TextRow],
    period: Read[tuple[date, date]] | None,
    vat_rate: Decimal,
    catalogue: Catalogue,
) -> list[Charge]:
    candidates = _candidates(rows, list(period.rows) if period else [])
    sure = _beyond_doubt(candidates, rows)
    printed = totals_beside(rows, sure)
    charges = reconciled(sure, candidates, [total.value for total in printed])
    total = value_of(totals._chosen(printed, added_up(charges)))
    charges = with_vat_settled(charges, total, vat_rate, _prices_include_vat(charges, catalogue))
    return sides_settled(charges, catalogue)


def _scaled_to_a_year(site: Site, catalogue: Catalogue) -> Decimal | None:
    if site.kwh and site.period:
        first, last = site.period.value
        with suppress(CannotPrice):
            if (last - first).days <= LONGEST_PERIOD_DAYS:
                return yearly_kwh(catalogue, site.kwh.value, Period(first, last))
    return None


def _read_terms(bill: Bill, shared: list[TextRow], end: Read[date] | None) -> None:
    """`end` is this site's in a table of all sites."""
    site, rows = bill.site, bill.rows + shared
    end = end or next(iter(_contract.contract_ends(rows)), None)
    site.category = terms.category(rows, bill.charges)
    is_untaxed = any(not charge.amount for charge in bill.lines(TAX))
    site.tax_exempt = is_untaxed and value_of(site.category) == "business"
    gas = next(iter(latest(bill.lines(GAS, SUPPLY))), None)
    site.product = terms.product(bill.rows, gas) or terms.product_in_table(end)
    site.contract = _contract.open_ended(rows)
    renewal = None if site.contract else _contract.renewal(rows)
    if renewal:
        site.renews_until, site.contract = renewal.until, Read("fixed", (renewal.row,))
        site.flags.append(_flags.renews(renewal))
    if end and value_of(site.contract) != "open" and end.value != value_of(site.renews_until):
        site.contract, site.contract_end = Read("fixed", end.rows), end
    elif site.product and TextRow(site.product.value).says(words.SPOT):
        site.contract = Read("spot", site.product.rows)


def _check(bill: Bill, whole: Account, catalogue: Catalogue) -> None:
    account, settled = account_of(bill, whole)
    site, at = bill.site, account.total.rows if account.total else ()
    site.total = value_of(account.total)
    site.advances, site.balance = settled.advances, settled.balance
    summed = money.total(account.charges, site.total, account.rows, at, bill.vat_rate)
    site.checks = [
        *meter.readings(bill),
        *meter.energy(bill),
        *quantity.quantity(bill, lines_add_up=summed.result == OK),
        *lines.lines(bill.charges, bill.vat_rate),
        *lines.months(bill.charges, value_of(site.period), bill.vat_rate),
        *regulated.regulated(bill.charges, site, catalogue),
        summed,
        money.vat(site, catalogue, at, len(account.charges)),
        settled.check,
    ]
