import json
from argparse import ArgumentParser
from collections import Counter
from collections.abc import Callable, Iterator
from difflib import get_close_matches
from functools import partial
from pathlib import Path
from typing import Any

from django.core.management import CommandError

from gascompare import _jobs
from tariffs._collecting.arrivals import Failure, File
from tariffs._collecting.digest import send_digest
from tariffs._collecting.files import files_at, unpack
from tariffs._collecting.run import Collector, alone
from tariffs._collecting.sightings import OUTCOMES
from tariffs.management.base import EnglishCommand
from tariffs.models import CollectRun, Supplier
from tariffs.pricing.catalogue import folded

_Files = Callable[[], Iterator[File | Failure]]


def _supplier_named(name: str) -> Supplier | None:
    suppliers = {folded(row.name): row for row in Supplier.objects.all()}
    if not name or folded(name) in suppliers:
        return suppliers.get(folded(name))
    near = [suppliers[other].name for other in get_close_matches(folded(name), suppliers, 1, 0.4)]
    raise CommandError(
        f"We have no supplier named “{name}”."
        + "".join(f" Did you mean “{other}”?" for other in near)
    )


def _on_disk(paths: list[Path]) -> Iterator[File | Failure]:
    for path in paths:
        yield from files_at(path)


def _uploaded(record: CollectRun) -> Iterator[File | Failure]:
    for file in record.files.order_by("pk").iterator(1):
        yield from unpack(file.name, file.name, bytes(file.content))


def _printable(text: str) -> str:
    """A site chooses its titles and file names, and must not be able to steer a terminal."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


class Command(EnglishCommand):
    help = (
        "Reads suppliers' price lists from their sites, or from files. It marks equal lists as "
        "verified, and leaves everything else in the admin's inbox."
    )

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "paths",
            nargs="*",
            type=Path,
            metavar="PATH",
            help="PDFs, ZIPs or folders, instead of the sites.",
        )
        parser.add_argument(
            "--supplier", default="", help="Only this supplier; or whose the files are."
        )
        parser.add_argument(
            "--originals",
            action="store_true",
            help="Also read the documents that published lists link.",
        )
        parser.add_argument(
            "--uploads", action="store_true", help="Only read the files that wait in the admin."
        )
        parser.add_argument(
            "--dry-run", action="store_true", help="Show the outcomes, and write nothing."
        )
        parser.add_argument("--json", action="store_true", help="Print the outcomes as JSON.")

    def _scheduled_job(self, options: dict[str, Any]) -> _jobs.Job | None:
        is_partial = any(map(options.get, ("paths", "supplier", "uploads", "dry_run")))
        return None if is_partial else _jobs.COLLECT

    def handle(self, *args: Any, **options: Any) -> None:
        paths, supplier = options["paths"], _supplier_named(options["supplier"])
        if sum(map(bool, (paths, options["originals"], options["uploads"]))) > 1:
            raise CommandError("Give only one of paths, --originals and --uploads.")
        with alone(self.progress):
            if not options["dry_run"]:
                self._read_uploads()
            if options["uploads"]:
                return
            record = CollectRun(visits_sites=not paths, supplier=supplier.name if supplier else "")
            collector = Collector(record, self.progress, dry_run=options["dry_run"])
            if paths:
                _read(collector, partial(_on_disk, paths), supplier)
            else:
                suppliers = [supplier] if supplier else list(Supplier.objects.all())
                collector.visit_sites(suppliers, originals=options["originals"])
            collector.finish()
        self._print(collector, as_json=options["json"])
        if not options["dry_run"]:
            send_digest(record)
        if collector.tried and not collector.answered:
            raise CommandError("Every source failed.")

    def progress(self, message: str) -> None:
        super().progress(_printable(message))

    def _read_uploads(self) -> None:
        """Any run takes them, so that an upload whose run was killed is not lost."""
        waiting = CollectRun.objects.filter(finished_at=None).exclude(files=None)
        for record in waiting.order_by("pk"):
            collector = Collector(record, self.progress)
            supplier = Supplier.objects.filter(name=record.supplier).first()
            _read(collector, partial(_uploaded, record), supplier)
            collector.finish()

    def _print(self, collector: Collector, *, as_json: bool) -> None:
        results = collector.results
        if as_json:
            documents = [result.as_json() for result in results]
            self.stdout.write(json.dumps({"documents": documents}, indent=2, ensure_ascii=False))
            return
        for source, outcome, supplier, product, messages in results:
            name = " – ".join(filter(None, (supplier, product)))
            self.stdout.write(_printable(f"{outcome}: {name} ({source}). {messages['en']}"))
        counts = Counter(result.outcome for result in results)
        summary = ", ".join(f"{counts[name]} {name}" for name in OUTCOMES if counts[name])
        ending = "A dry run: nothing was written." if collector.dry_run else "Done."
        self.stdout.write(f"{summary or 'No documents'}. {ending}")


def _read(collector: Collector, files: _Files, supplier: Supplier | None) -> None:
    """They are gone through twice, to count them without holding them all in memory."""
    collector.read_files(files(), sum(1 for _file in files()), supplier)
