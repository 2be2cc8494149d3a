"""Whose a line is, the supplier's or regulated, where its figures say more than its words."""

from dataclasses import replace
from decimal import Decimal

from tariffs.pricing.catalogue import Catalogue

from ._spans import overlap
from .charges import CAPACITY, FEE, GAS, OPERATOR, OTHER, REGULATED, SUPPLY, Charge

# Kč/MWh. No supplier has sold gas, and no distributor has carried it, for less.
_LEAST_GAS_PRICE, _LEAST_DISTRIBUTION_PRICE = 400, 80


def sides_settled(charges: list[Charge], catalogue: Catalogue) -> list[Charge]:
    known = _regulated_prices(catalogue)
    charges = [_by_price(charge, known) for charge in charges]
    charges = [_gas_among(charge, charges) for charge in charges]
    charges = _fees_after_their_gas(charges)
    return [_fee_among(charge, charges) if charge.kind == FEE else charge for charge in charges]


def _prices_include_vat(charges: list[Charge], catalogue: Catalogue) -> bool | None:
    """As the regulated prices among them tell; None if none is known to us."""
    known = _regulated_prices(catalogue)
    net, gross = (
        sum((charge.unit, with_vat, charge.price) in known for charge in charges)
        for with_vat in (False, True)
    )
    return gross > net if max(net, gross) > 1 and net != gross else None


def _regulated_prices(catalogue: Catalogue) -> dict[tuple[str, bool, Decimal], str]:
    """The kind of each, by its unit, whether it includes VAT, and the price."""
    known = {}
    for tariff in catalogue.tariffs:
        prices = [("mwh", band.czk_per_mwh, GAS) for band in tariff.bands]
        prices += [("month", band.czk_per_month or Decimal(0), FEE) for band in tariff.bands]
        prices.append(("mwh", tariff.market_operator_czk_per_mwh, OPERATOR))
        for unit, price, kind in prices:
            if price % 1:  # a round price could be anyone's
                known[unit, False, price] = kind
                known |= {
                    (unit, True, round(price * (1 + t.vat_rate), 2)): kind for t in catalogue.taxes
                }
    return known


def _by_price(charge: Charge, known: dict[tuple[str, bool, Decimal], str]) -> Charge:
    kind = known.get((charge.unit, charge.with_vat, charge.price or Decimal(0)))
    if kind and (not charge.is_recognised or (kind == charge.kind and not charge.side_is_said)):
        return replace(charge, kind=kind, side=REGULATED, side_is_said=True, is_recognised=True)
    return replace(charge, side=REGULATED) if charge.kind == OPERATOR else charge


def _may_be_gas(charge: Charge) -> bool:
    return charge.kind == GAS or (not charge.is_recognised and charge.unit == "mwh")


def _gas_among(charge: Charge, charges: list[Charge]) -> Charge:
    """The same gas is charged once by the supplier and once for its distribution."""
    if not _may_be_gas(charge) or charge.price is None:
        return charge
    same = [
        other
        for other in charges
        if _may_be_gas(other) and (other.span, other.quantity) == (charge.span, charge.quantity)
    ]
    is_distribution = charge.kind == GAS and charge.side == REGULATED
    if is_distribution and (charge.side_is_said or len(same) == 1):
        return charge
    sellers = [other for other in same if not (other.side == REGULATED and other.side_is_said)]
    dearest = max(sellers or same, key=lambda other: (other.side != REGULATED, other.price or 0))
    if charge.price == dearest.price:
        return _as_the_suppliers(charge, is_carried=len(same) > 1)
    if any(other.kind == GAS and other.side == REGULATED for other in same if other is not dearest):
        return charge if is_distribution else replace(charge, kind=OTHER)
    if charge.kind == GAS and charge.price >= _LEAST_DISTRIBUTION_PRICE and len(same) == 2:
        is_elsewhere = any(other.kind == GAS and other.side == REGULATED for other in charges)
        if not (is_elsewhere or charge.side_is_said):
            return replace(charge, side=REGULATED, side_is_guessed=True)
    return replace(charge, kind=OTHER)


def _as_the_suppliers(charge: Charge, *, is_carried: bool) -> Charge:
    """A line named after the product is the gas only if another line carries the same gas."""
    is_evident = (is_carried or charge.side == SUPPLY) and (charge.price or 0) >= _LEAST_GAS_PRICE
    return replace(charge, kind=GAS, side=SUPPLY) if charge.kind == GAS or is_evident else charge


def _fees_after_their_gas(charges: list[Charge]) -> list[Charge]:
    """A fee that no heading places, or whose heading proved wrong, goes with the gas above it."""
    settled, gas = [], None
    for charge in charges:
        gas = charge if charge.kind == GAS else gas
        is_open = charge.kind in (FEE, CAPACITY) and not charge.side_is_said
        if is_open and gas and gas.side != charge.side and not _opens_a_section(charge, charges):
            charge = replace(charge, side=gas.side, side_is_guessed=True)
        settled.append(charge)
    return settled


def _opens_a_section(fee: Charge, charges: list[Charge]) -> bool:
    """Its heading's gas follows it, and has no other fee."""
    following = charges[charges.index(fee) + 1 :][:2]
    is_before_its_gas = bool(following) and (following[0].kind, following[0].side) == (
        GAS,
        fee.side,
    )
    return is_before_its_gas and not any(other.kind == FEE for other in following)


def _are_for_the_same_days(first: Charge, second: Charge) -> bool:
    if first.span and second.span:
        return overlap(first.span, second.span)
    return first.quantity == second.quantity


def _fee_among(fee: Charge, charges: list[Charge]) -> Charge:
    """Each side has one monthly fee. A second one is the other side's, or else an extra."""
    others = [
        c for c in charges if c.kind == FEE and c is not fee and _are_for_the_same_days(c, fee)
    ]
    rivals = [other for other in others if other.side == fee.side and other.price != fee.price]
    opposite = [other for other in others if other.side != fee.side]
    if not rivals:
        is_confirmed = any(other.side and not other.side_is_guessed for other in opposite)
        return replace(fee, side_is_guessed=fee.side_is_guessed and not (is_confirmed or opposite))
    first = min([fee, *rivals], key=lambda other: (not other.side_is_said, charges.index(other)))
    if fee is first:
        return replace(fee, side_is_guessed=not fee.side_is_said)
    if opposite or fee.side_is_said or not fee.side:
        return replace(fee, kind=OTHER)
    return replace(fee, side=SUPPLY if fee.side == REGULATED else REGULATED, side_is_guessed=True)
