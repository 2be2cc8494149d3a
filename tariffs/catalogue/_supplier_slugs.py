"""The addresses of suppliers' pages. They are made from names, so none is stored."""

from hashlib import sha256

from django.utils.text import slugify

from tariffs import models
from tariffs.pricing.catalogue import Catalogue

from .identity import slug_words

_MOST_IDS_TRIED = 200


def slugs(catalogue: Catalogue) -> dict[str, str]:
    """By supplier's name."""
    return catalogue.remembered(_slugs, catalogue)


def _slugs(catalogue: Catalogue) -> dict[str, str]:
    """Of two alike names the older keeps the plain slug, so a newcomer never takes over a link."""
    in_order = list(catalogue.supplier_details)
    if len({_words(name) for name in in_order}) < len(in_order):
        in_order = list(models.Supplier.objects.order_by("pk").values_list("name", flat=True))
    names: dict[str, str] = {}
    for name in in_order:
        slug = _words(name)
        while not slug or slug in names:
            slug = f"{slug or 'supplier'}-{sha256(name.encode()).hexdigest()[:6]}"
        names[slug] = name
    return {name: slug for slug, name in names.items()}


def _words(name: str) -> str:
    return slug_words(name) if slugify(name) else ""


def renamed_from(slug: str) -> str | None:
    """Today's name of the supplier that had the slug. Its lists' ids still start with it."""
    rows = models.PriceList.objects.published().filter(slug__startswith=f"{slug}-").order_by("pk")
    columns = ("slug", "product__supplier__name", "product__name")
    for list_id, supplier, product in rows.values_list(*columns)[:_MOST_IDS_TRIED]:
        if list_id.rsplit("-", 2)[0] == slug_words(f"{slug} {product}"):
            return str(supplier)
    return None
