"""Two runs of `collect` over made-up sites on loopback."""

import json
import subprocess
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from tariffs.spreadsheets import Cell, csv_text

from . import _sites
from .catalogues import DAY
from .installation import Installation

SETTINGS = {"GASCOMPARE_COLLECT_DELAY_MS": "0", "GASCOMPARE_COLLECT_ALLOW_HOSTS": "127.0.0.1"}
# Leaves no address that the collector could ask, other than those imported afterwards.
FORGET_REAL_SITES = (
    "from tariffs.models import PriceList, Source, Supplier; Source.objects.all().delete(); "
    "Supplier.objects.update(website=''); PriceList.objects.update(source_url='')"
)
# What each of a site's documents should turn out to be.
OUTCOMES = ("confirmed",) * 10 + ("changed",) * 3 + ("new",) * 2
SAMPLE_SECONDS = 0.05


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float  # 0 where there is no /proc to ask
    outcomes: Counter[str]


def _published(offers: list[_sites.Offer]) -> Iterator[dict[str, Cell]]:
    for offer, outcome in zip(offers, OUTCOMES, strict=True):
        if outcome != "new":
            yield {
                "supplier": offer.supplier,
                "product": offer.product,
                "areas": "gasnet",
                "categories": "household",
                "valid_from": _sites.STARTS if outcome == "confirmed" else "2026-01-01",
                "checked_on": DAY,
                "pricing": "fixed",
                "fixation_months": 0,
                "contract_months": None,
                "open_to": "all",
                "band_from_mwh": 0,
                "band_to_mwh": 63,
                "czk_per_mwh": offer.czk_per_mwh + (0 if outcome == "confirmed" else 50),
                "czk_per_month": _sites.MONTHLY_FEE,
            }


def _import(site: Installation, command: str, rows: list[dict[str, Cell]]) -> None:
    path = site.directory / f"{command}.csv"
    table: list[list[Cell]] = [list(rows[0]), *(list(row.values()) for row in rows)]
    path.write_text(csv_text(table), encoding="utf-8")
    site.run(command, path)


def _kilobytes(pid: str) -> int:
    """Resident in the process and all its descendants, which read the PDFs."""
    total = 0
    with suppress(OSError):  # it has ended
        status = Path("/proc", pid, "status").read_text()
        total += sum(int(line.split()[1]) for line in status.splitlines() if "VmRSS" in line)
        for children in Path("/proc", pid, "task").glob("*/children"):
            total += sum(map(_kilobytes, children.read_text().split()))
    return total


def _timed_run(site: Installation) -> Run:
    output, log = site.directory / "collect.json", site.directory / "collect.log"
    started, peak = time.perf_counter(), 0
    with output.open("w") as out, log.open("w") as err:
        process = site.start("collect", "--json", stdout=out, stderr=err)
        while process.returncode is None:
            peak = max(peak, _kilobytes(str(process.pid)))
            with suppress(subprocess.TimeoutExpired):
                process.wait(SAMPLE_SECONDS)
    seconds = time.perf_counter() - started
    if process.returncode:
        raise RuntimeError(f"collect ended with {process.returncode}: {log.read_text()[-3000:]}")
    documents = json.loads(output.read_bytes())["documents"]
    return Run(seconds, peak / 1024, Counter(document["outcome"] for document in documents))


def two_runs(sites: int) -> tuple[Run, Run]:
    """The first, and a second for which nothing has changed."""
    with TemporaryDirectory() as directory, ExitStack() as servers:
        site = Installation(Path(directory), **SETTINGS)
        site.run("setup")
        site.run("shell", "--command", FORGET_REAL_SITES)
        bands = _sites.regulated_bands(site.run("export_regulated"))
        sources: list[dict[str, Cell]] = []
        lists: list[dict[str, Cell]] = []
        for offers in map(_sites.offers_of, range(sites)):
            pdfs = {offer.product: _sites.price_list_pdf(offer, bands) for offer in offers}
            url = servers.enter_context(_sites.served(pdfs))
            sources.append({"supplier": offers[0].supplier, "url": url, "on_sale": "yes"})
            lists += _published(offers)
        _import(site, "import_offers", lists)
        _import(site, "import_sources", sources)
        return _timed_run(site), _timed_run(site)
