"""Reading a whole price list, stage by stage. The wordings are all in `_vocabulary`.

| What is wrong                  | The stage                                          |
| ------------------------------ | -------------------------------------------------- |
| A PDF's cell                   | `sources`, `positions`                             |
| A figure or a band's label     | `documents/_normalise`, `_unwrap`, `scan`, `labels` |
| Where a table starts or ends   | `blocks`, `tables`                                 |
| A proved price                 | `proof`, `_band_order`, `arithmetic`               |
| An unproved price              | `block_reader`, `columns`                          |
| The band above 63 MWh          | `_top_band_reader`, `top_band`                     |
| A date, the area, the product  | `_description`, `_dates`, `_title`                 |
| A draft tariff                 | `new_tariffs`                                      |
| A refusal, or a missing list   | `_soundness`, `_duplicates`                        |
"""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from django.utils.translation import gettext as _

from tariffs.pricing.catalogue import Catalogue, latest_started
from tariffs.pricing.prices import Tariff, Tax
from tariffs.reading.refusal import Refused

from .._normalise import cleaned
from . import _vocabulary as words
from . import facts
from ._description import describe, surroundings
from ._duplicates import distinct
from ._soundness import settle
from ._unwrap import unwrapped
from .block_reader import BlockReader
from .blocks import Block, blocks_of
from .new_tariffs import assumed_tariff, draft_tariff
from .proof import printed_bands
from .readings import ListReading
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
    # A price has one digit of thousands. Two or three before a wide gap are a fee of their own.
    lines = scan(unwrapped(cleaned(text, thousands_digits=1)))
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


def _is_for_electricity(text: str) -> bool:
    electricity, gas = (len(words.all_found(kind, text)) for kind in (words.ELECTRICITY, words.GAS))
    return electricity > max(gas, 1)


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
        if not printed and _is_for_electricity(self.text):
            raise Refused(_("This is a price list for electricity. We compare only gas."))
        readers = [reader for block in self.blocks for reader in self._readers(block, printed)]
        if not readers:
            raise no_bands()
        lists = []
        for reader in readers:
            others = [o.known for o in readers if o.block is reader.block and o is not reader]
            lists.append(self._described(reader, reader.finish(self.text, others)))
        lists = distinct(lists)
        for reading in lists:
            reading.areas = reading.areas or list(dict.fromkeys(tariff.area for tariff in printed))
        return Document(lists, self.blocks, self._unused(readers), 1 + self.tax.vat_rate)

    def _printed_tariffs(self, figures: list[Figure]) -> list[Tariff]:
        """Of an area's tariffs with the same prices, the one nearest to the document's date."""
        found: dict[object, Tariff] = {}
        for tariff in sorted(
            self.catalogue.tariffs, key=lambda tariff: abs(tariff.valid_from - self.day)
        ):
            count = printed_bands(tariff, figures, 1 + self._tax_on(tariff.valid_from).vat_rate)
            if count >= min(3, len(tariff.bands)):
                found.setdefault((tariff.area, tariff.bands), tariff)
        return list(found.values())

    def _readers(self, block: Block, printed: list[Tariff]) -> list[BlockReader]:
        def reader(tariff: Tariff | None) -> BlockReader:
            tax = self._tax_on(tariff.valid_from) if tariff else self.tax
            return BlockReader(block, tariff, tax, self.figures)

        if in_the_block := self._printed_tariffs(block.candidates):
            return list(map(reader, in_the_block))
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
        around = surroundings(self.blocks, reader.block)
        describe(reading, reader.block, around, self.catalogue)
        if reading.tariff and not reading.tariff.area:
            draft_tariff(reading, reader, self.catalogue, f"{around.header}\n{self.text}")
        settle(reading, reader, self.text, self.figures)
        return reading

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
