"""The present contract's parameters, and the question "What is your situation?" that sets them."""

from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from tariffs.pricing.query import CONTRACTS, TERMS
from tariffs.reading.fields import CodeField, DayField, FlagField

DAY_FIELDS = ("contract_end", "supply_from", "signed_on", "rise_on")
CONTRACT_FIELDS = ("contract", *DAY_FIELDS, "sole_trader", "remote", "moving")
# The days that each answer asks for. A browser sends the hidden ones too, and they are dropped.
DAYS_ASKED = {
    "open": ("rise_on",),
    "fixed": ("contract_end", "supply_from"),
    "term": DAY_FIELDS,
    "spot": ("rise_on",),
    "just_signed": ("contract_end", "supply_from"),
    "moving": (),
    "unknown": ("rise_on",),
}
_FURTHEST_YEARS = 10


class SituationFields(forms.Form):
    situation = CodeField(tuple(DAYS_ASKED), label=gettext_lazy("What is your situation?"))
    contract = CodeField(CONTRACTS, label=gettext_lazy("What contract do you have now?"))
    contract_end = DayField(label=gettext_lazy("The contract's last day"), required=False)
    supply_from = DayField(label=gettext_lazy("The first day of supply"), required=False)
    signed_on = DayField(label=gettext_lazy("The day you signed"), required=False)
    rise_on = DayField(label=gettext_lazy("An announced price rise starts on"), required=False)
    sole_trader = FlagField(label=gettext_lazy("I am a sole trader, not a company"))
    remote = FlagField(label=gettext_lazy("Signed online, by phone, at the door or by a broker"))
    moving = FlagField(label=gettext_lazy("I am moving out"))

    def check_situation(self, today: date) -> None:
        data = self.cleaned_data
        if situation := data.get("situation"):
            self._apply(situation)
        if self.errors.keys() & CONTRACT_FIELDS:
            return
        data["contract"] = data["contract"] or ("fixed" if data["contract_end"] else "")
        if data["contract"] not in TERMS:
            data["contract_end"] = None
        for name, message in _impossible_days(data, today).items():
            self.add_error(name, message)

    def _apply(self, situation: str) -> None:
        data = self.cleaned_data
        for name in set(DAY_FIELDS) - set(DAYS_ASKED[situation]):
            data[name] = None
            self.errors.pop(name, None)
        data["remote"], data["moving"] = situation == "just_signed", situation == "moving"
        data["contract"] = situation if situation in CONTRACTS else ""


def _impossible_days(data: dict[str, Any], today: date) -> dict[str, str]:
    end, first_day, signed = data["contract_end"], data["supply_from"], data["signed_on"]
    errors = {
        name: _("This is too far ahead.")
        for name in DAY_FIELDS
        if data[name] and data[name].year > today.year + _FURTHEST_YEARS
    }
    missing = _("Enter the day, from your contract or invoice.")
    if data["contract"] in TERMS and not (end or data["moving"]):
        errors["contract_end"] = missing
    if data.get("situation") == "just_signed" and not first_day:
        errors["supply_from"] = missing
    if end and first_day and end < first_day:
        errors["contract_end"] = _("The contract can't end before its first day of supply.")
    if signed and signed > today:
        errors["signed_on"] = _("The day you signed can't be in the future.")
    elif end and signed and end < signed:
        errors["contract_end"] = _("The contract can't end before the day you signed it.")
    return errors
