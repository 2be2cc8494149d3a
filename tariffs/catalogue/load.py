"""Reading the whole published catalogue."""

from tariffs import models
from tariffs.pricing.catalogue import Catalogue
from tariffs.pricing.money import plain
from tariffs.pricing.prices import Area, PostcodeRange, SpotAssumption, Supplier, Tax, Text

from .sheets import read_price_lists, read_tariffs

MARKET_SERIES = ("index_eur_per_mwh", "czk_per_eur", "tdd")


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
    return tuple(
        Tax(row.valid_from, plain(row.vat_percent), plain(row.gas_tax_czk_per_mwh))
        for row in models.TaxRate.objects.all()
    )


def load_catalogue() -> Catalogue:
    market = list(models.MarketDay.objects.values("day", *MARKET_SERIES))
    index, rates, tdd = (
        {row["day"]: row[name] for row in market if row[name]} for name in MARKET_SERIES
    )
    return Catalogue(
        areas=read_areas(),
        tariffs=tuple(read_tariffs(models.RegulatedTariff.objects.published()).values()),
        price_lists=tuple(read_price_lists(models.PriceList.objects.published()).values()),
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
