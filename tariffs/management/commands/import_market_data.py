from tariffs.importers.market.files import MarketImporter
from tariffs.management.base import ImportCommand


class Command(ImportCommand):
    help = "Imports daily index, rate and TDD values from a table or a saved OTE or ČNB response."
    importer = MarketImporter
