from typing import Any

from django.contrib.staticfiles.storage import staticfiles_storage
from django.core.management import CommandError
from django.db import connections

from gascompare.server import Server
from tariffs.management.base import EnglishCommand


class Command(EnglishCommand):
    help = "Runs the production server on $PORT with $WEB_CONCURRENCY workers."
    requires_system_checks = "__all__"

    def handle(self, *args: Any, **options: Any) -> None:
        if not staticfiles_storage.exists("staticfiles.json"):
            raise CommandError("The static files are not ready. Run the `setup` command first.")
        connections.close_all()  # workers must not inherit an open connection
        Server().run()
