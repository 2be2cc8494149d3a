import json
from argparse import ArgumentParser
from decimal import Decimal
from pathlib import Path
from typing import Any

from django.core.management import CommandError
from django.utils import timezone

from tariffs.catalogue.load import load_catalogue
from tariffs.catalogue.sheets import BAND_FIELDS
from tariffs.documents.pdf import MOST_BYTES
from tariffs.documents.price_lists.reader import read_price_lists
from tariffs.documents.price_lists.readings import BandReading, ListReading
from tariffs.importers.limits import Refused
from tariffs.importers.price_list_files import read_source
from tariffs.management.base import EnglishCommand
from tariffs.pricing.money import plain
from tariffs.pricing.prices import Band


def _band(band: Band) -> dict[str, Any]:
    return {name: getattr(band, name) for name in BAND_FIELDS}


def _bands(bands: list[BandReading]) -> list[dict[str, Any]]:
    return [_band(band.as_band()) | {"proved": band.is_proved} for band in bands]


def _list(reading: ListReading, notices: list[str]) -> dict[str, Any]:
    tariff = reading.new_tariff
    return {
        "area": reading.areas[0] if reading.areas else None,
        "areas": reading.areas,
        "supplier": reading.supplier or None,
        "product": reading.product or None,
        "product_is_new": reading.product_is_new,
        "categories": reading.categories,
        "fixation_months": reading.fixation_months,
        "contract_months": reading.contract_months,
        "quotes": reading.quotes,
        "pricing": reading.pricing,
        "valid_from": reading.valid_from,
        "valid_to": reading.valid_to,
        "notices": reading.notices + notices,
        "bands": _bands(reading.bands),
        "steps": [{"valid_from": day, "bands": _bands(bands)} for day, bands in reading.steps],
        "new_tariff": tariff
        and {
            "market_operator_czk_per_mwh": tariff.market_operator_czk_per_mwh or None,
            "fee_is_included": reading.fee_is_included,
            "bands": list(map(_band, tariff.bands)),
        },
    }


def _text(value: object) -> str:
    return f"{plain(value):f}" if isinstance(value, Decimal) else str(value)


class Command(EnglishCommand):
    help = "Prints what a supplier's PDF or text says, as JSON. It stores nothing."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="A PDF or a text file.")

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            with options["file"].open("rb") as file:
                source = read_source(file.read(MOST_BYTES + 1))
            document = read_price_lists(source.text, load_catalogue(), timezone.localdate())
        except (OSError, Refused) as error:
            raise CommandError(error) from None
        refusals = [reading.refusal for reading in document.lists if reading.refusal]
        if not document.usable:
            raise CommandError(" ".join(dict.fromkeys(refusals)))
        notices = [f"Another table was not read. {cause}" for cause in refusals]
        notices += source.notices + document.notices
        first, *others = (_list(reading, notices) for reading in document.usable)
        if others:
            first["notices"].insert(0, f"The document has {len(others)} more: see other_lists.")
        self.stdout.write(
            json.dumps(first | {"other_lists": others}, indent=2, default=_text, ensure_ascii=False)
        )
