"""What the stages found of one connection, for the checks and the flags."""

from dataclasses import dataclass
from decimal import Decimal

from tariffs.pricing.money import to_haler

from ._meters import Meter
from .charges import Charge
from .readings import Read, Site
from .rows import TextRow


@dataclass(frozen=True, slots=True)
class Bill:
    site: Site
    rows: list[TextRow]
    meters: list[Meter]
    charges: list[Charge]
    supplied_kwh: Read[Decimal] | None  # as the invoice states it, not as it charges it
    vat_rate: Decimal

    def lines(self, kind: str, side: str = "") -> list[Charge]:
        return [c for c in self.charges if c.kind == kind and side in ("", c.side)]

    def net_price(self, charge: Charge) -> Decimal:
        price = charge.price or Decimal(0)
        return to_haler(price / (1 + self.vat_rate)) if charge.with_vat else price

    def net_amount(self, charge: Charge) -> Decimal:
        return charge.amount / (1 + self.vat_rate) if charge.amount_with_vat else charge.amount
