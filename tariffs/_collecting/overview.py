"""How well collecting keeps the market, for the admin's home page and the digest."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import date, timedelta
from typing import NamedTuple

from django.db.models import Exists, OuterRef, QuerySet
from django.utils import timezone

from tariffs import models
from tariffs.models._collecting import FindingKind
from tariffs.pricing.catalogue import Catalogue, folded
from tariffs.pricing.prices import PriceList

from .waiting import waiting_findings

FRESH_FOR = timedelta(days=7)
ENDED_LATELY = timedelta(days=30)


class Freshness(NamedTuple):
    lists: int
    verified: int
    verified_lately: int
    old: int  # not seen in force for longer than FRESH_FOR
    oldest_days: int


def _freshness(lists: Sequence[PriceList], today: date) -> Freshness:
    verified = [today - item.verified_on for item in lists if item.verified_on]
    ages = [today - item.checked_on for item in lists]
    return Freshness(
        lists=len(lists),
        verified=len(verified),
        verified_lately=sum(age <= FRESH_FOR for age in verified),
        old=sum(age > FRESH_FOR for age in ages),
        oldest_days=max([timedelta(0), *ages]).days,
    )


def market_freshness(catalogue: Catalogue, today: date) -> Freshness:
    return _freshness(catalogue.in_force(today), today)


def freshness_by_supplier(catalogue: Catalogue, today: date) -> list[tuple[str, Freshness]]:
    """The longest unchecked first."""
    lists = defaultdict(list)
    for item in catalogue.in_force(today):
        lists[item.supplier].append(item)
    found = [(supplier, _freshness(items, today)) for supplier, items in lists.items()]
    return sorted(found, key=lambda pair: (-pair[1].oldest_days, folded(pair[0])))


def ended_lately(today: date) -> QuerySet[models.PriceList]:
    """Each with `has_successor`. Those without one come first, then the latest."""
    published = models.PriceList.objects.published()
    later = models.PriceList.areas.through.objects.filter(
        pricelist=OuterRef("pk"),
        area__in=published.filter(
            product=OuterRef(OuterRef("product")), valid_from__gt=OuterRef(OuterRef("valid_to"))
        ).values("areas"),
    )
    return (
        published.filter(valid_to__lt=today, valid_to__gte=today - ENDED_LATELY)
        .annotate(has_successor=Exists(later))
        .select_related("product__supplier")
        .order_by("has_successor", "-valid_to", "product")
    )


def waiting_counts() -> dict[str, int]:
    """Counts by the kind's label, in the inbox's order."""
    waiting = waiting_findings(timezone.localdate())
    counts = Counter(waiting.values_list("kind", flat=True))
    return {str(label): counts[kind] for kind, label in FindingKind.choices if counts[kind]}


def last_visit() -> models.CollectRun | None:
    """The latest run that went to suppliers' sites, finished or not."""
    return models.CollectRun.objects.filter(visits_sites=True).defer("documents").first()


def suppliers_with_nothing_found() -> QuerySet[models.Supplier]:
    """No page of theirs has led to a price list. Each comes with `has_source`."""
    verified = models.Verification.objects.filter(price_list__product__supplier=OuterRef("pk"))
    found = models.Finding.objects.filter(supplier=OuterRef("pk"), documents__isnull=False)
    lists = models.PriceList.objects.filter(product__supplier=OuterRef("pk"))
    is_only_history = Exists(lists) & ~Exists(lists.filter(reference=False))
    return (
        models.Supplier.objects.exclude(Exists(verified.exclude(source_url="")))
        .exclude(Exists(found.exclude(source_url="")))
        .exclude(is_only_history)
        .annotate(has_source=Exists(models.Source.objects.filter(supplier=OuterRef("pk"))))
    )
