"""Reading a whole document: its lists, what they are for, and all that is wrong with them."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import groupby

from django.utils.translation import gettext as _

from tariffs.pricing.catalogue import Catalogue, latest_started
from tariffs.pricing.days import ONE_DAY
from tariffs.pricing.prices import CAPACITY_ABOVE_MWH, Tariff, Tax
from tariffs.reading.refusal import Refused
from tariffs.wording import formats

from .. import names
from . import facts
from .arithmetic import has_twins
from .block_reader import BlockReader
from .blocks import Block, blocks_of
from .new_tariffs import assumed_tariff, draft_tariff
from .proof import printed_bands
from .readings import BandReading, ListReading
from .scan import Figure, Line, scan

LONGEST_TEXT = 200_000
MOST_FIGURES = 6000
MOST_BLOCKS = 30
_ROWS_NAMED = 6


@dataclass(frozen=True)
class Document:
    lists: list[ListReading]  # the usable ones first
    blocks: list[Block]
    notices: list[str]  # of the whole document
    vat_factor: Decimal

    @property
    def usable(self) -> list[ListReading]:
        return [reading for reading in self.lists if not reading.refusal]


def checked_lines(text: str) -> list[Line]:
    """Refuses a text in which no table could be found."""
    too_much = _("This is too much text. Use only the pages with the table and its footnotes.")
    if len(text) > LONGEST_TEXT:
        raise Refused(too_much)
    lines = scan(text.replace("\r\n", "\n").replace("\r", "\n"))
    labels = [label for line in lines for label in line.labels]
    if sum(len(line.figures) for line in lines) > MOST_FIGURES or len(labels) > MOST_FIGURES / 10:
        raise Refused(too_much)
    first = next((line.number for line in lines if line.labels), 0)
    above = " ".join(line.text for line in lines[max(0, first - 3) : first]).lower()
    headed_m3 = ("m3" in above or "m³" in above) and "wh" not in above and "/m" not in above
    if labels and (headed_m3 or all(label.in_m3 for label in labels)):
        raise Refused(_("These bands are in m³. Use the table that has them in kWh or MWh."))
    return lines


def no_bands() -> Refused:
    return Refused(_("No bands were found. A price list has labels like “nad 1,89 do 7,56”."))


def read_price_lists(text: str, catalogue: Catalogue, today: date) -> Document:
    return _Reader(text, catalogue, today).document()


class _Reader:
    def __init__(self, text: str, catalogue: Catalogue, today: date) -> None:
        self.lines = checked_lines(text)
        self.text, self.catalogue = "\n".join(line.text for line in self.lines), catalogue
        self.blocks = blocks_of(self.lines)
        if len(self.blocks) > MOST_BLOCKS:
            raise Refused(_("This has more than %(most)s tables.") % {"most": MOST_BLOCKS})
        self.figures = [figure for block in self.blocks for figure in block.candidates]
        self.day = facts.validity(self.text)[0] or today
        self.tax = self._tax_on(self.day)

    def _tax_on(self, day: date) -> Tax:
        taxes = self.catalogue.taxes
        if not taxes:
            raise Refused(_("We have no VAT or gas tax rate for this date, so we can't price it."))
        return latest_started(taxes, day) or min(taxes, key=lambda tax: tax.valid_from)

    def document(self) -> Document:
        printed = self._printed_tariffs(self.figures)
        readers = [reader for block in self.blocks for reader in self._readers(block, printed)]
        if not readers:
            raise no_bands()
        lists = []
        for reader in readers:
            others = [o.known for o in readers if o.block is reader.block and o is not reader]
            lists.append(self._described(reader, reader.finish(self.text, others)))
        lists = _distinct(lists)
        for reading in lists:
            reading.areas = reading.areas or list(dict.fromkeys(tariff.area for tariff in printed))
        return Document(lists, self.blocks, self._unused(readers), 1 + self.tax.vat_rate)

    def _printed_tariffs(self, figures: list[Figure]) -> list[Tariff]:
        """Of an area's tariffs with the same prices, the one nearest to the document's date."""
        found: dict[object, Tariff] = {}
        for tariff in sorted(
            self.catalogue.tariffs, key=lambda own: abs(own.valid_from - self.day)
        ):
            count = printed_bands(tariff, figures, 1 + self._tax_on(tariff.valid_from).vat_rate)
            if count >= min(3, len(tariff.bands)):
                found.setdefault((tariff.area, tariff.bands), tariff)
        return list(found.values())

    def _readers(self, block: Block, printed: list[Tariff]) -> list[BlockReader]:
        def reader(tariff: Tariff | None) -> BlockReader:
            tax = self._tax_on(tariff.valid_from) if tariff else self.tax
            return BlockReader(block, tariff, tax, self.figures)

        own = self._printed_tariffs(block.candidates)
        if own:
            return list(map(reader, own))
        if not block.labels or not block.figures:
            return []
        if assumed := assumed_tariff(block, self.text, self.tax):
            return [reader(assumed)]
        # A table of totals alone may still add up with a tariff.
        totalled = [
            r for r in map(reader, printed or self.catalogue.tariffs) if r.proved_prices > 2
        ]
        return totalled or [reader(None)]

    def _described(self, reader: BlockReader, reading: ListReading) -> ListReading:
        block, catalogue = reader.block, self.catalogue
        head = f"{block.header}\n{self.text}"
        reading.valid_from, reading.valid_to = facts.validity(head)
        reading.supplier = names.supplier_named(catalogue, self.text)
        reading.product = names.product_named(catalogue, reading.supplier, head)
        reading.categories = facts.categories(block.header) or facts.categories(self.text)
        if reading.tariff and reading.tariff.area:
            reading.areas = [reading.tariff.area]
        else:
            reading.areas = names.areas_named(catalogue, block.header) or names.areas_named(
                catalogue, self.text
            )
        if reading.tariff and not reading.tariff.area:
            draft_tariff(reading, reader, catalogue, head)
        self._settle_steps(reading, block)
        self._settle_bands(reading, reader)
        self._settle_vat(reading, block)
        if reading.valid_from is None:
            reading.notices.append(_("The document doesn't say from when its prices hold."))
        if facts.says_no_upper_limit(self.text) and reading.bands and reading.bands[-1].to_mwh:
            reading.notices.append(
                _("A footnote says that the last band has no upper limit for households.")
            )
        if reading.pricing == "spot":
            reading.notices.append(
                _(
                    "It follows the spot price. "
                    "The price shown is the margin, which no sum can prove."
                )
            )
        return reading

    def _settle_steps(self, reading: ListReading, block: Block) -> None:
        if not (later := len(reading.later_prices)):
            return
        days = facts.period_starts(block.header, reading.valid_from) or facts.period_starts(
            block.text, reading.valid_from
        )
        if len(days) in (later, later + 1):
            reading.step_days, reading.valid_to = days[:later], None
            reading.fixed_until = days[-1] - ONE_DAY if len(days) > later else None
        else:
            reading.refusal = _(
                "Several columns could be the supplier's price, "
                "and no dates say that they are steps."
            )
            reading.bands, reading.later_prices = [band.unproved() for band in reading.bands], []

    def _settle_bands(self, reading: ListReading, reader: BlockReader) -> None:
        """Bands at the end that have no figures at all are dropped. Any other hole refuses it."""
        bands = reading.bands
        priced = max((n for n, band in enumerate(bands) if not band.price.is_missing), default=-1)
        if priced < 0:
            reading.refusal = _(
                "No sum adds up, "
                "and the table's layout doesn't show which figures are the supplier's."
            )
            return
        if bands[priced + 1 :] and not reader.known.unexplained(reader.block.figures):
            message = _("It names bands above %(edge)s, but has no prices for them. Is it cut off?")
            reading.notices.append(message % {"edge": formats.mwh(bands[priced].to_mwh)})
            reading.bands = bands = bands[: priced + 1]
            reading.later_prices = [own[: priced + 1] for own in reading.later_prices]
        every = [band for own in (bands, *reading.later_prices) for band in own]
        holes = dict.fromkeys(
            formats.edges(b.from_mwh, b.to_mwh) for b in every if _has_a_hole(b, reader)
        )
        if holes:
            message = _(
                "The bands must run from 0 without a gap, "
                "but we can't tell the prices for: %(bands)s."
            )
            reading.refusal = message % {"bands": ", ".join(holes)}
        elif doubted := [formats.edges(b.from_mwh, b.to_mwh) for b in bands if not b.is_proved]:
            message = _("No sum with a known tariff proves these bands, so check them: %(bands)s.")
            reading.notices.append(message % {"bands": ", ".join(doubted)})

    def _settle_vat(self, reading: ListReading, block: Block) -> None:
        prices = {band.price.value for band in reading.bands if band.price.value}
        if (
            reading.refusal
            or reading.pricing == "spot"
            or any(band.price.proof for band in reading.bands)
        ):
            return
        if has_twins(prices, self.figures, 1 + self.tax.vat_rate):
            return
        with_vat, without_vat = (
            facts.says_with_vat(block.header),
            facts.says_without_vat(block.header),
        )
        if not (with_vat or without_vat):
            with_vat, without_vat = (
                facts.says_with_vat(self.text),
                facts.says_without_vat(self.text),
            )
        if with_vat:
            reading.refusal = _(
                "These prices may include VAT, and we found none without it to hold them against."
            )
        elif not without_vat:
            reading.notices.append(
                _("Nothing shows whether these prices include VAT. They must not.")
            )

    def _unused(self, readers: list[BlockReader]) -> list[str]:
        figures = [figure for block in self.blocks for figure in block.figures if figure.value]
        for reader in readers:
            figures = reader.known.unexplained(figures)
        numbers = dict.fromkeys(figure.line for figure in figures)
        rows = [" ".join(self.lines[number].text.split())[:120] for number in numbers]
        if not rows:
            return []
        more = ["…"] * (len(rows) > _ROWS_NAMED)
        return [
            _("These rows have figures that are not used: %(rows)s")
            % {"rows": " | ".join(rows[:_ROWS_NAMED] + more)}
        ]


def _has_a_hole(band: BandReading, reader: BlockReader) -> bool:
    needs_fee = band.from_mwh < CAPACITY_ABOVE_MWH and not reader.is_feeless
    return band.price.is_missing or not band.is_complete or (needs_fee and band.fee.is_missing)


def _prices(reading: ListReading) -> list[object]:
    """Whatever the bands are cut like."""
    bands = [b.as_band() for own in (reading.bands, *reading.later_prices) for b in own]
    return [
        prices
        for prices, _run in groupby(
            (b.czk_per_mwh, b.czk_per_month or 0, b.czk_per_m3_capacity) for b in bands
        )
    ]


def _preference(reading: ListReading) -> tuple[bool, bool, bool]:
    reaches_the_top = any(band.from_mwh >= CAPACITY_ABOVE_MWH for band in reading.bands)
    return bool(reading.refusal), not reaches_the_top, not reading.is_proved


def _repeats(reading: ListReading, other: ListReading) -> bool:
    """The same prices; or for the same tariff, their first bands."""
    if reading.new_tariff or reading.valid_from != other.valid_from:
        return False
    own, others = ([band.as_band() for band in each.bands] for each in (reading, other))
    is_a_part = reading.tariff in (None, other.tariff) and own == others[: len(own)]
    return _prices(reading) == _prices(other) or (is_a_part and not reading.later_prices)


def _distinct(lists: list[ListReading]) -> list[ListReading]:
    """One list may be printed for several areas, or once with VAT and once without."""
    kept: list[ListReading] = []
    for reading in sorted(lists, key=_preference):
        same = next((other for other in kept if _repeats(reading, other)), None)
        if same and reading.tariff:
            same.areas += [area for area in reading.areas if area not in same.areas]
        elif not same:
            kept.append(reading)
    has_prices = [
        own
        for own in kept
        if any(not band.price.is_missing for band in own.bands) or own.new_tariff
    ]
    return sorted(has_prices or kept[:1], key=lambda own: (bool(own.refusal), own.line))
