"""Runs the benchmarks in throw-away installations, and prints each figure beside its target."""

import json
import subprocess
import sys
import time
from argparse import ArgumentParser, Namespace
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from tariffs.spreadsheets import csv_text, xlsx

from . import _collecting, history, load, pdf_speed
from .catalogues import BANDS_A_LIST, DAY, LISTS_A_WEEK, ended_files, next_tariff, offer_rows
from .installation import ROOT, Installation

TARGET_RATIOS = {500: 10, 1000: 15, 5000: 30}
ROUTES_AT_1000 = {
    "/compare/?horizon=12m": 6,
    "/compare/what-if/": 6,
    "/api/v1/compare/": 3,
    "/compare/?format=csv": 3,
    "/compare/?format=xlsx": 1.2,
}
ENDED_LISTS = 10_000
IMPORT_ROWS = 50_000
IMPORTED_UNDER_LOAD = 1000
PDF_TARGET_RATIO = 10
COLLECTED_SITES = 40
# Keeps the shipped reference lists, so that the page has all its parts.
DROP_REAL_OFFERS = (
    "from tariffs.models import PriceList; PriceList.objects.filter(reference=False).delete()"
)


def report(text: str, *, met: bool) -> None:
    print(f"{'ok    ' if met else 'MISSED'} {text}", flush=True)


def written(site: Installation, lists: int, name: str = "Benchmark", seed: int = 1) -> Path:
    path = site.directory / f"{name}-{seed}.csv"
    path.write_text(csv_text(offer_rows(lists, name, seed)), encoding="utf-8")
    return path


@contextmanager
def installed(lists: int) -> Iterator[Installation]:
    with TemporaryDirectory() as directory:
        site = Installation(Path(directory))
        site.run("setup")
        site.run("shell", "--command", DROP_REAL_OFFERS)
        if lists:
            site.run("import_offers", written(site, lists))
        yield site


def timed(site: Installation, routes: Iterable[str]) -> Any:
    command = [sys.executable, "-m", "benchmarks.page_speed", *routes]
    return json.loads(subprocess.check_output(command, env=site.environment, cwd=ROOT))


def report_routes(found: Any, note: str = "") -> None:
    for route, seconds in found["others"].items():
        ratio, least = found["baseline"] / seconds, ROUTES_AT_1000[route]
        text = f"{route} {seconds * 1000:.0f} ms, {ratio:.1f}× (target {least}×)"
        report(f"{found['lists']} lists{note}: {text}", met=ratio >= least)


def next_year() -> None:
    """From the day that next year's tariff is out, the twelve months are priced in periods."""
    with installed(1000) as site:
        path = site.directory / "tariff.csv"
        path.write_text(csv_text(next_tariff(site.run("export_regulated"))), encoding="utf-8")
        site.run("import_regulated", path)
        report_routes(timed(site, ROUTES_AT_1000), ", next year's tariff")


def page() -> None:
    for lists, target in TARGET_RATIOS.items():
        with installed(lists) as site:
            found = timed(site, ROUTES_AT_1000 if lists == 1000 else ())
        ratio = found["baseline"] / found["ours"]
        report(
            f"{found['lists']} lists: baseline {found['baseline'] * 1000:.0f} ms, "
            f"result page {found['ours'] * 1000:.1f} ms, {ratio:.1f}× (target {target}×); "
            f"a worker's first request {found['first_request'] * 1000:.0f} ms",
            met=ratio >= target,
        )
        size = found["bytes"] / 1000
        report(f"{lists} lists: the page is {size:.1f} kB compressed (under 60)", met=size < 60)
        report_routes(found)
    next_year()


def ended_lists() -> None:
    with TemporaryDirectory() as one, TemporaryDirectory() as other:
        sites = [Installation(Path(one)), Installation(Path(other))]
        for site in sites:
            site.run("setup")
        for number, rows in enumerate(ended_files(ENDED_LISTS)):
            path = sites[1].directory / f"ended-{number}.csv"
            path.write_text(csv_text(rows), encoding="utf-8")
            sites[1].run("import_offers", path)
        found = history.compared(*sites)
    for name, most in (("today's page", 1.2), ("the first page after an edit", 2)):
        without, beside = found.seconds[name]
        report(
            f"{ENDED_LISTS} ended lists: {name} {beside * 1000:.0f} ms, "
            f"{beside / without:.2f}× that without them (under {most}×)",
            met=beside / without < most,
        )
    report(
        f"an old link ranks {found.old_offers} offers; the first takes {found.old_seconds:.1f} s",
        met=found.old_offers >= LISTS_A_WEEK,
    )
    if found.megabytes:
        report(
            f"a worker peaked at {found.megabytes:.0f} MB (under 150)", met=found.megabytes < 150
        )


def imports() -> None:
    lists = -(-IMPORT_ROWS // BANDS_A_LIST)
    for kind in ("CSV", "XLSX"):
        with installed(0) as site:
            files = {f"{kind}, all new": written(site, lists)}
            if kind == "XLSX":
                files["XLSX, all new"] = site.directory / "offers.xlsx"
                files["XLSX, all new"].write_bytes(xlsx(offer_rows(lists), "offers"))
            else:
                files["CSV, all changed"] = written(site, lists, seed=2)
            for name, path in files.items():
                started = time.perf_counter()
                site.run("import_offers", path)
                seconds = time.perf_counter() - started
                text = f"{lists * BANDS_A_LIST} rows, {name}: {seconds:.1f} s (under 30)"
                report(text, met=seconds < 30)


def under_load() -> None:
    before, after = 5000, 5000 + IMPORTED_UNDER_LOAD
    with installed(before) as site, site.serving(workers=2) as server:
        outcome = load.under_import(site, server, written(site, IMPORTED_UNDER_LOAD, "Newcomer"))
        for route in ("api/v1/compare", "compare/what-if", "compare/current") * 2:
            server.get(f"/{route}/?area=gasnet&consumption=15000&date={DAY}")
        megabytes = load.peak_worker_megabytes(server)
    seconds, seen = outcome.seconds, outcome.seen
    others = sum(count for answer, count in seen.items() if answer not in (before, after))
    report(
        f"{load.CONNECTIONS} connections for {load.SECONDS} s: {len(seconds)} pages, "
        f"median {seconds[len(seconds) // 2]:.1f} s, slowest {seconds[-1]:.1f} s; "
        f"{seen[before]} saw the old catalogue, {seen[after]} the new, "
        f"{others} an error or a part",
        met=not others and bool(seen[before] and seen[after]),
    )
    if megabytes:
        report(f"a worker peaked at {megabytes:.0f} MB (under 200)", met=megabytes < 200)


def pdfs() -> None:
    baseline, ours, words = pdf_speed.compared(pdf_speed.invoice(pages=12))
    report(
        f"a 12-page invoice of {words} words: baseline {baseline:.2f} s, ours {ours:.2f} s, "
        f"{baseline / ours:.1f}× (target {PDF_TARGET_RATIO}×)",
        met=baseline / ours >= PDF_TARGET_RATIO,
    )
    with installed(0) as site, site.serving(workers=2) as server:
        for pages in (12, 40):
            uploads, results = pdf_speed.four_at_once(server, pdf_speed.invoice(pages))
            report(
                f"four {pages}-page invoices at once: statuses {uploads.statuses}, slowest "
                f"{uploads.slowest:.1f} s; result pages meanwhile: statuses {results.statuses}, "
                f"slowest {results.slowest:.2f} s",
                met=uploads.statuses == results.statuses == {200},
            )


def collecting(sites: int) -> None:
    first, second = _collecting.two_runs(sites)
    expected = Counter(_collecting.OUTCOMES * sites)
    text = f"{sites} sites, {expected.total()} documents: {first.seconds:.1f} s (at most 180)"
    report(text, met=first.seconds <= 180)
    if megabytes := max(first.megabytes, second.megabytes):
        text = f"its processes together peaked at {megabytes:.0f} MB (at most 500)"
        report(text, met=megabytes <= 500)
    ratio = second.seconds / first.seconds
    text = f"a second run: {second.seconds:.1f} s, {ratio:.2f} of the first (at most 0.10)"
    report(text, met=ratio <= 0.1)
    for name, run in (("first", first), ("second", second)):
        report(f"the {name} run's outcomes: {dict(run.outcomes)}", met=run.outcomes == expected)


def main() -> None:
    parts: dict[str, Callable[[], None]] = {
        "page": page,
        "history": ended_lists,
        "import": imports,
        "load": under_load,
        "pdf": pdfs,
        "collect": lambda: collecting(arguments.sites),
    }
    parser = ArgumentParser(prog="make bench ARGS=")
    parser.add_argument("part", nargs="?", choices=list(parts))
    parser.add_argument("--sites", type=int, default=COLLECTED_SITES, help="For collect.")
    arguments: Namespace = parser.parse_args()
    for name, part in parts.items():
        if arguments.part in (None, name):
            part()


main()
