from tariffs.importers.regulated import RegulatedImporter
from tariffs.management.base import ImportCommand


class Command(ImportCommand):
    help = "Imports and publishes regulated tariffs. On any error nothing is written."
    importer = RegulatedImporter
