"""The last look at a reading: what it lacks, and what may not be called proved."""

from decimal import Decimal
from itertools import pairwise

from django.utils.translation import gettext as _

from tariffs.pricing.prices import CAPACITY_ABOVE_MWH, band_for
from tariffs.wording import formats

from . import facts
from .arithmetic import Index, has_twins, per_mwh
from .block_reader import BlockReader
from .columns import LOWEST_PRICE
from .readings import BandReading, ListReading
from .scan import Figure

_HIGHEST_FEE = 3000  # Kč a month. A higher figure is a capacity price, or two figures run together.


def settle(reading: ListReading, reader: BlockReader, text: str, figures: list[Figure]) -> None:
    """`text` and `figures` are the whole document's."""
    if all(band.price.is_missing for band in reading.bands):
        reading.refusal = _why_no_prices(reading, reader)
        return
    _drop_unpriced_end(reading, reader)
    refusal = (
        _holes(reading, reader) or _lost_bands(reading, reader) or _cut_figures(reading, reader)
    )
    reading.refusal = refusal or reading.refusal or _vat_doubt(reading, reader, text, figures)
    if refusal:
        _unprove(reading)
    elif not _totals_include_fee(reading, reader, text):
        _unprove(reading)
        reading.notices.append(
            _(
                "Its totals leave out the market operator's fee that our bill adds, so they prove "
                "nothing. Check that our regulated tariff doesn't count that fee twice."
            )
        )
    doubted = [formats.edges(b.from_mwh, b.to_mwh) for b in reading.bands if not b.is_proved]
    if doubted and not reading.refusal:
        message = _("No sum with a known tariff proves these bands, so check them: %(bands)s.")
        reading.notices.append(message % {"bands": ", ".join(doubted)})


def _unprove(reading: ListReading) -> None:
    reading.bands = [band.unproved() for band in reading.bands]
    reading.later_prices = [[band.unproved() for band in step] for step in reading.later_prices]


def _why_no_prices(reading: ListReading, reader: BlockReader) -> str:
    left = map(per_mwh, reader.known.unexplained(reader.block.figures))
    could_be_prices = [
        price for price in left if LOWEST_PRICE <= price.value < 10_000 and price.figure.places
    ]
    if (reading.tariff or reading.new_tariff) and len(could_be_prices) < len(reading.bands) / 2:
        return _("This is a distributor's tariff. It holds no supplier's prices.")
    return _(
        "No sum adds up, and the table's layout doesn't show which figures are the supplier's."
    )


def _drop_unpriced_end(reading: ListReading, reader: BlockReader) -> None:
    """Bands at the end that have no figures at all are dropped. Any other hole refuses the list."""
    bands = reading.bands
    count = 1 + max(place for place, band in enumerate(bands) if not band.price.is_missing)
    if bands[count:] and not reader.known.unexplained(reader.block.figures):
        message = _("It names bands above %(edge)s, but has no prices for them. Is it cut off?")
        reading.notices.append(message % {"edge": formats.mwh(bands[count - 1].to_mwh)})
        reading.bands = bands[:count]
        reading.later_prices = [step[:count] for step in reading.later_prices]


def _has_a_hole(band: BandReading, reader: BlockReader) -> bool:
    needs_fee = band.from_mwh < CAPACITY_ABOVE_MWH and not reader.is_feeless
    is_misplaced = (band.fee.value or 0) > _HIGHEST_FEE or not band.is_complete
    return band.price.is_missing or is_misplaced or (needs_fee and band.fee.is_missing)


def _gap(edges: list[tuple[Decimal, Decimal | None]]) -> str:
    message = _(
        "The bands must run from 0 without a gap, but we can't tell the prices for: %(bands)s."
    )
    return (
        message % {"bands": ", ".join(dict.fromkeys(formats.edges(*band) for band in edges))}
        if edges
        else ""
    )


def _holes(reading: ListReading, reader: BlockReader) -> str:
    every = [band for step in (reading.bands, *reading.later_prices) for band in step]
    return _gap([(band.from_mwh, band.to_mwh) for band in every if _has_a_hole(band, reader)])


def _lost_bands(reading: ListReading, reader: BlockReader) -> str:
    """Those whose distribution price is printed, though we found no label for them."""
    printed, bands = (
        Index(map(per_mwh, reader.block.figures)),
        tuple(b.as_band() for b in reading.bands),
    )
    fee = reading.tariff.market_operator_czk_per_mwh if reading.tariff else Decimal(0)
    labelled = max((label.high or Decimal("Infinity") for label in reader.block.labels), default=0)
    return _gap(
        [
            (band.from_mwh, band.to_mwh)
            for band in (reading.tariff.bands if reading.tariff else ())
            if band.from_mwh >= labelled and not band_for(bands, band.from_mwh + 1)
            if printed.near(band.czk_per_mwh) or printed.near(band.czk_per_mwh + fee)
        ]
    )


def _cut_figures(reading: ListReading, reader: BlockReader) -> str:
    """If 1 289,26 and its total both lost their thousands to a cell's border, they still add up."""
    figures = reader.block.figures
    tails = {
        figure.value
        for before, figure in pairwise(figures)
        if before.line == figure.line and not before.places and 0 < before.value < 10
        if 100 <= figure.value < 1000
    }
    cut = [band for band in reading.bands if band.price.value in tails]
    if len(cut) * 2 < len(reading.bands):
        return ""
    return _("The prices seem to be cut in two, as in “1” and “289,26”. Copy the table again.")


def _totals_include_fee(reading: ListReading, reader: BlockReader, text: str) -> bool:
    """Our bill adds OTE's fee, so a total proves a price only with it, or with it printed apart."""
    prover, tariff = reader.prover, reading.tariff
    if not (prover and tariff) or prover.added is None:
        return True
    fee = tariff.market_operator_czk_per_mwh
    if not fee or fee in prover.added:
        return True
    is_printed = facts.market_operator_fee(text) == fee or any(
        per_mwh(figure).value == fee or figure.value == fee for figure in reader.document
    )
    return is_printed and not facts.says_distribution_includes_fee(text)


def _vat_doubt(reading: ListReading, reader: BlockReader, text: str, figures: list[Figure]) -> str:
    prices = {band.price.value for band in reading.bands if band.price.value}
    is_settled = reading.pricing == "spot" or any(band.price.proof for band in reading.bands)
    if is_settled or has_twins(prices, figures, reader.vat_factor):
        return ""
    header = reader.block.header
    said = header if facts.says_with_vat(header) or facts.says_without_vat(header) else text
    if facts.says_with_vat(said):
        return _("These prices may include VAT, and we found none without it to hold them against.")
    if not facts.says_without_vat(said):
        reading.notices.append(_("Nothing shows whether these prices include VAT. They must not."))
    return ""
