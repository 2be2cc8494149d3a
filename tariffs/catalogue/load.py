"""Reading the whole published catalogue."""

from dataclasses import fields
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import Q

from tariffs import models
from tariffs.pricing.catalogue import Catalogue
from tariffs.pricing.days import ONE_DAY
from tariffs.pricing.money import plain
from tariffs.pricing.prices import (
    Area,
    PostcodeRange,
    PriceList,
    SpotAssumption,
    Supplier,
    Tax,
    Text,
)

from .sheets import CATEGORY_FIELDS, read_price_lists, read_tariffs

MARKET_SERIES = ("index_eur_per_mwh", "czk_per_eur", "tdd")
RECENTLY_ENDED = 100


def read_areas() -> tuple[Area, ...]:
    return tuple(
        Area(
            code=row.code,
            name=row.name,
            earlier_names=tuple(filter(None, map(str.strip, row.earlier_names.split(";")))),
            territory=Text(row.territory, row.territory_cs),
            eic_prefixes=tuple(row.eic_prefixes.upper().split()),
        )
        for row in models.Area.objects.all()
    )


def read_taxes() -> tuple[Tax, ...]:
    """Each field of `Tax` comes from the column of the same name."""
    rows = models.TaxRate.objects.values_list(*(field.name for field in fields(Tax)))
    return tuple(Tax(*map(_plain_if_decimal, row)) for row in rows)


def _plain_if_decimal(value: Any) -> Any:
    return plain(value) if isinstance(value, Decimal) else value


def load_recent_catalogue(today: date) -> Catalogue:
    """Without the bulk of ended lists, which only old links need."""
    ended = models.PriceList.objects.published().filter(valid_to__lt=today, reference=False)
    ends = ended.order_by("-valid_to").values_list("valid_to", flat=True)
    last_left_out = ends[RECENTLY_ENDED:].first()
    return load_catalogue(last_left_out + ONE_DAY if last_left_out else None)


def earlier_lists(price_list: PriceList, area: str, category: str, most: int) -> list[PriceList]:
    """The product's lists before this one, oldest first."""
    products = models.Product.objects.filter(supplier__name=price_list.supplier)
    name = price_list.product.casefold()
    rows = models.PriceList.objects.published().filter(
        product__in=[
            pk for pk, spelling in products.values_list("pk", "name") if spelling.casefold() == name
        ],
        valid_from__lt=price_list.valid_from,
        areas__code=area,
        **{CATEGORY_FIELDS[category]: True},
    )
    latest = list(rows.order_by("-valid_from").values_list("pk", flat=True)[:most])
    found = read_price_lists(models.PriceList.objects.filter(pk__in=latest))
    return [found[pk] for pk in reversed(latest) if pk in found]


def load_catalogue(since: date | None = None) -> Catalogue:
    """Every published list, or only the reference ones and those that last until `since`."""
    rows = models.PriceList.objects.published()
    if since:
        rows = rows.filter(Q(valid_to=None) | Q(valid_to__gte=since) | Q(reference=True))
    market = list(models.MarketDay.objects.values("day", *MARKET_SERIES))
    index, rates, tdd = (
        {row["day"]: row[name] for row in market if row[name]} for name in MARKET_SERIES
    )
    return Catalogue(
        areas=read_areas(),
        tariffs=tuple(read_tariffs(models.RegulatedTariff.objects.published()).values()),
        price_lists=tuple(read_price_lists(rows).values()),
        whole_since=since,
        taxes=read_taxes(),
        spot_assumptions=tuple(
            SpotAssumption(row.valid_from, plain(row.czk_per_mwh), Text(row.source, row.source_cs))
            for row in models.SpotAssumption.objects.all()
        ),
        postcodes=tuple(
            PostcodeRange(row.first, row.last, frozenset(area.code for area in row.areas.all()))
            for row in models.PostcodeRange.objects.prefetch_related("areas")
        ),
        monthly_shares=dict(models.MonthlyShare.objects.values_list("month", "percent")),
        index_eur_per_mwh=index,
        czk_per_eur=rates,
        tdd=tdd,
        supplier_details={
            row.name: Supplier(row.legal_name, row.website) for row in models.Supplier.objects.all()
        },
    )
