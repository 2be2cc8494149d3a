"""One block read against one tariff, or none: sums first, then the table's order for the rest."""

from dataclasses import replace
from decimal import Decimal

from django.utils.translation import gettext as _

from tariffs.pricing.money import plain
from tariffs.pricing.prices import CAPACITY_ABOVE_MWH, Band, Tariff, Tax, band_for, edges_of

from . import facts, tables
from ._top_band_reader import TopBandReader
from .arithmetic import Known, is_with_vat
from .blocks import Block
from .columns import FEE, PRICE, Column, as_price, net_columns, unexplained
from .proof import Prover
from .readings import BandReading, Found, ListReading
from .scan import Figure

_AGREES_IN = 0.6


class BlockReader:
    def __init__(
        self, block: Block, tariff: Tariff | None, tax: Tax, document: list[Figure]
    ) -> None:
        self.block, self.tariff, self.tax, self.document = block, tariff, tax, document
        self.vat_factor = 1 + tax.vat_rate
        self.prover = Prover(tariff, tax, block.candidates, document) if tariff else None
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

    def includes_market_operator_fee(self, text: str) -> bool | None:
        """Whether the printed distribution prices do. Totals that add the fee show they don't."""
        prover = self.prover
        if prover and prover.tariff.market_operator_czk_per_mwh in (prover.added or ()):
            return False
        said = facts._distribution_includes_fee(text)
        has_a_column = prover and prover.added is None and not facts.market_operator_fee(text)
        return False if said is None and has_a_column else said

    def adds_market_operator_fee(self, text: str) -> bool:
        return not self.includes_market_operator_fee(text)

    def finish(self, text: str, others: list[Known]) -> ListReading:
        """`others` explain what the block prints for other areas. `text` is the whole document."""
        columns = [c for s in self.block.sections for c in net_columns(s, self.vat_factor)]
        free = columns
        for known in (self.known, *others):
            free = unexplained(free, known)
        is_spot = facts.is_spot(self.block.text)
        self.layers = [self._with_margins(text)] if is_spot else self._with_prices(columns, free)
        self._fill_fees(columns, free)
        top = TopBandReader(self, others, free)
        self.layers = [
            [top.read(b, layer) if _is_top(b) else b for b in layer] for layer in self.layers
        ]
        for layer in self.layers:
            self._learn([band for band in layer if not band.price.is_missing])
        first, *later = map(self._rejoined, self.layers)
        pricing = "spot" if is_spot else "fixed"
        line = self.block.table_lines[0].number
        return ListReading(
            first, line, self.tariff, None, later, pricing=pricing, notices=self.notices
        )

    def _with_margins(self, text: str) -> list[BandReading]:
        margins = ((band, facts.spot_margin(text, band.inside)) for band in self.layers[0])
        return [replace(band, price=Found(margin)) for band, margin in margins]

    def _with_prices(self, columns: list[Column], free: list[Column]) -> list[list[BandReading]]:
        if self.proved_prices:
            return [self._checked(layer, "price", columns) for layer in self.layers]
        prices = [column for column in free if column.role == PRICE and column.lower]
        return [_filled(self.layers[0], "price", column) for column in prices] or self.layers

    def _learn(self, bands: list[BandReading]) -> None:
        for band in bands:
            regulated = self._regulated(band) or (self.tariff_top if _is_top(band) else None)
            self.known.add_sums(band.as_band(), regulated, self._extras)

    def _regulated(self, band: BandReading) -> Band | None:
        return band_for(self.tariff.bands, band.inside) if self.tariff else None

    @property
    def _extras(self) -> list[Decimal]:
        return [sum(terms, Decimal(0)) for terms in self.prover.extras] if self.prover else []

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
        return [self._by_column(band, name, column) for band in bands]

    def _by_column(self, band: BandReading, name: str, column: Column) -> BandReading:
        """A wrapped row may put a figure with VAT into the column, which overrules nothing."""
        value = _cell(column, band, name) if name == "price" or not _is_top(band) else None
        found: Found = getattr(band, name)
        if value is None or value == (found.value or (0 if found.is_proved else None)):
            return band
        if found.value and is_with_vat(value, found.value, self.vat_factor):
            return band
        return replace(band, **{name: Found(value)})  # type: ignore[arg-type]

    def _fill_fees(self, columns: list[Column], free: list[Column]) -> None:
        if any(band.fee.value for band in self.layers[0]):
            self.layers = [self._checked(layer, "fee", columns) for layer in self.layers]
            return
        fees = [column for column in free if column.role == FEE]
        if any(band.fee.is_proved for band in self.layers[0]):
            return
        if len(fees) in (1, len(self.layers)):
            for_each = fees * len(self.layers)
            self.layers = [
                _filled(bands, "fee", c) for bands, c in zip(self.layers, for_each, strict=False)
            ]
        elif (
            not fees
            and not self.tariff
            and len(self.layers) == 1
            and not self.layers[0][0].price.is_missing
        ):
            self.notices.append(_("The table has no monthly fee. Look for one in the text."))
            self.is_feeless = True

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
