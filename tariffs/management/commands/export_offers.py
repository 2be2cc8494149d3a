from tariffs.importers.offers import OfferImporter
from tariffs.management.base import ExportCommand


class Command(ExportCommand):
    help = "Writes the published supplier price lists as CSV to standard output."
    importer = OfferImporter
