"""What the catalogue's models share."""

from typing import Any, ClassVar, Self, TypeVar

from django.core.validators import MinValueValidator
from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from .stamp import CatalogueStamp

M = TypeVar("M", bound=models.Model)

AMOUNT: dict[str, Any] = {"max_digits": 12, "decimal_places": 5}
NOT_NEGATIVE = [MinValueValidator(0)]


class CatalogueQuerySet(models.QuerySet[M]):
    """Bulk writes send no signals, so they renew the stamp themselves."""

    def update(self, **kwargs: Any) -> int:
        count = super().update(**kwargs)
        CatalogueStamp.renew()
        return count

    def delete(self) -> tuple[int, dict[str, int]]:
        deleted = super().delete()
        CatalogueStamp.renew()
        return deleted

    def bulk_create(self, *args: Any, **kwargs: Any) -> list[M]:
        created = super().bulk_create(*args, **kwargs)
        CatalogueStamp.renew()
        return created


class CatalogueManager(models.Manager[M]):
    def get_queryset(self) -> CatalogueQuerySet[M]:
        return CatalogueQuerySet(self.model, using=self._db)

    def get_by_natural_key(self, *values: Any) -> M:
        lookups = getattr(self.model, "natural_lookups", ())
        return self.get(**dict(zip(lookups, values, strict=True)))

    def published(self) -> CatalogueQuerySet[M]:
        return self.get_queryset().filter(status=Status.PUBLISHED)


class CatalogueModel(models.Model):
    natural_lookups: ClassVar[tuple[str, ...]] = ()

    objects: ClassVar[CatalogueManager[Self]] = CatalogueManager()

    class Meta:
        abstract = True

    def delete(self, *args: Any, **kwargs: Any) -> tuple[int, dict[str, int]]:
        deleted = super().delete(*args, **kwargs)
        CatalogueStamp.renew()
        return deleted


def catalogue_changed(instance: object, action: str = "post_save", **kwargs: Any) -> None:
    if isinstance(instance, CatalogueModel) and action.startswith("post_"):
        CatalogueStamp.renew()


class Status(models.TextChoices):
    DRAFT = "draft", _("Draft")
    PUBLISHED = "published", _("Published")
    WITHDRAWN = "withdrawn", _("Withdrawn")


class Sourced(CatalogueModel):
    source = models.CharField(_("source"), max_length=300, blank=True)
    source_cs = models.CharField(
        _("source in Czech"),
        max_length=300,
        blank=True,
        help_text=_("Shown on Czech pages instead, if filled in."),
    )

    class Meta:
        abstract = True


class Sheet(Sourced):
    """Dated prices in bands: a supplier's list or a regulated tariff."""

    status = models.CharField(_("status"), max_length=10, choices=Status, default=Status.DRAFT)
    valid_from = models.DateField(_("valid from"))
    valid_to = models.DateField(
        _("valid to"), null=True, blank=True, help_text=_("The last day. Empty: open-ended.")
    )
    replaces = models.ForeignKey(
        "self",
        verbose_name=_("replaces"),
        null=True,
        blank=True,
        editable=False,
        on_delete=models.SET_NULL,
        related_name="+",
    )

    class Meta:
        abstract = True
        constraints = [
            models.CheckConstraint(
                name="%(class)s_ends_after_start",
                condition=Q(valid_to__isnull=True) | Q(valid_to__gte=F("valid_from")),
            ),
            models.CheckConstraint(name="%(class)s_status", condition=Q(status__in=Status.values)),
        ]

    @property
    def is_published(self) -> bool:
        return self.status == Status.PUBLISHED

    def validate_constraints(self, exclude: Any = None) -> None:
        """Left to `tariffs.validation`, which names the field and the cause."""


class BandRow(CatalogueModel):
    from_mwh = models.DecimalField(_("above (MWh)"), **AMOUNT)
    to_mwh = models.DecimalField(_("up to (MWh)"), null=True, blank=True, **AMOUNT)
    czk_per_mwh = models.DecimalField(_("price (Kč/MWh)"), **AMOUNT)
    czk_per_month = models.DecimalField(_("monthly fee (Kč)"), null=True, blank=True, **AMOUNT)
    czk_per_m3_capacity = models.DecimalField(
        _("capacity (Kč/m³ a year)"), null=True, blank=True, **AMOUNT
    )

    class Meta:
        abstract = True
        ordering = ["from_mwh"]
        verbose_name = _("band")
        verbose_name_plural = _("bands")
        constraints = [
            models.UniqueConstraint(name="%(class)s_one_start", fields=["sheet", "from_mwh"]),
            models.CheckConstraint(
                name="%(class)s_edges_in_order",
                condition=Q(from_mwh__gte=0)
                & (Q(to_mwh__isnull=True) | Q(to_mwh__gt=F("from_mwh"))),
            ),
            models.CheckConstraint(
                name="%(class)s_prices_not_negative",
                condition=Q(czk_per_mwh__gte=0, czk_per_month__gte=0, czk_per_m3_capacity__gte=0),
            ),
        ]

    def __str__(self) -> str:
        upper = "∞" if self.to_mwh is None else f"{self.to_mwh.normalize():f}"
        return f"{self.from_mwh.normalize():f}–{upper} MWh"

    def validate_constraints(self, exclude: Any = None) -> None:
        """Left to `tariffs.validation`, which names the band and the field."""
