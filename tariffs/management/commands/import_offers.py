from tariffs.importers.offers import OfferImporter
from tariffs.management.base import ImportCommand


class Command(ImportCommand):
    help = "Imports and publishes supplier price lists. On any error nothing is written."
    importer = OfferImporter
