"""A bounded load on loopback while an import runs."""

import re
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from http.client import HTTPException
from pathlib import Path
from random import Random

from .catalogues import DAY
from .installation import Installation, RunningServer

CONNECTIONS = 64
SECONDS = 30
MOST_REQUESTS_A_CONNECTION = 2000
_ROW_COUNT = re.compile(rb"Rows 1\S+15 of (\d+)")


@dataclass(frozen=True)
class Outcome:
    seconds: list[float]  # sorted
    seen: Counter[int | str]  # how many offers each answer ranked, or its error


def offers_ranked(server: RunningServer, kwh: int) -> int | str:
    try:
        response, page = server.get(f"/en/compare/?area=gasnet&consumption={kwh}&date={DAY}")
    except (OSError, HTTPException) as error:
        return type(error).__name__
    match = _ROW_COUNT.search(page)
    return int(match[1]) if match and response.status == 200 else f"status {response.status}"


def under_import(site: Installation, server: RunningServer, file: Path) -> Outcome:
    deadline = time.monotonic() + SECONDS

    def visit(seed: int) -> list[tuple[float, int | str]]:
        answers, random = [], Random(seed)
        for _request in range(MOST_REQUESTS_A_CONNECTION):
            if (started := time.monotonic()) > deadline:
                break
            seen = offers_ranked(server, random.randint(500, 63_000))
            answers.append((time.monotonic() - started, seen))
        return answers

    with ThreadPoolExecutor(CONNECTIONS) as pool:
        visits = pool.map(visit, range(CONNECTIONS))
        site.run("import_offers", file)
        answers = [answer for visitor in visits for answer in visitor]
    return Outcome(sorted(s for s, _seen in answers), Counter(seen for _s, seen in answers))


def peak_worker_megabytes(server: RunningServer) -> float | None:
    """None where there is no /proc to ask."""
    statuses = []
    for path in Path("/proc").glob("[0-9]*/status"):
        try:
            statuses.append(path.read_text())
        except OSError:
            continue
    workers = [text for text in statuses if f"\nPPid:\t{server.pid}\n" in text]
    peaks = [int(found) for text in workers for found in re.findall(r"VmHWM:\s+(\d+)", text)]
    return max(peaks) / 1024 if peaks else None
