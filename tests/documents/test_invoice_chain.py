"""The reader and its checks, on documents that were written without sight of it."""

import json
from decimal import Decimal
from pathlib import Path

import pytest

from tariffs.documents.invoices.reader import read_invoice, text_of_file
from tariffs.presentation.invoices import site_json
from tariffs.reading.refusal import Refused

from .invoice_generator import FAULTS, LAYOUTS, PRODUCERS, generate

GOLDEN = sorted((Path(__file__).parent / "golden" / "invoices").glob("*.txt"))
FIGURES = ("consumption_kwh", "czk_per_mwh", "czk_per_month", "net", "total", "advances", "balance")


def comparable(name, value):
    return None if value is None else Decimal(value) if name in FIGURES else str(value)


@pytest.mark.parametrize("file", GOLDEN, ids=lambda file: file.stem)
def test_golden_invoices(catalogue, file):
    text, answer = file.read_text("utf-8"), json.loads(file.with_suffix(".json").read_bytes())
    if "refused" in answer:
        with pytest.raises(Refused, match=f"an invoice for {answer['refused']}"):
            read_invoice(text, catalogue)
        return
    for site, expected in zip(read_invoice(text, catalogue), answer["sites"], strict=True):
        found = site_json(site)
        found["flags"].sort()
        found["differs"] = sorted(
            {check.code for check in site.checks if check.result == "differs"}
        )
        assert {name: comparable(name, found[name]) for name in expected} == {
            name: comparable(name, value) for name, value in expected.items()
        }


def assert_read_and_judged(catalogue, invoice, text):
    [site] = read_invoice(text, catalogue)
    found = site_json(site)
    for name in FIGURES:
        # A rounded figure may be all that is printed: 1.463 Kč/kWh, or 9 042 kWh.
        slack = Decimal("0.5") if name in ("consumption_kwh", "czk_per_mwh") else Decimal("0.01")
        assert abs(Decimal(found[name]) - getattr(invoice, name)) <= slack, name
    names = ("area", "period_from", "period_to")
    assert [found[name] for name in names] == [getattr(invoice, name) for name in names]
    if not invoice.fault:
        assert (site.verdict, sorted(found["flags"])) == ("right", invoice.flags)
        return
    differing = [check for check in site.checks if check.result == "differs"]
    assert (site.verdict, {check.code for check in differing}) == ("wrong", {invoice.fault_code})
    # Which period's price the surplus gas was charged at can't be told, so the average stands in.
    estimated = {"quantity": 0.25, "readings": 0.25, "energy": 0.25, "regulated": 0.1}
    share = estimated.get(invoice.fault_code, 0.03)
    at_stake = float(sum(check.czk for check in differing))
    assert at_stake == pytest.approx(float(invoice.fault_czk), rel=share, abs=1)


@pytest.mark.parametrize("layout", range(len(LAYOUTS)), ids=list(LAYOUTS))
def test_no_honest_invoice_is_accused_and_each_fault_is_found_at_its_link(catalogue, layout):
    for number, fault in enumerate(FAULTS):
        seed = number * len(LAYOUTS) + layout
        for invoice in (generate(seed), generate(seed + 600), generate(seed + 1200, fault)):
            assert_read_and_judged(catalogue, invoice, invoice.text)


@pytest.mark.parametrize("producer", PRODUCERS)
def test_the_same_holds_for_pdfs(catalogue, producer):
    for seed, fault in enumerate([None] * len(LAYOUTS) + list(FAULTS)):
        invoice = generate(seed, fault)
        assert_read_and_judged(catalogue, invoice, text_of_file(invoice.pdf(producer)))
