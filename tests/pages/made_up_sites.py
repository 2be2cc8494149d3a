"""Readings of an invoice, built by hand, so that the page is tested apart from the reader."""

from datetime import date
from decimal import Decimal

from django.utils.translation import get_language

from tariffs.documents.invoices.readings import (
    CHAIN,
    DIFFERS,
    OK,
    Check,
    Choice,
    ConsumptionDoubt,
    Read,
    Site,
    Total,
)
from tariffs.documents.invoices.rows import TextRow


def billed(**faults):
    """A right bill, but for the links named with their Kč."""

    def check(code):
        czk = faults.get(code) and Decimal(faults[code])
        result = DIFFERS if code in faults else OK
        return Check(code, result, f"{code} in {get_language()}", czk, (TextRow(f"Řádek  {code}"),))

    return Site(
        area=Read("gasnet"),
        category=Read("household"),
        period=Read((date(2026, 1, 1), date(2026, 4, 30))),
        kwh=Read(Decimal(12_000)),
        total=Total(Decimal(10_000), Decimal(2100), Decimal(12_100)),
        advances=Read(Decimal(13_000)),
        balance=Read(Decimal(-900)),
        checks=[check(code) for code in CHAIN],
    )


def in_doubt(is_yearly=True):
    site = billed()
    choices = (Choice("Stated", Decimal(6000)), Choice("Charged", Decimal(12_000)))
    site.doubt = ConsumptionDoubt("Which is right?", choices, is_yearly)
    return site


def read_as(monkeypatch, *builders):
    monkeypatch.setattr(
        "tariffs.request.uploads.read_invoice", lambda *_: [build() for build in builders]
    )
