"""Reading what OTE and ČNB answer."""

import json
import re
from datetime import date
from decimal import Decimal
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException, ElementTree
from django.utils.translation import gettext as _

from tariffs.reading.numbers import tidy

from .series import Daily

OTE_NAMESPACE = "http://www.ote-cr.cz/schema/service/public"
SOAP_NAMESPACE = "http://schemas.xmlsoap.org/soap/envelope/"
LARGEST = 10_000
_LONGEST_FAULT = 300
_STORED_PLACES = Decimal("0.00001")


class BadResponse(Exception):
    pass


def _usable(values: dict[date, Decimal]) -> Daily:
    """Zero means "not known yet"; it must never replace a stored price."""
    if any(not value.is_finite() or value > LARGEST for value in values.values()):
        raise ValueError("an impossible value")
    rounded = {day: value.quantize(_STORED_PLACES) for day, value in values.items()}
    return {day: value for day, value in rounded.items() if value > 0}


def _unreadable(service: str) -> BadResponse:
    message = _("This is not a price response from %(service)s, or it is damaged.")
    return BadResponse(message % {"service": service})


def _fault_in(root: Element) -> str:
    fault = root.find(f".//{{{SOAP_NAMESPACE}}}Fault")
    if fault is None:
        return ""
    text = tidy(fault.findtext("{*}faultstring", ""))[:_LONGEST_FAULT]
    return f"SOAP Fault: {''.join(filter(str.isprintable, text))}"


def soap_fault(content: bytes) -> str:
    """Empty if the content is anything else."""
    try:
        return _fault_in(ElementTree.fromstring(content, forbid_dtd=True))
    except (ParseError, DefusedXmlException, ValueError, LookupError):
        return ""


def ote_index(content: bytes) -> Daily:
    ote = f"{{{OTE_NAMESPACE}}}"
    try:
        root = ElementTree.fromstring(content, forbid_dtd=True)
        if fault := _fault_in(root):
            raise BadResponse(fault)
        if root.find(f".//{ote}GetImPriceGResponse") is None:
            raise _unreadable("OTE")
        items = (
            (item.findtext(f"{ote}Date", "").strip(), item.findtext(f"{ote}IndexOte", "").strip())
            for item in root.iter(f"{ote}Item")
        )
        return _usable({date.fromisoformat(day[:10]): Decimal(i) for day, i in items if i})
    except (ParseError, DefusedXmlException, ValueError, LookupError, ArithmeticError):
        raise _unreadable("OTE") from None


def _currency(rate: dict[str, str]) -> str:
    code = rate.get("currencyCode", "EUR").strip().upper()
    if not re.fullmatch("[A-Z]{3}", code):
        raise ValueError(code)
    return code


def cnb_rates(content: bytes) -> Daily:
    try:
        rates = json.loads(content, parse_float=Decimal)["rates"]
        return _usable(
            {
                date.fromisoformat(rate["validFor"]): Decimal(rate["rate"])
                / Decimal(rate["amount"])
                for rate in rates
                if _currency(rate) == "EUR"
            }
        )
    except (ValueError, KeyError, TypeError, AttributeError, ArithmeticError, RecursionError):
        raise _unreadable("ČNB") from None
