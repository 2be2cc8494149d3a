"""Whose a line is, the supplier's or regulated, where its figures say more than its heading."""

from dataclasses import replace

from tariffs.pricing.catalogue import Catalogue

from .charges import FEE, GAS, REGULATED, SUPPLY, Charge


def sides_settled(charges: list[Charge], catalogue: Catalogue) -> list[Charge]:
    bands = [band for tariff in catalogue.tariffs for band in tariff.bands]
    known = {(GAS, b.czk_per_mwh) for b in bands} | {(FEE, b.czk_per_month) for b in bands}
    settled, moved_to = [], ""
    for charge in charges:
        if charge.kind == GAS:
            moved_to = _side_by_twin(charge, charges)
        # A round price could be anyone's.
        is_regulated = (charge.kind, charge.price) in known and (charge.price or 0) % 1
        side = REGULATED if is_regulated else moved_to if charge.kind in (GAS, FEE) else ""
        settled.append(replace(charge, side=side) if side and not charge.side_is_said else charge)
    return settled


def _side_by_twin(charge: Charge, charges: list[Charge]) -> str:
    """Gas isn't distributed twice, so of two such lines for the same gas, one is the supplier's."""
    same = [
        c for c in charges if (c.kind, c.span, c.quantity) == (GAS, charge.span, charge.quantity)
    ]
    if [own.side for own in same] != [REGULATED, REGULATED]:
        return ""
    return SUPPLY if charge is max(same, key=lambda own: own.amount) else ""
