from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from .base import CatalogueModel

POSTCODE_LIMITS = [MinValueValidator(10_000), MaxValueValidator(99_999)]


class Area(CatalogueModel):
    code = models.CharField(
        _("code"),
        max_length=20,
        unique=True,
        validators=[RegexValidator(r"^[a-z0-9_]+\Z", _("Use lower-case letters and digits."))],
        help_text=_("It stands in shared links, so it can't change later."),
    )
    name = models.CharField(_("name"), max_length=100, unique=True)
    earlier_names = models.CharField(
        _("earlier names"), max_length=200, blank=True, help_text=_("Separated by semicolons.")
    )
    territory = models.CharField(_("territory in English"), max_length=200)
    territory_cs = models.CharField(_("territory in Czech"), max_length=200)
    eic_prefixes = models.CharField(
        _("EIC starts with"), max_length=200, blank=True, help_text=_("Separated by spaces.")
    )
    position = models.PositiveSmallIntegerField(_("position in the form"), default=100)

    natural_lookups = ("code",)

    class Meta:
        ordering = ["position", "code"]
        verbose_name = _("distribution area")
        verbose_name_plural = _("distribution areas")

    def __str__(self) -> str:
        return self.name

    def natural_key(self) -> tuple[str]:
        return (self.code,)


class PostcodeRange(CatalogueModel):
    first = models.PositiveIntegerField(
        _("first postcode"), unique=True, validators=POSTCODE_LIMITS
    )
    last = models.PositiveIntegerField(_("last postcode"), validators=POSTCODE_LIMITS)
    areas = models.ManyToManyField(Area, verbose_name=_("possible areas"), related_name="+")

    natural_lookups = ("first",)

    class Meta:
        ordering = ["first"]
        verbose_name = _("postcode range")
        verbose_name_plural = _("postcode ranges")
        constraints = [
            models.CheckConstraint(
                name="postcodes_in_order",
                condition=Q(last__gte=F("first")),
                violation_error_message=_("The last postcode is lower than the first."),
            )
        ]

    def __str__(self) -> str:
        return f"{self.first}–{self.last}"

    def natural_key(self) -> tuple[int]:
        return (self.first,)
