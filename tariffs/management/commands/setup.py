import shlex
import sys
from pathlib import Path
from typing import Any

from django.contrib.auth import get_user_model
from django.core.management import CommandError, call_command
from django.db import transaction

from tariffs.editing.editors import create_editors_group
from tariffs.editing.shipped import BadFixture, read_fixtures, take_shipped
from tariffs.management.base import EnglishCommand
from tariffs.models import Area, CatalogueStamp


class Command(EnglishCommand):
    help = "Migrates, fills an empty catalogue and prepares static files. Safe to repeat."
    needs_setup = False

    def handle(self, *args: Any, **options: Any) -> None:
        call_command("migrate", interactive=False, verbosity=0)
        with transaction.atomic():
            CatalogueStamp.lock()
            create_editors_group()
            if not Area.objects.exists():
                try:
                    take_shipped(read_fixtures())
                except BadFixture as error:
                    raise CommandError(f"The shipped prices are wrong: {error}") from None
                self.stdout.write("Loaded the shipped prices.")
        call_command("collectstatic", interactive=False, verbosity=0)
        self.stdout.write("The database and the static files are ready.")
        if not get_user_model().objects.filter(is_superuser=True).exists():
            self.stdout.write(f"To create a staff account, run: {_program()} createsuperuser")


def _program() -> str:
    script = sys.argv[0]
    return shlex.join([sys.executable, script]) if script.endswith(".py") else Path(script).name
