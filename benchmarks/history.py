"""Two running sites, with and without ended lists, asked in turns."""

import time
from dataclasses import dataclass
from statistics import median

from .catalogues import DAY
from .installation import Installation, RunningServer
from .load import peak_worker_megabytes

EDITS = 5
PAGES_AN_EDIT = 20
OLD_DAY = "2026-06-01"
EDIT = "from tariffs.models import CatalogueStamp; CatalogueStamp.renew()"


@dataclass(frozen=True)
class Outcome:
    seconds: dict[str, list[float]]  # medians: without the ended lists, then with them
    old_offers: int
    old_seconds: float
    megabytes: float | None


def _timed(server: RunningServer, kwh: int, day: str = DAY) -> float:
    started = time.perf_counter()
    response, _page = server.get(f"/compare/?area=gasnet&consumption={kwh}&date={day}")
    assert response.status == 200, response.status
    return time.perf_counter() - started


def compared(without: Installation, beside: Installation) -> Outcome:
    with without.serving() as one, beside.serving() as other:
        servers, first, later = (one, other), [], []
        for server in servers:
            _timed(server, 15_000)
        for _edit in range(EDITS):
            for site in (without, beside):
                site.run("shell", "--command", EDIT)
            first.append([_timed(server, 15_000) for server in servers])
            later += [
                [_timed(server, 9000 + 100 * n) for server in servers] for n in range(PAGES_AN_EDIT)
            ]
        old_seconds = _timed(other, 15_000, OLD_DAY)
        old = other.json(f"/api/v1/compare/?area=gasnet&consumption=15000&date={OLD_DAY}")
        megabytes = peak_worker_megabytes(other)
    times = {"today's page": later, "the first page after an edit": first}
    seconds = {name: list(map(median, zip(*pairs, strict=True))) for name, pairs in times.items()}
    return Outcome(seconds, len(old["offers"]), old_seconds, megabytes)
