"""What was read from an invoice, as a form to confirm and as JSON. Neither holds a name or EIC."""

import re
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from tariffs.documents.invoices.readings import Read, Site, value_of
from tariffs.documents.invoices.rows import EIC, TextRow
from tariffs.pricing.money import plain
from tariffs.reading.fields import decimal_mark
from tariffs.reading.numbers import write_number

from ._invoice_verdict import verdict_on
from .json_values import number

_ROWS_SHOWN = 2
_EIC_SHOWN = 8


class Entry(NamedTuple):
    value: str = ""
    lines: tuple[str, ...] = ()  # of the invoice
    how: str = ""


def _quoted(row: TextRow) -> str:
    """Of a row with an EIC code, which may hold the address too, only the code's start."""
    code = EIC.search(row.words)
    return f"EIC {code[0][:_EIC_SHOWN].upper()}…" if code else re.sub(r"\s+", " ", row.text)


def _entry(read: Read[Any] | None, value: object = None) -> Entry:
    if read is None:
        return Entry()
    value = read.value if value is None else value
    if isinstance(value, Decimal):
        value = write_number(plain(value), decimal_mark())
    elif isinstance(value, date):
        value = f"{value.day}. {value.month}. {value.year}"
    return Entry(str(value), tuple(map(_quoted, read.rows[:_ROWS_SHOWN])), read.how)


def entries(site: Site) -> dict[str, Entry]:
    """By the comparison's parameters."""
    first, last = value_of(site.period) or (None, None)
    return {
        "area": _entry(site.area),
        "consumption": _entry(None if site.doubt else site.printed_annual_kwh or site.kwh),
        "period_from": _entry(site.period, first),
        "period_to": _entry(site.period, last),
        "category": _entry(site.category),
        "product": _entry(site.product),
        "current_supplier": _entry(site.supplier),
        "current_price": _entry(site.czk_per_mwh),
        "current_monthly": _entry(site.czk_per_month),
        "contract": _entry(site.contract),
        "contract_end": _entry(site.contract_end),
    }


def verdict(site: Site) -> str:
    found = verdict_on(site)
    return f"{found.headline} {found.detail}"


def _price(value: Decimal | None) -> str | None:
    return f"{value:.2f}" if value is not None and value == round(value, 2) else number(value)


def site_json(site: Site) -> dict[str, Any]:
    first, last = value_of(site.period) or (None, None)
    return {
        "area": value_of(site.area),
        "period_from": first,
        "period_to": last,
        "consumption_kwh": number(value_of(site.kwh)),
        "annual_kwh": number(site.annual_kwh),
        "annual_is_printed": bool(site.printed_annual_kwh),
        "category": value_of(site.category),
        "supplier": value_of(site.supplier),
        "product": value_of(site.product),
        "czk_per_mwh": _price(value_of(site.czk_per_mwh)),
        "czk_per_month": _price(value_of(site.czk_per_month)),
        "contract": value_of(site.contract),
        "contract_end": value_of(site.contract_end),
        "net": site.total and _price(site.total.net),
        "total": site.total and _price(site.total.gross),
        "advances": _price(value_of(site.advances)),
        "balance": _price(value_of(site.balance)),
        "renews_until": value_of(site.renews_until),
        "verdict": site.verdict,
        "flags": list(dict.fromkeys(flag.code for flag in site.flags)),
        "notices": [
            *site.notices,
            *(flag.message for flag in site.flags),
            *([site.doubt.question] if site.doubt else []),
        ],
        "checks": [
            {"code": code, "result": result, "message": message, "czk": _price(czk)}
            for code, result, message, czk, _rows in site.checks
        ],
    }
