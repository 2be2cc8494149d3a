"""The obvious implementation of the result page, to measure against.

On each request: an ORM prefetch of lists and bands, Decimal pricing, a 25-row django-tables2
table, and eight plotly.graph_objects traces of 127 points. It prices households only.
"""

from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from typing import Any

import django_tables2 as tables
import plotly.graph_objects as go
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.urls import path

from gascompare import urls
from tariffs import models

TRACES, POINTS, ROWS = 8, 127, 25


class Table(tables.Table):
    rank = tables.Column()
    supplier = tables.Column()
    product = tables.Column()
    total = tables.Column()
    monthly = tables.Column()
    difference = tables.Column()
    fixation = tables.Column()


def _haler(amount: Decimal) -> Decimal:
    return amount.quantize(Decimal("0.01"), ROUND_HALF_UP)


def _band(sheet: Any, mwh: Decimal) -> Any:
    return next((b for b in sheet.bands.all() if b.to_mwh is None or mwh <= b.to_mwh), None)


def _total(price_list: Any, tariff: Any, rates: dict[str, Decimal], mwh: Decimal) -> Decimal | None:
    ours, regulated = _band(price_list, mwh), _band(tariff, mwh)
    if ours is None or regulated is None:
        return None
    capacity = mwh * 1000 / tariff.kwh_per_m3 / tariff.capacity_divisor
    spot = rates["spot"] if price_list.pricing == "spot" else 0
    net = _haler(mwh * tariff.market_operator_czk_per_mwh)
    for band, extra in ((ours, spot), (regulated, 0)):
        net += _haler(mwh * (band.czk_per_mwh + extra))
        net += _haler(Decimal(12) * (band.czk_per_month or 0))
        net += _haler(capacity * (band.czk_per_m3_capacity or 0))
    return net + _haler(net * rates["vat"] / 100)


def ranking(area: str, day: date, mwh: Decimal) -> tuple[list[tuple[Decimal, Any]], Any, Any]:
    started = Q(valid_from__lte=day)
    tariffs = models.RegulatedTariff.objects.filter(started, area__code=area)
    tariff = tariffs.prefetch_related("bands").latest("valid_from")
    rates = {
        "vat": models.TaxRate.objects.filter(started).latest("valid_from").vat_percent,
        "spot": models.SpotAssumption.objects.filter(started).latest("valid_from").czk_per_mwh,
    }
    price_lists = (
        models.PriceList.objects.published()
        .filter(started, areas__code=area, for_households=True, open_to__in=["all", "new"])
        .exclude(valid_to__lt=day)
        .select_related("product__supplier")
        .prefetch_related("bands")
    )
    priced = [(total, row) for row in price_lists if (total := _total(row, tariff, rates, mwh))]
    return sorted(priced, key=lambda pair: pair[0]), tariff, rates


def page(request: HttpRequest) -> HttpResponse:
    asked = request.GET
    mwh = Decimal(asked["consumption"]) / 1000
    priced, tariff, rates = ranking(asked["area"], date.fromisoformat(asked["date"]), mwh)
    table = Table(
        [
            {
                "rank": rank,
                "supplier": row.product.supplier.name,
                "product": row.product.name,
                "total": total,
                "monthly": _haler(total / 12),
                "difference": total - priced[0][0],
                "fixation": row.fixation_months,
            }
            for rank, (total, row) in enumerate(priced, 1)
        ]
    )
    table.paginate(per_page=ROWS)
    points = [Decimal(step) / 2 for step in range(POINTS)]
    figure = go.Figure()
    for _total_now, row in priced[:TRACES]:
        totals = [float(_total(row, tariff, rates, point) or 0) for point in points]
        figure.add_trace(go.Scatter(x=list(map(float, points)), y=totals, name=row.product.name))
    return HttpResponse(table.as_html(request) + figure.to_json())


urlpatterns = [path("baseline/", page), *urls.urlpatterns]
