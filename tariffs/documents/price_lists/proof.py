"""Proving a price: added to the regulated one, it gives a total that the document prints."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import groupby

from tariffs.pricing.money import plain
from tariffs.pricing.prices import Band, Tariff, Tax, band_for
from tariffs.wording import formats

from ._band_order import SAME_ROW_FIGURES, assigned, without_chance
from ._band_order import Sum as Sum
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
from .readings import MISSING, NO_CHARGE, BandReading, Found
from .scan import Figure

_PRICES = (200, 15_000)
_FEES = (Decimal("0.01"), 3000)
_CAPACITIES = (1, 1000)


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
                added
                for same in parts.values()
                if (added := self._sum(same, price, form, totals, same[0].figure in net))
            ]
            for price in regulated
        ]
        return without_chance(found, self.tax.gas_tax_czk_per_mwh, net)

    def _sum(
        self, same: list[Printed], regulated: Decimal, form: Form, totals: Index, is_net: bool
    ) -> Sum | None:
        terms = (same[0].value, regulated, *form.extras)
        amount, is_plain = sum(terms) * form.factor, form.factor != self.vat_factor
        slack = EXACT if is_plain else WITH_VAT
        met = totals.near(amount, slack, exactly=True) if is_net or is_plain else []
        if not met and is_net:
            orders = [printed.figure.order for printed in same]
            met = [
                total
                for total in totals.near(amount, slack)
                if any(0 < abs(total.figure.order - order) <= SAME_ROW_FIGURES for order in orders)
            ]
        if not met:
            return None
        proof = " + ".join(map(formats.price, terms))
        proof = proof if form.factor == 1 else f"({proof}) × {formats.number(form.factor)}"
        return Sum(
            Found(same[0].value, True, f"{proof} = {formats.price(met[0].value)}"),
            met,
            [printed.figure for printed in same],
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
        extras = max(found, key=lambda terms: _strength(found[terms]))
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
            [sums if _is_convincing(sums, least=1 / 4) else [[] for _f in fees] for sums in tried]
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
                band.as_band(), regulated, [sum(terms, Decimal(0)) for terms in self.extras]
            )

    def proved(self, bands: list[BandReading], *, descending: bool) -> list[list[BandReading]]:
        """The bands with what the sums prove. Several lists, if several prices add up in each."""
        runs = groupby(bands, key=lambda band: band_for(self.tariff.bands, band.inside))
        order = -1 if descending else 1
        groups = {regulated: list(run)[::order] for regulated, run in runs if regulated}
        prices = assigned(list(groups.values()), self.prices(list(groups)), self._end)
        count = max(map(len, prices.values()), default=1)
        steps = [
            [replace(band, price=prices.get(band, [MISSING] * count)[step]) for band in bands]
            for step in range(count)
        ]
        for step in steps:
            self.learn([band for band in step if band.price.is_proved])
        fees = self._fees_of({key: run for key, run in groups.items() if key.czk_per_month})
        for number, step in enumerate(steps):
            for place, band in enumerate(bands):
                step[place] = replace(step[place], fee=_for_step(fees.get(band, []), number, count))
            self.learn([band for band in step if band.price.is_proved or band.fee.is_proved])
        return steps

    def _fees_of(self, groups: dict[Band, list[BandReading]]) -> dict[BandReading, list[Found]]:
        sums = self.fees(list(groups))
        fees = assigned(list(groups.values()), sums, self._end)
        for (regulated, bands), found in zip(groups.items(), sums, strict=True):
            if not found and self.is_its_own_total(regulated.czk_per_month, len(bands)):
                fees |= {band: [self._no_fee(regulated)] for band in bands}
        return fees

    def _no_fee(self, regulated: Band) -> Found:
        fee = formats.price(regulated.czk_per_month)
        is_printed = any(not figure.value for figure in self.table)
        return Found(plain(Decimal(0)), True, f"0 + {fee} = {fee}") if is_printed else NO_CHARGE


def _for_step(fees: list[Found], step: int, steps: int) -> Found:
    """There is a fee for each step, or one for them all."""
    return fees[step] if len(fees) == steps else fees[0] if len(fees) == 1 else MISSING


def _strength(found: list[list[Sum]]) -> int:
    return sum(map(bool, found))


def _is_convincing(found: list[list[Sum]], least: float = 1 / 2) -> bool:
    return _strength(found) >= max(min(2, len(found)), len(found) * least)


def _first_found(tried: list[list[list[Sum]]]) -> list[list[Sum]]:
    return [next(filter(None, options), []) for options in zip(*tried, strict=True)]
