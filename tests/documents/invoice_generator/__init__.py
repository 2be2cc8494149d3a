"""Seeded, made-up gas invoices with their right answers. Nothing here knows the reader."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from .bill import work_out
from .faults import FAULTS, stake
from .layouts import LAYOUTS
from .plan import Style, draw_plan, draw_style
from .rendering import PRODUCERS, Document, as_text

__all__ = ["FAULTS", "LAYOUTS", "PRODUCERS", "Invoice", "generate"]


@dataclass(frozen=True)
class Invoice:
    layout: str
    style: Style
    area: str
    period_from: date
    period_to: date
    consumption_kwh: Decimal  # as stated, whatever the lines charge
    band_consumption_kwh: Decimal
    czk_per_mwh: Decimal
    czk_per_month: Decimal
    net: Decimal
    total: Decimal
    advances: Decimal
    balance: Decimal  # positive is arrears
    flags: list[str]
    fault: str | None
    fault_code: str | None
    # Positive is an overcharge. It includes VAT only where the broken link does.
    fault_czk: Decimal | None
    fault_czk_with_vat: Decimal | None
    document: Document = field(repr=False)

    @property
    def text(self):
        return as_text(self.document, self.style)

    def pdf(self, producer):
        return PRODUCERS[producer](self.document, self.style)


def generate(seed, fault=None):
    """Consecutive seeds take the layouts in turn. Without a fault, the invoice is honest."""
    if fault is not None and fault not in FAULTS:
        raise ValueError(f"Unknown fault {fault!r}; choose from {', '.join(FAULTS)}.")
    layout = list(LAYOUTS)[seed % len(LAYOUTS)]
    style = draw_style(seed, fault)
    plan = draw_plan(seed, style)
    bill = work_out(plan, fault)
    czk, czk_with_vat = stake(work_out(plan), bill) if fault else (None, None)
    flagged = {
        "band_consumption_differs": style.band_differs,
        "estimated_reading": style.estimated,
        "extra_service": style.extra_service,
    }
    return Invoice(
        layout=layout,
        style=style,
        area=plan.area,
        period_from=plan.first,
        period_to=plan.last,
        consumption_kwh=bill.kwh,
        band_consumption_kwh=plan.band_kwh,
        czk_per_mwh=plan.periods[-1].czk_per_mwh,
        czk_per_month=plan.periods[-1].czk_per_month,
        net=bill.net,
        total=bill.total,
        advances=plan.advances,
        balance=bill.balance,
        flags=[flag for flag, raised in flagged.items() if raised],
        fault=fault,
        fault_code=FAULTS[fault].code if fault else None,
        fault_czk=czk,
        fault_czk_with_vat=czk_with_vat,
        document=LAYOUTS[layout](plan, bill, style),
    )
