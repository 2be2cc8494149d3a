"""The unit totals that a supplier's document prints, to check a list against."""

from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import pairwise

from .money import multiply, to_haler
from .prices import Band, PriceList, Tariff, Tax, band_for, edges_of

_ZERO = Decimal(0)


@dataclass(frozen=True, slots=True)
class PrintedRow:
    net: Band
    with_vat: Band


def printed_totals(
    price_list: PriceList, tariff: Tariff, tax: Tax, *, with_gas_tax: bool
) -> list[PrintedRow]:
    """Supplier plus regulated prices, a row wherever either changes. Spot prices are left out."""
    edges = sorted(edges_of(price_list.bands) | edges_of(tariff.bands))
    extra = tariff.market_operator_czk_per_mwh + (tax.gas_tax_czk_per_mwh if with_gas_tax else 0)
    rows = []
    for low, high in [*pairwise([_ZERO, *edges]), (edges[-1] if edges else _ZERO, None)]:
        inside = low + 1 if high is None else high
        ours, theirs = band_for(price_list.bands, inside), band_for(tariff.bands, inside)
        if ours and theirs:
            net = Band(
                low,
                high,
                ours.czk_per_mwh + theirs.czk_per_mwh + extra,
                _sum(ours.czk_per_month, theirs.czk_per_month),
                _sum(ours.czk_per_m3_capacity, theirs.czk_per_m3_capacity),
            )
            rows.append(PrintedRow(net, _with_vat(net, 1 + tax.vat_rate)))
    return rows


def _sum(first: Decimal | None, second: Decimal | None) -> Decimal | None:
    return None if first is None and second is None else (first or _ZERO) + (second or _ZERO)


def _with_vat(band: Band, factor: Decimal) -> Band:
    def gross(price: Decimal) -> Decimal:
        return to_haler(multiply(price, factor))

    return replace(
        band,
        czk_per_mwh=gross(band.czk_per_mwh),
        czk_per_month=band.czk_per_month and gross(band.czk_per_month),
        czk_per_m3_capacity=band.czk_per_m3_capacity and gross(band.czk_per_m3_capacity),
    )
