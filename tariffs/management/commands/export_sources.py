from tariffs.importers._sources import SourcesImporter
from tariffs.management.base import ExportCommand


class Command(ExportCommand):
    help = "Writes suppliers' pages of price lists as CSV to standard output."
    importer = SourcesImporter
