"""Times the result page and any other routes beside the baseline, inside an installation."""

import json
import sys
import time
from datetime import date
from decimal import Decimal
from io import BytesIO
from random import Random
from statistics import median
from wsgiref.util import setup_testing_defaults

from django.conf import settings
from django.core.wsgi import get_wsgi_application

from .catalogues import DAY

ROUNDS = 12
OURS_A_ROUND = 10
OTHERS_A_ROUND = 2

application = get_wsgi_application()


def timed(route: str, kwh: int) -> tuple[float, int]:
    """Seconds and compressed bytes, through all the middleware."""
    path, _mark, more = route.partition("?")
    environ = {
        "PATH_INFO": path,
        "QUERY_STRING": f"area=gasnet&consumption={kwh}&date={DAY}&{more}",
        "HTTP_ACCEPT_ENCODING": "gzip",
        "wsgi.input": BytesIO(),
    }
    setup_testing_defaults(environ)
    started = time.perf_counter()
    response = application(environ, lambda *_status_and_headers: None)  # type: ignore[arg-type]
    size = len(b"".join(response))
    response.close()
    assert response.status_code == 200, response.status_code
    return time.perf_counter() - started, size


def check_totals(kwh: int) -> int:
    """The ratio means nothing unless both sides give the same totals. Returns how many."""
    from tariffs.catalogue.cache import current_catalogue
    from tariffs.pricing.comparison import compare
    from tariffs.pricing.query import Query

    from .baseline import ranking

    day = date.fromisoformat(DAY)
    theirs = {row.slug: total for total, row in ranking("gasnet", day, Decimal(kwh) / 1000)[0]}
    offers = compare(current_catalogue(), Query("gasnet", day, Decimal(kwh))).offers
    assert theirs == {row.price_list.id: row.bill.total for row in offers}
    return len(offers)


def main() -> None:
    settings.ROOT_URLCONF = "benchmarks.baseline"
    consumptions = iter(Random(1).sample(range(500, 63_000), 1000))
    timed("/baseline/", next(consumptions))
    first_request, _size = timed("/compare/", next(consumptions))
    ours, baseline = [], []
    others: dict[str, list[float]] = {route: [] for route in sys.argv[1:]}
    # Taking turns puts both under the same conditions.
    for _round in range(ROUNDS):
        baseline.append(timed("/baseline/", next(consumptions))[0])
        ours += [timed("/compare/", next(consumptions)) for _ in range(OURS_A_ROUND)]
        for route, times in others.items():
            times += [timed(route, next(consumptions))[0] for _ in range(OTHERS_A_ROUND)]
    result = {
        "lists": min(check_totals(kwh) for kwh in (1890, 15_001, 42_424)),
        "baseline": median(baseline),
        "ours": median(seconds for seconds, _size in ours),
        "others": {route: median(times) for route, times in others.items()},
        "first_request": first_request,
        "bytes": max(size for _seconds, size in ours),
    }
    json.dump(result, sys.stdout)


if __name__ == "__main__":
    main()
