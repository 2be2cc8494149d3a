"""A bill's links from the meter to the balance, and those that differ as a complaint."""

from decimal import Decimal
from typing import NamedTuple

from django.utils import translation

from tariffs.documents.invoices.readings import CHAIN, DIFFERS, OK, UNCHECKED, Check, Site, value_of
from tariffs.wording import formats, labels

from ._invoice_verdict import differences, state_of, verdict_on
from .invoices import _quoted

_WORST_FIRST = (DIFFERS, UNCHECKED, OK)


class Finding(NamedTuple):
    label: str
    message: str
    lines: list[str]  # of the invoice


class Link(NamedTuple):
    name: str
    state: str
    state_name: str
    findings: list[Finding]
    folded: list[Finding]  # a link that differs stands open, so its other lines are put away


class Complaint(NamedTuple):
    code_ending: str
    period: str
    findings: list[Finding]
    total: str


def _lines(check: Check) -> list[str]:
    return list(dict.fromkeys(map(_quoted, check.rows)))


def chain(site: Site) -> list[Link]:
    return [_link(site, code) for code in CHAIN]


def _link(site: Site, code: str) -> Link:
    state = state_of(site, code)
    findings = [
        Finding("" if result == state else str(labels.LINK_STATES[result]), c.message, _lines(c))
        for result in _WORST_FIRST
        for c in site.checks
        if (c.code, c.result) == (code, result)
    ]
    folded = [finding for finding in findings if state == DIFFERS and finding.label]
    shown = [finding for finding in findings if finding not in folded]
    return Link(str(labels.LINKS[code]), state, str(labels.LINK_STATES[state]), shown, folded)


@translation.override("cs")
def complaint(site: Site, vat_rate: Decimal | None) -> Complaint:
    """A supplier reads Czech, so the checks of `site` must be worded in it."""
    period, verdict = value_of(site.period), verdict_on(site, vat_rate)
    return Complaint(
        site.code_ending,
        formats.period(*period) if period else "",
        [
            Finding(str(labels.LINKS[check.code]), check.message, _lines(check))
            for check in differences(site)
        ],
        verdict.headline if verdict.has_amount else "",
    )
