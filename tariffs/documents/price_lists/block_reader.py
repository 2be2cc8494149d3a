"""One block read against one tariff, or none: sums first, then the table's order for the rest."""

from collections import Counter
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise

from django.utils.translation import gettext as _

from tariffs.pricing.money import plain
from tariffs.pricing.prices import CAPACITY_ABOVE_MWH, Band, Tariff, Tax, band_for, edges_of

from . import facts, tables, top_band
from .arithmetic import Known
from .blocks import Block
from .columns import CAPACITY, FEE, PRICE, Column, as_capacity, as_price, net_columns, unexplained
from .proof import Prover
from .readings import MISSING, BandReading, Found, ListReading
from .scan import Figure

_AGREES_IN = 0.6
_SHORT_ROW = 4


class BlockReader:
    def __init__(
        self, block: Block, tariff: Tariff | None, tax: Tax, document: list[Figure]
    ) -> None:
        self.block, self.tariff, self.tax, self.document = block, tariff, tax, document
        self.vat_factor = 1 + tax.vat_rate
        self.prover = tariff and Prover(tariff, tax, block.candidates, document)
        self.known = self.prover.known if self.prover else Known(self.vat_factor)
        self.notices: list[str] = []
        self.tariff_top: Band | None = None  # regulated prices above 63 MWh that the tariff lacks
        self.is_feeless = False
        self._printed_edges = {edge for band in tables.edges_of(block.labels) for edge in band}
        bands = self._bands()
        self.layers = (
            self.prover.proved(bands, descending=block.is_descending) if self.prover else [bands]
        )

    def _bands(self) -> list[BandReading]:
        """Cut at the tariff's edges too, since each of its bands has totals of its own."""
        printed = tables.edges_of(self.block.labels)
        if self.tariff and not printed:
            return [BandReading(band.from_mwh, band.to_mwh) for band in self.tariff.bands]
        cuts = edges_of(self.tariff.bands) if self.tariff else set()
        bands: list[BandReading] = []
        for low, high in printed:
            inner = sorted(edge for edge in cuts if low < edge < (high or edge + 1))
            bands += map(BandReading, [low, *inner], [*inner, high])
        return bands

    @property
    def proved_prices(self) -> int:
        return sum(band.price.is_proved for band in self.layers[0])

    def adds_market_operator_fee(self, text: str) -> bool:
        """Whether OTE's fee comes on top of the printed distribution prices, or is in them."""
        if self.prover and self.prover.added is not None:
            return self.prover.tariff.market_operator_czk_per_mwh in self.prover.added
        return not facts.says_distribution_includes_fee(text)

    def finish(self, text: str, others: list[Known]) -> ListReading:
        """`others` explain what the block prints for other areas. `text` is the whole document."""
        self._others = others
        columns = [c for s in self.block.sections for c in net_columns(s, self.vat_factor)]
        free = columns
        for known in (self.known, *others):
            free = unexplained(free, known)
        is_spot = facts.is_spot(self.block.text)
        if is_spot:
            self.layers = [
                [replace(b, price=Found(facts.spot_margin(text, b.inside))) for b in self.layers[0]]
            ]
        elif self.proved_prices:
            self.layers = [self._checked(layer, "price", columns) for layer in self.layers]
        else:
            prices = [column for column in free if column.role == PRICE and column.lower]
            self.layers = [_filled(self.layers[0], "price", own) for own in prices] or self.layers
        self._fill_fees(columns, free)
        self.layers = [self._with_top_bands(layer, free) for layer in self.layers]
        for layer in self.layers:
            self._learn(self.known, [band for band in layer if not band.price.is_missing])
        first, *later = map(self._rejoined, self.layers)
        pricing = "spot" if is_spot else "fixed"
        line = self.block.table_lines[0].number
        return ListReading(
            first, line, self.tariff, None, later, pricing=pricing, notices=self.notices
        )

    def _learn(self, known: Known, bands: list[BandReading]) -> None:
        for band in bands:
            regulated = self._regulated(band) or (self.tariff_top if _is_top(band) else None)
            known.add_sums(band.as_band(), regulated, self._extras)

    def _regulated(self, band: BandReading) -> Band | None:
        return band_for(self.tariff.bands, band.inside) if self.tariff else None

    @property
    def _extras(self) -> list[Decimal]:
        return [sum(own, Decimal(0)) for own in self.prover.extras] if self.prover else []

    def _checked(
        self, bands: list[BandReading], name: str, columns: list[Column]
    ) -> list[BandReading]:
        """The column that holds the proved figures gives the others, and must not contradict."""
        proved = [band for band in bands if getattr(band, name).value is not None]

        def agreement(column: Column) -> int:
            return sum(_cell(column, band, name) == getattr(band, name).value for band in proved)

        column = max(columns, key=agreement, default=None)
        if (
            column is None
            or agreement(column) < _AGREES_IN * sum(column.covers(b.inside) for b in proved)
            or not agreement(column)
        ):
            return bands
        checked = []
        for band in bands:
            value = _cell(column, band, name) if name == "price" or not _is_top(band) else None
            if value is not None and value != (
                getattr(band, name).value or (0 if getattr(band, name).is_proved else None)
            ):
                band = replace(band, **{name: Found(value)})  # type: ignore[arg-type]
            checked.append(band)
        return checked

    def _fill_fees(self, columns: list[Column], free: list[Column]) -> None:
        if any(band.fee.value for band in self.layers[0]):
            self.layers = [self._checked(layer, "fee", columns) for layer in self.layers]
            return
        fees = [column for column in free if column.role == FEE]
        if any(band.fee.is_proved for band in self.layers[0]):
            return
        if len(fees) in (1, len(self.layers)):
            own = fees * len(self.layers)
            self.layers = [
                _filled(bands, "fee", c) for bands, c in zip(self.layers, own, strict=False)
            ]
        elif (
            not fees
            and not self.tariff
            and len(self.layers) == 1
            and not self.layers[0][0].price.is_missing
        ):
            self.notices.append(_("The table has no monthly fee. Look for one in the text."))
            self.is_feeless = True

    def _with_top_bands(self, bands: list[BandReading], free: list[Column]) -> list[BandReading]:
        return [self._top(band, bands, free) if _is_top(band) else band for band in bands]

    def _top(self, band: BandReading, bands: list[BandReading], free: list[Column]) -> BandReading:
        rows = [
            (s, r)
            for s in self.block.sections
            for r in s.rows
            if r.from_mwh < band.inside <= (r.to_mwh or band.inside)
        ]
        section = rows[0][0] if rows else None
        if (
            section
            and len(section.rows) > 1
            and not self.proved_prices
            and not band.price.is_missing
        ):
            # It is a row of the one table, so its columns mean what they do in the rows above.
            capacities = [
                c.at(band.inside) for c in free if c.role == CAPACITY and c.covers(band.inside)
            ]
            capacity = (
                Found(as_capacity(capacities[0]))
                if len(capacities) == 1 and capacities[0]
                else MISSING
            )
            return replace(band, capacity=capacity, is_complete=len(capacities) < 2)
        known, figures = self._top_figures(band, bands, [row for _section, row in rows])
        regulated, is_known = self._regulated(band), True
        band, is_settled = replace(band, capacity=MISSING, fee=MISSING), False
        if self.tariff and self.prover:
            prices = {own.price.value for own in bands if own.price.value}
            if regulated is None:
                is_known = False
                regulated = top_band.distribution_among(
                    band, figures, prices, self._extras, self.vat_factor
                )
                self.tariff_top = regulated
            tariff = replace(self.tariff, bands=(regulated,) if regulated else ())
            for own in (known, self.known):
                own.add_regulated(tariff, tariff.bands, self.tax.gas_tax_czk_per_mwh)
            if regulated:
                lower_prices = [f for f in self.document if as_price(f.value) in prices]
                prover = Prover(tariff, self.tax, figures, figures + lower_prices)
                if not is_known:
                    [band], *_others = prover.proved([band], descending=False)
                band = replace(band, capacity=prover.capacity(regulated))
                is_settled = band.capacity.is_proved or self.prover.is_its_own_total(
                    regulated.czk_per_m3_capacity
                )
                known.add_sums(band.as_band(), regulated, self._extras)
        known.add(band.price.value)
        band = top_band.with_leftovers(
            band, figures, known, section, capacity_is_settled=is_settled
        )
        return band if is_known and self.tariff else band.unproved()

    def _top_figures(
        self, band: BandReading, bands: list[BandReading], rows: list[tables.PastedRow]
    ) -> tuple[Known, list[Figure]]:
        """The band's own row or, where rows were not copied as such, all that the others leave."""
        known = Known(self.vat_factor)
        row = rows[0] if rows else None
        if lines := {line for own in rows for line in own.lines}:
            figures = [figure for figure in self.block.figures if figure.line in lines]
        elif row and len(self.block.sections[0].rows) == len(tables.edges_of(self.block.labels)):
            figures = [
                Figure(value, 0, n) for n, value in enumerate(row.cells) if value is not None
            ]
        else:
            lower = [own for own in bands if not _is_top(own)]
            self._learn(self.known, lower)
            figures = self.known.unexplained(self.block.figures)
            # A fee that lower bands have too shows only by being printed more often than they need.
            printed, needed = (
                Counter(f.value for f in self.block.figures),
                Counter(b.fee.value for b in lower),
            )
            for fee in (fee for fee in needed if fee and printed[fee] > needed[fee]):
                figures += [Figure(fee, 0, 0)] * (printed[fee] - needed[fee])
            under = self._under_top_labels()
            figures += [f for f in under if 0 < printed[f.value] < needed[f.value]]
        for other in self._others:
            figures = other.unexplained(figures)
        return known, figures

    def _under_top_labels(self) -> list[Figure]:
        """The few figures that follow the band's label, where it has a small table of its own."""
        lines = self.block.table_lines
        starts = [n for n, line in enumerate(lines) if line.labels]
        runs = [
            [figure for line in lines[start:stop] for figure in line.figures]
            for start, stop in pairwise([*starts, len(lines)])
            if lines[start].labels[-1].low == CAPACITY_ABOVE_MWH
        ]
        return [figure for run in runs if len(run) <= _SHORT_ROW for figure in run]

    def _rejoined(self, bands: list[BandReading]) -> list[BandReading]:
        """Undoes the cuts that only the tariff made."""
        joined: list[BandReading] = []
        for band in bands:
            last = joined[-1] if joined else None
            same = last and [f[:2] for f in last.figures] == [f[:2] for f in band.figures]
            if last and same and self._printed_edges and band.from_mwh not in self._printed_edges:
                joined[-1] = replace(last, to_mwh=band.to_mwh)
            else:
                joined.append(band)
        return joined


def _is_top(band: BandReading) -> bool:
    return band.from_mwh >= CAPACITY_ABOVE_MWH


def _cell(column: Column, band: BandReading, name: str) -> Decimal | None:
    value = column.at(band.inside)
    return value if value is None else as_price(value) if name == "price" else plain(value)


def _filled(bands: list[BandReading], name: str, column: Column) -> list[BandReading]:
    return [replace(band, **{name: Found(_cell(column, band, name))}) for band in bands]  # type: ignore[arg-type]
