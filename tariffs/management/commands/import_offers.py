from argparse import ArgumentParser
from typing import Any

from django.core.management import CommandError

from tariffs.importers.offers import OfferImporter
from tariffs.importers.plan import Importer
from tariffs.importers.refresh import MarketRefresh
from tariffs.management.base import ImportCommand, day


class Command(ImportCommand):
    help = "Imports and publishes supplier price lists. On any error nothing is written."
    importer = OfferImporter

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument(
            "--market-on",
            type=day,
            metavar="DATE",
            help="The file is all that was on offer that day: changed and missing lists end.",
        )
        parser.add_argument(
            "--only-listed-suppliers",
            action="store_true",
            help="With --market-on, leave the suppliers that are not in the file alone.",
        )
        parser.add_argument(
            "--force", action="store_true", help="Go on even if over a fifth of the market ends."
        )

    def importer_for(self, options: dict[str, Any]) -> Importer:
        limited = options["only_listed_suppliers"]
        if options["market_on"]:
            # `call_command` passes a keyword option on as it is.
            return MarketRefresh(day(str(options["market_on"])), only_listed_suppliers=limited)
        if limited:
            raise CommandError("--only-listed-suppliers needs --market-on.")
        return OfferImporter()
