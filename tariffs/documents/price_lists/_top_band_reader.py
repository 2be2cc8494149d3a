"""Reading the band above 63 MWh, once the bands below it are known."""

from collections import Counter
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import TYPE_CHECKING

from tariffs.pricing.prices import CAPACITY_ABOVE_MWH, Band, Tariff

from . import tables, top_band
from .arithmetic import Known
from .columns import CAPACITY, Column, as_capacity, as_price
from .proof import Prover
from .readings import MISSING, BandReading, Found
from .scan import Figure

if TYPE_CHECKING:
    from .block_reader import BlockReader

_SHORT_ROW = 4


@dataclass(frozen=True)
class TopBandReader:
    reader: "BlockReader"
    other_areas: list[Known]  # they explain what the block prints for them
    free_columns: list[Column]

    def read(self, band: BandReading, bands: list[BandReading]) -> BandReading:
        reader = self.reader
        placed = [
            (section, row)
            for section in reader.block.sections
            for row in section.rows
            if row.from_mwh < band.inside <= (row.to_mwh or band.inside)
        ]
        section = placed[0][0] if placed else None
        is_in_the_table = section and len(section.rows) > 1 and not band.price.is_missing
        if is_in_the_table and not reader.proved_prices:
            return self._like_the_rows_above(band)
        figures = self._figures(bands, [row for _section, row in placed])
        known, is_settled = Known(reader.vat_factor), False
        band = replace(band, capacity=MISSING, fee=MISSING)
        if reader.tariff:
            band, is_settled = self._by_sums(band, bands, figures, reader.tariff, known)
        known.add(band.price.value)
        band = top_band.with_leftovers(
            band, figures, known, section, capacity_is_settled=is_settled
        )
        return band if reader._regulated(band) else band.unproved()

    def _like_the_rows_above(self, band: BandReading) -> BandReading:
        columns = [c for c in self.free_columns if c.role == CAPACITY and c.covers(band.inside)]
        value = columns[0].at(band.inside) if len(columns) == 1 else None
        capacity = Found(as_capacity(value)) if value else MISSING
        return replace(band, capacity=capacity, is_complete=len(columns) < 2)

    def _by_sums(
        self,
        band: BandReading,
        bands: list[BandReading],
        figures: list[Figure],
        tariff: Tariff,
        known: Known,
    ) -> tuple[BandReading, bool]:
        """With whether the sums settle its capacity price. `known` learns what they explain."""
        reader = self.reader
        prices = {lower.price.value for lower in bands if lower.price.value}
        regulated: Band | None = reader._regulated(band)
        is_known = regulated is not None
        if not is_known:
            regulated = reader.tariff_top = top_band.distribution_among(
                band, figures, prices, reader._extras, reader.vat_factor
            )
        tariff = replace(tariff, bands=(regulated,) if regulated else ())
        for learner in (known, reader.known):
            learner.add_regulated(tariff, tariff.bands, reader.tax.gas_tax_czk_per_mwh)
        if regulated is None or reader.prover is None:
            return band, False
        lower_prices = [figure for figure in reader.document if as_price(figure.value) in prices]
        prover = Prover(tariff, reader.tax, figures, figures + lower_prices)
        if not is_known:
            [band], *_steps = prover.proved([band], descending=False)
        band = replace(band, capacity=prover.capacity(regulated))
        known.add_sums(band.as_band(), regulated, reader._extras)
        is_alone = reader.prover.is_its_own_total(regulated.czk_per_m3_capacity)
        return band, band.capacity.is_proved or is_alone

    def _figures(self, bands: list[BandReading], rows: list[tables.PastedRow]) -> list[Figure]:
        """The band's row or, where rows were not copied as such, all that the others leave."""
        block = self.reader.block
        if lines := {line for row in rows for line in row.lines}:
            figures = [figure for figure in block.figures if figure.line in lines]
        elif rows and len(block.sections[0].rows) == len(tables.edges_of(block.labels)):
            cells = enumerate(rows[0].cells)
            figures = [Figure(value, 0, place) for place, value in cells if value is not None]
        else:
            figures = self._left_by([b for b in bands if b.from_mwh < CAPACITY_ABOVE_MWH])
        for other in self.other_areas:
            figures = other.unexplained(figures)
        return figures

    def _left_by(self, lower: list[BandReading]) -> list[Figure]:
        """A fee that lower bands have too shows only by being printed more often than they need."""
        reader = self.reader
        reader._learn(lower)
        printed = Counter(figure.value for figure in reader.block.figures)
        needed = Counter(band.fee.value for band in lower if band.fee.value)
        surplus = [Figure(fee, 0, 0) for fee in (printed - needed).elements() if fee in needed]
        merged = [f for f in self._under_its_label() if 0 < printed[f.value] < needed[f.value]]
        return reader.known.unexplained(reader.block.figures) + surplus + merged

    def _under_its_label(self) -> list[Figure]:
        """The few figures that follow the band's label, where it has a small table of its own."""
        lines = self.reader.block.table_lines
        starts = [place for place, line in enumerate(lines) if line.labels]
        runs = [
            [figure for line in lines[start:stop] for figure in line.figures]
            for start, stop in pairwise([*starts, len(lines)])
            if lines[start].labels[-1].low == CAPACITY_ABOVE_MWH
        ]
        return [figure for run in runs if len(run) <= _SHORT_ROW for figure in run]
