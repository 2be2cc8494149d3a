"""What an invoice's faults come to, with VAT."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from .catalogue import Catalogue, latest_started
from .money import to_haler


class Stake(NamedTuple):
    too_much: Decimal
    too_little: Decimal

    @property
    def balance(self) -> Decimal:
        return self.too_much - self.too_little

    @property
    def cancels_out(self) -> bool:
        return bool(self.too_much and self.too_little) and abs(self.balance) < 1


def stake_of(net: Iterable[Decimal], gross: Iterable[Decimal], vat_rate: Decimal) -> Stake:
    amounts = [*(czk * (1 + vat_rate) for czk in net), *gross]
    return Stake(
        to_haler(sum((czk for czk in amounts if czk > 0), Decimal(0))),
        to_haler(sum((-czk for czk in amounts if czk < 0), Decimal(0))),
    )


def vat_rate_in(catalogue: Catalogue, first_day: date, last_day: date) -> Decimal | None:
    """None unless we know one rate for both days."""
    first, last = (latest_started(catalogue.taxes, day) for day in (first_day, last_day))
    return last.vat_rate if first and last and first.vat_rate == last.vat_rate else None


def vat_rate_between(net: Decimal, vat: Decimal) -> Decimal | None:
    return round(vat / net, 2) if net else None
