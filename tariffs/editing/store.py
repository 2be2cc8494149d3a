"""Writing price lists and regulated tariffs in bulk. Callers validate first."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict
from operator import attrgetter
from typing import Any

from django.db.models import QuerySet

from tariffs import models
from tariffs.catalogue import sheets
from tariffs.catalogue.identity import Sheet, slug_for, steps_of
from tariffs.models.offers import draft_slug
from tariffs.pricing.prices import Band, PriceList, Step, Tariff

from .bulk import insert

Change = tuple[int | None, Any]  # the row to overwrite, if any, and its new sheet


def products_named(names: Iterable[tuple[str, str]]) -> dict[tuple[str, str], models.Product]:
    """Creates what is missing. A supplier is found in any letter case."""
    wanted = list(dict.fromkeys(names))
    suppliers = {row.name.casefold(): row for row in models.Supplier.objects.all()}
    missing = {
        name.casefold(): models.Supplier(name=name)
        for name, _product in reversed(wanted)
        if name.casefold() not in suppliers
    }
    models.Supplier.objects.bulk_create(missing.values())
    suppliers |= missing
    keys = {names: (suppliers[names[0].casefold()].pk, names[1]) for names in wanted}
    rows = models.Product.objects.order_by().filter(supplier__in={pk for pk, _n in keys.values()})
    products = {(row.supplier_id, row.name): row for row in rows}
    new = {
        key: models.Product(supplier_id=key[0], name=key[1])
        for key in keys.values()
        if key not in products
    }
    models.Product.objects.bulk_create(new.values())
    products |= new
    return {names: products[key] for names, key in keys.items()}


def free_slugs(price_lists: Sequence[PriceList]) -> list[str]:
    """A renamed list keeps its id, so a newcomer with its old name needs another."""
    slugs = [slug_for(price_list) for price_list in price_lists]
    taken = models.PriceList.objects.filter(slug__in=slugs).values_list("slug", flat=True)
    for slug in set(taken):
        number = 2
        while models.PriceList.objects.filter(slug=f"{slug}-{number}").exists():
            number += 1
        slugs[slugs.index(slug)] = f"{slug}-{number}"
    return slugs


class Store:
    model: Any
    band_model: Any
    owner: str  # the relation that names a sheet

    def read(self, rows: QuerySet[Any]) -> dict[int, Any]:
        raise NotImplementedError

    def published(self) -> dict[int, Any]:
        return self.read(self.model.objects.published())

    def one(self, pk: int) -> Any:
        return self.read(self.model.objects.filter(pk=pk))[pk]

    def relatives(self, sheet: Any) -> dict[int, Any]:
        """The published sheets that this one could overlap or follow."""
        raise NotImplementedError

    def _fields(self, values: list[Any], status: str) -> list[dict[str, Any]]:
        raise NotImplementedError

    def write(self, changes: Sequence[Change], status: str = models.Status.PUBLISHED) -> list[int]:
        """Returns the rows' primary keys, in order."""
        fields = self._fields([sheet for _pk, sheet in changes], status)
        rows = [
            self.model(
                pk=pk, status=status, source=sheet.source.en, source_cs=sheet.source.cs, **values
            )
            for (pk, sheet), values in zip(changes, fields, strict=True)
        ]
        new = [row for row in rows if row.pk is None]
        if old := [row for row in rows if row.pk is not None]:
            names = ["status", "source", "source_cs", *fields[0]]
            # An upsert, because bulk_update is many times slower.
            self.model.objects.bulk_create(
                old, update_conflicts=True, unique_fields=["id"], update_fields=names
            )
        self.model.objects.bulk_create(new)
        written = {row.pk: sheet for row, (_pk, sheet) in zip(rows, changes, strict=True)}
        self.replace_bands({pk: sheet.bands for pk, sheet in written.items()})
        self.add_steps({pk: steps_of(sheet) for pk, sheet in written.items()})
        return [row.pk for row in rows]

    def replace_bands(self, bands: dict[int, tuple[Band, ...]]) -> None:
        self.band_model.objects.filter(sheet__in=list(bands)).delete()
        values = attrgetter(*sheets.BAND_FIELDS)
        rows = ((pk, *values(band)) for pk, sheet_bands in bands.items() for band in sheet_bands)
        insert(self.band_model, ("sheet_id", *sheets.BAND_FIELDS), rows)
        models.CatalogueStamp.renew()

    def add_steps(self, steps: dict[int, tuple[Step, ...]]) -> None:
        """Call it after `replace_bands`, which removes them."""
        self.band_model.objects.bulk_create(
            self.band_model(sheet_id=pk, step_from=step.valid_from, **asdict(band))
            for pk, sheet_steps in steps.items()
            for step in sheet_steps
            for band in step.bands
        )


def _area_pks() -> dict[str, int]:
    return dict(models.Area.objects.values_list("code", "pk"))


class PriceListStore(Store):
    model = models.PriceList
    band_model = models.PriceBand
    owner = "product__supplier"

    def read(self, rows: QuerySet[Any]) -> dict[int, PriceList]:
        return sheets.read_price_lists(rows)

    def relatives(self, sheet: PriceList) -> dict[int, PriceList]:
        # Compared here, because SQLite ignores letter case in ASCII only.
        names = models.Product.objects.order_by().values_list("pk", "supplier__name", "name")
        same = [pk for pk, s, p in names if (s.casefold(), p.casefold()) == sheet.product_key]
        return self.read(self.model.objects.published().filter(product__in=same))

    def _fields(self, values: list[PriceList], status: str) -> list[dict[str, Any]]:
        products = products_named((sheet.supplier, sheet.product) for sheet in values)
        slugs = iter(free_slugs([sheet for sheet in values if not sheet.id]))
        is_draft = status == models.Status.DRAFT
        return [
            {
                "slug": draft_slug() if is_draft else sheet.id or next(slugs),
                "product": products[sheet.supplier, sheet.product],
                "caveats": " ".join(sheet.caveats),
                "bonus_condition": sheet.bonus_condition.en,
                "bonus_condition_cs": sheet.bonus_condition.cs,
                **{name: code in sheet.categories for code, name in sheets.CATEGORY_FIELDS.items()},
                **{
                    name: getattr(sheet, name)
                    for name in sheets.LIST_FIELDS + sheets.OPTIONAL_LIST_FIELDS
                },
            }
            for sheet in values
        ]

    def write(self, changes: Sequence[Change], status: str = models.Status.PUBLISHED) -> list[int]:
        pks, areas, link = super().write(changes, status), _area_pks(), self.model.areas.through
        link.objects.filter(pricelist__in=pks).delete()
        pairs = zip(pks, changes, strict=True)
        rows = ((pk, areas[code]) for pk, (_old, sheet) in pairs for code in sheet.areas)
        insert(link, ("pricelist_id", "area_id"), rows)
        return pks


class TariffStore(Store):
    model = models.RegulatedTariff
    band_model = models.RegulatedBand
    owner = "area"

    def read(self, rows: QuerySet[Any]) -> dict[int, Tariff]:
        return sheets.read_tariffs(rows)

    def relatives(self, sheet: Tariff) -> dict[int, Tariff]:
        return self.published()  # other areas too, which share the market operator's fee

    def _fields(self, values: list[Tariff], status: str) -> list[dict[str, Any]]:
        areas = _area_pks()
        return [
            {"area_id": areas[sheet.area], **{n: getattr(sheet, n) for n in sheets.TARIFF_FIELDS}}
            for sheet in values
        ]


PRICE_LISTS, TARIFFS = PriceListStore(), TariffStore()


def store_for(sheet: Sheet) -> Store:
    return TARIFFS if isinstance(sheet, Tariff) else PRICE_LISTS


def store_of(model: Any) -> Store | None:
    return next((store for store in (PRICE_LISTS, TARIFFS) if store.model is model), None)
