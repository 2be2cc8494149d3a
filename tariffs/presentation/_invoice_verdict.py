"""Is the bill right? The answer in a sentence."""

from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext as _

from tariffs.documents.invoices.readings import (
    CHAIN,
    DIFFERS,
    OK,
    PARTLY,
    RIGHT,
    UNCHECKED,
    WRONG,
    Check,
    Site,
)
from tariffs.pricing._stakes import Stake, stake_of, vat_rate_between
from tariffs.wording import formats, labels

_WITH_VAT = ("vat", "balance")
_ESTIMATED = ("readings", "energy", "quantity")


class Verdict(NamedTuple):
    headline: str
    detail: str
    has_amount: bool = False


def differences(site: Site) -> list[Check]:
    found = (check for check in site.checks if check.result == DIFFERS)
    return sorted(found, key=lambda check: CHAIN.index(check.code))


def state_of(site: Site, code: str) -> str:
    """A key of `labels.LINK_STATES`."""
    results = {check.result for check in site.checks if check.code == code}
    if DIFFERS in results:
        return DIFFERS
    return PARTLY if len(results) > 1 else next(iter(results), UNCHECKED)


def _named(site: Site, *states: str) -> str:
    return ", ".join(str(labels.LINKS[code]) for code in CHAIN if state_of(site, code) in states)


def verdict_on(site: Site, vat_rate: Decimal | None = None) -> Verdict:
    """Without the period's `vat_rate`, the invoice's own serves, unless that is in doubt."""
    if site.verdict == RIGHT:
        return Verdict(
            _("The bill adds up."), _("We can't see your meter, or the prices in your contract.")
        )
    missing = _named(site, UNCHECKED, PARTLY)
    not_checked = missing and _("Not checked, or only in part: %(links)s.") % {"links": missing}
    if site.verdict == WRONG:
        if vat_rate is None and site.total and state_of(site, "vat") != DIFFERS:
            vat_rate = vat_rate_between(site.total.net, site.total.vat)
        amount = _by_how_much(differences(site), vat_rate)
        where = _("Where it differs: %(links)s.") % {"links": _named(site, DIFFERS)}
        headline = amount or _("The bill is wrong, but we can't tell by how much.")
        return Verdict(headline, f"{where} {not_checked}".strip(), bool(amount))
    if any(check.result == OK for check in site.checks):
        return Verdict(_("Nothing differs in what we could check."), not_checked)
    return Verdict(_("We couldn't check this bill."), not_checked)


def _by_how_much(faults: list[Check], vat_rate: Decimal | None) -> str:
    priced = [
        (check.code, check.czk)
        for check in faults
        if check.czk and (vat_rate is not None or check.code in _WITH_VAT)
    ]
    stake = stake_of(
        (czk for code, czk in priced if code not in _WITH_VAT),
        (czk for code, czk in priced if code in _WITH_VAT),
        vat_rate or Decimal(0),
    )
    if not any(stake):
        return ""
    sentence = _in_words(stake, is_estimate=any(code in _ESTIMATED for code, _czk in priced))
    if len(priced) < len(faults):
        sentence += " " + _("That leaves out a difference that we can't price.")
    return sentence


def _in_words(stake: Stake, *, is_estimate: bool) -> str:
    def czk(value: Decimal) -> str:
        if not is_estimate:
            return formats.czk(value)
        return _("about %(czk)s") % {"czk": (formats.czk if value < 1 else formats.crowns)(value)}

    if stake.cancels_out:
        message = _(
            "The bill has errors that cancel out: "
            "%(much)s too much and %(little)s too little, with VAT."
        )
        return message % {"much": czk(stake.too_much), "little": czk(stake.too_little)}
    if stake.balance > 0:
        message = _("The bill charges %(czk)s too much, with VAT.")
    else:
        message = _("The bill charges %(czk)s too little, with VAT.")
    return message % {"czk": czk(abs(stake.balance))}


def verdict_on_all(sites: list[Site]) -> str:
    """For an invoice with several connections."""
    verdicts = {site.verdict for site in sites}
    if WRONG in verdicts:
        return _("Something differs on this invoice.")
    if verdicts == {RIGHT}:
        return _("The bill adds up.")
    return _("We couldn't check all of this invoice.")
