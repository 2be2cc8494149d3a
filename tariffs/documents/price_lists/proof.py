"""Proving a price: added to the regulated one, it gives a total that the document prints."""

from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import groupby
from statistics import median
from typing import NamedTuple

from tariffs.pricing.money import plain
from tariffs.pricing.prices import Band, Tariff, Tax, band_for
from tariffs.wording import formats

from .arithmetic import (
    EXACT,
    WITH_VAT,
    Index,
    Known,
    Printed,
    in_crowns,
    per_m3,
    per_mwh,
    without_twins,
)
from .columns import LOWEST_PRICE
from .readings import MISSING, NO_CHARGE, BandReading, Found
from .scan import Figure

_PRICES = (200, 15_000)
_FEES = (Decimal("0.01"), 3000)
_CAPACITIES = (1, 1000)
# A rounded total could be met by chance, so its price must stand in the same row.
_SAME_ROW_FIGURES = 8


class Sum(NamedTuple):
    """One printed figure, and the printed totals that it adds up to."""

    found: Found
    totals: list[Printed]
    places: list[Figure]  # where the figure itself is printed


@dataclass(frozen=True, slots=True)
class Form:
    """How a document totals: what else it adds, and what it multiplies by."""

    extras: tuple[Decimal, ...] = ()
    factor: Decimal = Decimal(1)


def printed_bands(tariff: Tariff, figures: list[Figure], vat_factor: Decimal) -> int:
    """How many of the tariff's distribution prices appear, with or without OTE's fee and VAT."""
    index = Index(p for p in map(per_mwh, figures) if p.rounding < Decimal("0.1"))
    prices = (
        (band.czk_per_mwh, band.czk_per_mwh + tariff.market_operator_czk_per_mwh)
        for band in tariff.bands
    )
    return sum(
        any(index.near(price) or index.near(price * vat_factor, WITH_VAT) for price in either)
        for either in prices
    )


class Prover:
    def __init__(
        self, tariff: Tariff, tax: Tax, table: list[Figure], document: list[Figure]
    ) -> None:
        """Totals must stand in the `table`. The supplier's prices may be anywhere."""
        self.tariff, self.tax, self.vat_factor = tariff, tax, 1 + tax.vat_rate
        fee, gas_tax = tariff.market_operator_czk_per_mwh, tax.gas_tax_czk_per_mwh
        self.extras: list[tuple[Decimal, ...]] = [(fee,), (), (fee, gas_tax), (gas_tax,)]
        self.known = Known(self.vat_factor)
        self.known.add_regulated(tariff, tariff.bands, gas_tax)
        self.table, self.document = table, document
        self._end = max((figure.order for figure in table), default=0)
        self.added: tuple[Decimal, ...] | None = None  # the extras that its totals turn out to have

    def sums(
        self,
        unit: Callable[[Figure], Printed],
        limits: tuple[Decimal | int, int],
        regulated: list[Decimal],
        form: Form,
    ) -> list[list[Sum]]:
        """For each regulated price, the figures that add up with it, in their totals' order."""
        totals = Index(map(unit, self.known.unexplained(self.table)))
        free = self.known.unexplained(self.document)
        net = set(without_twins(free, self.vat_factor))
        parts = defaultdict(list)
        for printed in map(unit, free):
            if limits[0] <= printed.value <= limits[1]:
                parts[printed.value].append(printed)
        found = [
            [
                own
                for same in parts.values()
                if (own := self._sum(same, price, form, totals, same[0].figure in net))
            ]
            for price in regulated
        ]
        return _without_chance(found, self.tax.gas_tax_czk_per_mwh, net)

    def _sum(
        self, same: list[Printed], regulated: Decimal, form: Form, totals: Index, is_net: bool
    ) -> Sum | None:
        terms = (same[0].value, regulated, *form.extras)
        amount, is_plain = sum(terms) * form.factor, form.factor != self.vat_factor
        slack = EXACT if is_plain else WITH_VAT
        met = totals.near(amount, slack, exactly=True) if is_net or is_plain else []
        if not met and is_net:
            orders = [own.figure.order for own in same]
            met = [
                total
                for total in totals.near(amount, slack)
                if any(0 < abs(total.figure.order - order) <= _SAME_ROW_FIGURES for order in orders)
            ]
        if not met:
            return None
        proof = " + ".join(map(formats.price, terms))
        proof = proof if form.factor == 1 else f"({proof}) × {formats.number(form.factor)}"
        return Sum(
            Found(same[0].value, True, f"{proof} = {formats.price(met[0].value)}"),
            met,
            [own.figure for own in same],
        )

    def prices(self, regulated: list[Band]) -> list[list[Sum]]:
        """By the way of totalling that serves most bands, or its total with VAT."""
        prices = [band.czk_per_mwh for band in regulated]
        tried = [
            [
                self.sums(per_mwh, _PRICES, prices, Form(extras, factor))
                for factor in (Decimal(1), self.vat_factor)
            ]
            for extras in self.extras
        ]
        found = dict(zip(self.extras, map(_first_found, tried), strict=True))
        extras = max(found, key=lambda own: _strength(found[own]))
        if not _is_convincing(found[extras]):
            return [[] for _band in regulated]
        self.added = extras
        return found[extras]

    def fees(self, regulated: list[Band]) -> list[list[Sum]]:
        fees = [band.czk_per_month or Decimal(0) for band in regulated]
        factors = (Decimal(1), self.vat_factor, Decimal(12))
        tried = [self.sums(in_crowns, _FEES, fees, Form((), factor)) for factor in factors]
        # A form that only one band meets is chance, unless that band is all there is.
        return _first_found(
            [own if _is_convincing(own, least=1 / 4) else [[] for _f in fees] for own in tried]
        )

    def capacity(self, regulated: Band) -> Found:
        prices = [regulated.czk_per_m3_capacity or Decimal(0)]
        for factor in (Decimal(1), self.vat_factor):
            [sums] = self.sums(per_m3, _CAPACITIES, prices, Form((), factor))
            if len(sums) == 1:
                return sums[0].found
        return MISSING

    def is_its_own_total(self, regulated: Decimal | None, times: int = 1) -> bool:
        """With nothing to add to it, a regulated price is printed again as the total."""
        index = Index(map(per_m3, self.table))
        net, gross = (
            index.near((regulated or 0) * factor, WITH_VAT)
            for factor in (Decimal(1), self.vat_factor)
        )
        return bool(regulated) and max(len(net), len(gross)) >= 2 * times

    def learn(self, bands: list[BandReading]) -> None:
        for band in bands:
            regulated = band_for(self.tariff.bands, band.inside)
            self.known.add_sums(
                band.as_band(), regulated, [sum(own, Decimal(0)) for own in self.extras]
            )

    def proved(self, bands: list[BandReading], *, descending: bool) -> list[list[BandReading]]:
        """The bands with what the sums prove. Several lists, if several prices add up in each."""
        runs = [
            (regulated, list(own))
            for regulated, own in groupby(
                bands, key=lambda b: band_for(self.tariff.bands, b.inside)
            )
        ]
        covered = [(regulated, own) for regulated, own in runs if regulated]
        groups = [own[::-1] if descending else own for _regulated, own in covered]
        prices = _assigned(
            groups, self.prices([regulated for regulated, _own in covered]), self._end
        )
        layers = [
            [
                replace(band, price=prices.get(band, [MISSING] * (layer + 1))[layer])
                for band in bands
            ]
            for layer in range(max(map(len, prices.values()), default=1))
        ]
        for layer in layers:
            self.learn([band for band in layer if band.price.is_proved])
        monthly = [
            (regulated, own)
            for (regulated, _b), own in zip(covered, groups, strict=True)
            if regulated.czk_per_month
        ]
        sums = self.fees([regulated for regulated, _own in monthly])
        fees = _assigned([own for _regulated, own in monthly], sums, self._end)
        for (regulated, own), found in zip(monthly, sums, strict=True):
            if not found and self.is_its_own_total(regulated.czk_per_month, len(own)):
                fees |= {band: [self._no_fee(regulated)] for band in own}
        for number, layer in enumerate(layers):
            for index, band in enumerate(bands):
                own_fees = fees.get(band, [MISSING])
                fee = (
                    own_fees[number]
                    if len(own_fees) == len(layers)
                    else own_fees[0]
                    if len(own_fees) == 1
                    else MISSING
                )
                layer[index] = replace(layer[index], fee=fee)
            self.learn([band for band in layer if band.price.is_proved or band.fee.is_proved])
        return layers

    def _no_fee(self, regulated: Band) -> Found:
        fee = formats.price(regulated.czk_per_month)
        is_printed = any(not figure.value for figure in self.table)
        return Found(plain(Decimal(0)), True, f"0 + {fee} = {fee}") if is_printed else NO_CHARGE


def _strength(found: list[list[Sum]]) -> int:
    return sum(map(bool, found))


def _is_convincing(found: list[list[Sum]], least: float = 1 / 2) -> bool:
    return _strength(found) >= max(min(2, len(found)), len(found) * least)


def _first_found(tried: list[list[list[Sum]]]) -> list[list[Sum]]:
    return [next(filter(None, options), []) for options in zip(*tried, strict=True)]


def _without_chance(found: list[list[Sum]], gas_tax: Decimal, net: set[Figure]) -> list[list[Sum]]:
    """Among hundreds of figures some add up by chance. Where several do, keeps the likelier."""
    certain = [sums[0] for sums in found if len(sums) == 1]
    taken = {total.value for own in certain for total in own.totals}
    usual = median(own.found.value or Decimal(0) for own in certain) if certain else Decimal(0)
    gaps = Counter(gap for own in certain for gap in _gaps(own))
    in_a_row = {gap for gap, count in gaps.items() if count > len(certain) / 2}
    tests: list[Callable[[Sum], bool]] = [
        lambda own: own.found.value not in taken and own.totals[0].value not in taken,
        lambda own: own.places[0] in net,
        lambda own: usual < LOWEST_PRICE or (own.found.value or 0) > usual / 2,
        lambda own: bool(in_a_row & _gaps(own)),
    ]
    kept = []
    for sums in found:
        # Businesses' price may be printed with the gas tax too.
        values = {own.found.value for own in sums}
        sums = [own for own in sums if (own.found.value or 0) - gas_tax not in values]
        for test in tests:
            sums = list(filter(test, sums)) or sums
        kept.append(sorted(sums, key=lambda own: own.totals[0].figure.order))
    return kept


def _gaps(own: Sum) -> set[int]:
    """How far a total stands from its figure, which is the same in each row of a table."""
    return {total.figure.order - place.order for total in own.totals for place in own.places}


def _assigned(
    groups: list[list[BandReading]], found: list[list[Sum]], end: int
) -> dict[BandReading, list[Found]]:
    """Bands that share a regulated band get their totals in the order in which they are printed."""
    in_order = [
        [own.found for _order, own in sorted((t.figure.order, s) for s in sums for t in s.totals)]
        for sums in found
    ]
    single = [
        len(sums) for bands, sums in zip(groups, found, strict=True) if len(bands) == 1 and sums
    ]
    layers = min(single, default=1)
    totals_each = any(
        len(b) > 1 and len(p) == len(b) for b, p in zip(groups, in_order, strict=True)
    )
    last = max((number for number, sums in enumerate(found) if sums), default=-1)
    assigned: dict[BandReading, list[Found]] = {}
    for number, (bands, sums, prices) in enumerate(zip(groups, found, in_order, strict=True)):
        if len(prices) == len(bands) * layers:
            assigned |= {
                band: prices[n * layers : (n + 1) * layers] for n, band in enumerate(bands)
            }
        elif len(sums) == layers and (len(prices) > len(bands) * layers or not totals_each):
            assigned |= {band: [own.found for own in sums] for band in bands}
        elif (
            len(sums) == layers == 1
            and number == last
            and sums[0].totals[-1].figure.order + _SAME_ROW_FIGURES > end
        ):  # the text is cut off here
            assigned |= dict.fromkeys(bands[: len(prices)], prices[:1])
    return assigned
