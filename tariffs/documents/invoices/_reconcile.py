"""What the printed totals say about the lines: which rows are charges, and whether with VAT."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from itertools import combinations

from .charges import GAS, Charge
from .products import TOLERANCE
from .readings import Total

_MOST_ADDED = 3
_MOST_LOOSE = 24


def added_up(charges: list[Charge]) -> Decimal:
    return sum((charge.amount for charge in charges), Decimal(0))


def reconciled(sure: list[Charge], candidates: list[Charge], totals: list[Total]) -> list[Charge]:
    """The sure lines, unless another ordinary reading adds up to a printed total."""
    targets = [amount for total in totals for amount in (total.net, total.net + total.vat)]
    for charges in _readings(sure, candidates) if sure else []:
        if any(abs(added_up(charges) - target) <= TOLERANCE for target in targets):
            return sorted(charges, key=candidates.index)
    return sure


def _readings(sure: list[Charge], candidates: list[Charge]) -> Iterator[list[Charge]]:
    yield sure
    loose = [charge for charge in candidates if charge not in sure and charge.amount][-_MOST_LOOSE:]
    for count in range(1, _MOST_ADDED + 1):
        yield from ([*sure, *added] for added in combinations(loose, count))
    # A summary before or after the table repeats it. Of the two, the table has more lines.
    for cut in range(1, (len(sure) + 1) // 2):
        for kept, dropped in ((sure[cut:], sure[:cut]), (sure[:-cut], sure[-cut:])):
            if any(charge.kind == GAS for charge in dropped):
                yield kept


def with_vat_settled(
    charges: list[Charge], total: Total | None, rate: Decimal, in_prices: bool | None
) -> list[Charge]:
    """Prices and amounts may each include VAT, but then they do in most lines."""
    factor = max(
        (Decimal(1), 1 + rate, 1 / (1 + rate)),
        key=lambda factor: sum(replace(c, vat_factor=factor).multiplies_out for c in charges),
    )
    if factor != 1:
        in_prices = factor < 1
    elif in_prices is None:
        in_prices = _amounts_include_vat(charges, total)
    in_amounts = factor > 1 or (factor == 1 and in_prices)
    return [
        replace(charge, with_vat=in_prices, amount_with_vat=in_amounts, vat_factor=factor)
        for charge in charges
    ]


def _amounts_include_vat(charges: list[Charge], total: Total | None) -> bool:
    is_said = any(charge.with_vat for charge in charges)
    if total is None:
        return is_said
    lines = added_up(charges)
    from_net, from_gross = abs(lines - total.net), abs(lines - total.net - total.vat)
    return from_gross < from_net / (1 if is_said else 3)
