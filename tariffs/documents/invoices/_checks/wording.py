"""Phrases that the checks share."""

from decimal import Decimal

from django.utils.translation import gettext as _

from tariffs.pricing.money import to_haler
from tariffs.wording import formats

from ..charges import Charge
from ..readings import DIFFERS, Check
from ..rows import TextRow


def named(charge: Charge) -> str:
    return f"{charge.name} ({formats.period(*charge.span)})" if charge.span else charge.name


def kwh(value: Decimal) -> str:
    return formats.amount(round(value, 2), "kwh")


def differs(code: str, message: str, czk: Decimal | None, rows: tuple[TextRow, ...]) -> Check:
    if czk is None:
        return Check(code, DIFFERS, message, None, rows)
    czk = to_haler(czk)
    stake = _("That is %(czk)s too much.") if czk > 0 else _("That is %(czk)s too little.")
    return Check(code, DIFFERS, f"{message} {stake % {'czk': formats.czk(abs(czk))}}", czk, rows)
