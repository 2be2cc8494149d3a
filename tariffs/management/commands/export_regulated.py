from tariffs.importers.regulated import RegulatedImporter
from tariffs.management.base import ExportCommand


class Command(ExportCommand):
    help = "Writes the published regulated tariffs as CSV to standard output."
    importer = RegulatedImporter
