"""Distribution prices that match no tariff of ours. They may be next year's."""

from dataclasses import replace
from datetime import date
from decimal import Decimal
from itertools import groupby

from django.utils.translation import gettext as _

from tariffs.pricing.catalogue import Catalogue, latest_started
from tariffs.pricing.prices import Tariff, Tax

from . import facts
from .block_reader import BlockReader
from .blocks import Block
from .columns import distribution_in, net_columns
from .readings import ListReading

_UNKNOWN = Decimal(0)


def assumed_tariff(block: Block, text: str, tax: Tax) -> Tariff | None:
    """From the columns that are shaped like distribution. It has no area, and proves nothing."""
    for section in block.sections:
        if found := distribution_in(
            net_columns(section, 1 + tax.vat_rate), tax.gas_tax_czk_per_mwh
        ):
            bands, fee = found
            runs = [
                list(run)
                for _same, run in groupby(bands, key=lambda b: (b.czk_per_mwh, b.czk_per_month))
            ]
            merged = tuple(replace(run[0], to_mwh=run[-1].to_mwh) for run in runs)
            fee = fee or facts.market_operator_fee(text) or _UNKNOWN
            return Tariff("", date.min, None, fee, _UNKNOWN, _UNKNOWN, merged)
    return None


def draft_tariff(
    reading: ListReading, reader: BlockReader, catalogue: Catalogue, text: str
) -> None:
    """Moves the reading's assumed tariff to `new_tariff`, as staff would enter it."""
    assumed, reading.tariff = reading.tariff, None
    assert assumed
    fee, bands = assumed.market_operator_czk_per_mwh, assumed.bands
    bands += (replace(reader.tariff_top, to_mwh=None),) if reader.tariff_top else ()
    reading.fee_is_included = reader.includes_market_operator_fee(text) if fee else None
    if reading.fee_is_included:
        bands = tuple(replace(band, czk_per_mwh=band.czk_per_mwh - fee) for band in bands)
        reading.notices.append(
            _(
                "Its distribution prices include the market operator's fee, "
                "which the draft tariff leaves out."
            )
        )
    elif reading.fee_is_included is None:
        reading.notices.append(
            _("It doesn't show whether its distribution prices include the market operator's fee.")
        )
    if reader.tariff_top:
        reading.notices.append(
            _("No sum shows which prices above 63 MWh are the distributor's, so check that band.")
        )
    day = facts.validity(text, regulated=True)[0] or reading.valid_from
    area = reading.areas[0] if len(reading.areas) == 1 else ""
    start = date(day.year, 1, 1) if day else date.min
    last = latest_started(catalogue.tariffs_of(area) or catalogue.tariffs, date.max) or assumed
    reading.new_tariff = Tariff(
        area,
        start,
        start.replace(month=12, day=31),
        fee,
        last.capacity_divisor,
        last.kwh_per_m3,
        bands,
    )
    reading.bands = [band.unproved() for band in reading.bands]
    reading.later_prices = [[band.unproved() for band in step] for step in reading.later_prices]
    reading.notices.append(
        _(
            "Its distribution prices match no tariff of ours. They may be a new year's: "
            "once that tariff is published, the sums can prove this list."
        )
    )
