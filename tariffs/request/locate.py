"""Finding the area from a postcode or an EIC code, and a supplier from its name."""

import re

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from stdnum.eu import eic

from tariffs.pricing.catalogue import Catalogue, folded
from tariffs.pricing.prices import Area
from tariffs.reading.numbers import tidy

GAS_POINT_PREFIX = "27ZG"


def areas_by_postcode(catalogue: Catalogue, text: str) -> list[Area]:
    digits = "".join(text.split())
    if not re.fullmatch("[0-9]{5}", digits):
        raise ValidationError(_("A postcode has five digits, like 602 00."))
    spans = [span for span in catalogue.postcodes if span.first <= int(digits) <= span.last]
    return [area for area in catalogue.areas if any(area.code in span.areas for span in spans)]


def checked_eic(text: str) -> str:
    code = "".join(text.split()).upper()
    if not code.startswith(GAS_POINT_PREFIX):
        raise ValidationError(_("The EIC code of a Czech gas connection starts with 27ZG."))
    if not eic.is_valid(code):
        raise ValidationError(
            _("This EIC code has a mistake. It has 16 characters; check it against the invoice.")
        )
    return code


def areas_by_eic(catalogue: Catalogue, code: str) -> list[Area]:
    return [area for area in catalogue.areas if code.startswith(area.eic_prefixes)]


def is_local_network(code: str) -> bool:
    return code[5:7] != "00"


def settle_area(candidates: list[Area], chosen: str) -> str:
    """The one area that both the look-up and the visitor's own choice allow. Never a guess."""
    codes = [area.code for area in candidates]
    if chosen and (chosen in codes or not codes):
        return chosen
    names = {"areas": _(" or ").join(area.name for area in candidates)}
    if not candidates:
        raise ValidationError(_("We don't know the area for this. Choose it from your invoice."))
    if chosen:
        message = _(
            "This points to %(areas)s, but you chose another area. "
            "Change the area, or clear this field."
        )
        raise ValidationError(message % names)
    if len(candidates) > 1:
        message = _("Your area is %(areas)s. Choose the distributor named on your invoice.")
        raise ValidationError(message % names)
    return codes[0]


def supplier_named(catalogue: Catalogue, text: str) -> str:
    """By its name or legal name, or by first words that no other supplier's name starts with."""
    typed = tidy(text)
    if not typed:
        return ""
    names, start = catalogue.suppliers, folded(typed) + " "
    found = [name for name in names if name.casefold() == typed.casefold()]
    details = catalogue.supplier_details
    found = found or [
        n for n in names if n in details and folded(details[n].legal_name) == folded(typed)
    ]
    found = found or [name for name in names if f"{folded(name)} ".startswith(start)]
    if not found:
        raise ValidationError(_("We have no price list from this supplier."))
    if len(found) > 1:
        raise ValidationError(_("Did you mean %(names)s?") % {"names": _(" or ").join(found[:5])})
    return found[0]
