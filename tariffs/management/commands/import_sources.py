from tariffs.importers._sources import SourcesImporter
from tariffs.management.base import ImportCommand


class Command(ImportCommand):
    help = "Replaces the sources of the suppliers in a file. On any error nothing is written."
    importer = SourcesImporter
