from uuid import uuid4

from django.core.validators import URLValidator
from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from .areas import Area
from .base import AMOUNT, NOT_NEGATIVE, BandRow, CatalogueModel, Sheet

NAME_LENGTH = 200
URL_LENGTH = 500
# Public ids never start with an underscore.
DRAFT_SLUG_PREFIX = "_draft-"


def draft_slug() -> str:
    return f"{DRAFT_SLUG_PREFIX}{uuid4().hex}"


class Supplier(CatalogueModel):
    name = models.CharField(_("name"), max_length=NAME_LENGTH, unique=True)
    legal_name = models.CharField(_("legal name"), max_length=NAME_LENGTH, blank=True)
    website = models.URLField(
        _("website"),
        max_length=URL_LENGTH,
        blank=True,
        validators=[URLValidator(["http", "https"])],
    )

    natural_lookups = ("name",)

    class Meta:
        ordering = ["name"]
        verbose_name = _("supplier")
        verbose_name_plural = _("suppliers")

    def __str__(self) -> str:
        return self.name

    def natural_key(self) -> tuple[str]:
        return (self.name,)


class Product(CatalogueModel):
    supplier = models.ForeignKey(
        Supplier, verbose_name=_("supplier"), on_delete=models.PROTECT, related_name="products"
    )
    name = models.CharField(_("name"), max_length=NAME_LENGTH)
    note = models.CharField(
        _("note in English"), max_length=300, blank=True, help_text=_("Shown beside the result.")
    )
    note_cs = models.CharField(_("note in Czech"), max_length=300, blank=True)
    note_above_mwh = models.DecimalField(
        _("show the note only above (MWh)"),
        null=True,
        blank=True,
        validators=NOT_NEGATIVE,
        **AMOUNT,
    )

    natural_lookups = ("supplier__name", "name")

    class Meta:
        ordering = ["supplier__name", "name"]
        verbose_name = _("product")
        verbose_name_plural = _("products")
        constraints = [
            models.UniqueConstraint(name="one_product_per_name", fields=["supplier", "name"])
        ]

    def __str__(self) -> str:
        return f"{self.supplier} – {self.name}"

    def natural_key(self) -> tuple[str, str]:
        return (self.supplier.name, self.name)


class Pricing(models.TextChoices):
    FIXED = "fixed", _("Stated price")
    SPOT = "spot", _("Spot price plus a margin")


class OpenTo(models.TextChoices):
    ALL = "all", _("Everyone")
    NEW = "new", _("New customers only")
    EXISTING = "existing", _("Existing customers only")
    ZTP = "ztp", _("ZTP/P card holders only")


class Caveat(models.TextChoices):
    AVERAGE_OVER_TERM = (
        "average_over_term",
        _("The price seems to be an average of steps; the first year may cost more or less."),
    )
    MAYBE_WITHDRAWN = (
        "maybe_withdrawn",
        _("An older list that may be withdrawn. Confirm it before you switch."),
    )
    RISE_EXPECTED = "rise_expected", _("A higher price is reported to be coming.")
    LATER_START = "later_start", _("Supply seems to start only later.")


class PriceList(Sheet):
    # Given at first publication and kept through renames, because links hold it.
    slug = models.SlugField(
        _("public id"), max_length=120, unique=True, default=draft_slug, editable=False
    )
    product = models.ForeignKey(
        Product, verbose_name=_("product"), on_delete=models.PROTECT, related_name="price_lists"
    )
    areas = models.ManyToManyField(Area, verbose_name=_("areas"), related_name="price_lists")
    for_households = models.BooleanField(_("for households"), default=True)
    for_businesses = models.BooleanField(_("for small businesses"), default=False)
    checked_on = models.DateField(
        _("checked on"), help_text=_("The last day someone saw the list in force.")
    )
    pricing = models.CharField(
        _("pricing"),
        max_length=10,
        choices=Pricing,
        default=Pricing.FIXED,
        help_text=_("For a spot product, enter the margin as the price."),
    )
    fixation_months = models.PositiveSmallIntegerField(
        _("fixation (months)"), default=0, help_text=_("0: the price is not guaranteed.")
    )
    contract_months = models.PositiveSmallIntegerField(
        _("contract (months)"), null=True, blank=True, help_text=_("Empty: open-ended.")
    )
    fixed_until = models.DateField(
        _("or fixed until"),
        null=True,
        blank=True,
        help_text=_("The last day, whenever it is signed."),
    )
    contract_until = models.DateField(
        _("or contract until"),
        null=True,
        blank=True,
        help_text=_("The last day, whenever it is signed."),
    )
    bonus_czk = models.DecimalField(
        _("one-off bonus (Kč with VAT)"),
        null=True,
        blank=True,
        help_text=_("Shown, but never ranked."),
        **AMOUNT,
    )
    bonus_condition = models.CharField(_("bonus condition"), max_length=300, blank=True)
    bonus_condition_cs = models.CharField(
        _("bonus condition in Czech"),
        max_length=300,
        blank=True,
        help_text=_("Shown on Czech pages instead, if filled in."),
    )
    open_to = models.CharField(_("open to"), max_length=10, choices=OpenTo, default=OpenTo.ALL)
    ztp_discount_czk_per_mwh = models.DecimalField(
        _("ZTP/P discount (Kč/MWh with VAT)"), null=True, blank=True, **AMOUNT
    )
    reference = models.BooleanField(
        _("reference list"),
        default=False,
        help_text=_("Ranked for orientation wherever it can't be ordered."),
    )
    caveats = models.CharField(_("caveats"), max_length=200, blank=True)
    rise_expected_on = models.DateField(
        _("rise expected from"), null=True, blank=True, help_text=_("Shown with that caveat.")
    )
    supply_starts_on = models.DateField(
        _("supply starts no earlier than"),
        null=True,
        blank=True,
        help_text=_("Shown with that caveat."),
    )
    # Links pinned to an earlier day must not learn of the list.
    known_from = models.DateField(_("known from"), null=True, editable=False)
    # It ends because the product does, so nobody need look for a successor.
    discontinued = models.BooleanField(_("no longer offered"), default=False, editable=False)
    source_url = models.CharField(_("link to the source"), max_length=URL_LENGTH, blank=True)

    natural_lookups = ("slug",)

    class Meta(Sheet.Meta):
        ordering = ["product", "-valid_from"]
        verbose_name = _("price list")
        verbose_name_plural = _("price lists")
        constraints = [
            *Sheet.Meta.constraints,
            models.CheckConstraint(
                name="list_has_a_category",
                condition=Q(for_households=True) | Q(for_businesses=True),
            ),
            models.CheckConstraint(
                name="list_codes_known",
                condition=Q(pricing__in=Pricing.values, open_to__in=OpenTo.values),
            ),
            models.CheckConstraint(
                name="list_discount_not_negative", condition=Q(ztp_discount_czk_per_mwh__gte=0)
            ),
        ]

    def __str__(self) -> str:
        return f"{self.product} ({self.valid_from:%d.%m.%Y})"

    def natural_key(self) -> tuple[str]:
        return (self.slug,)


class PriceBand(BandRow):
    sheet = models.ForeignKey(PriceList, on_delete=models.CASCADE, related_name="bands")
    step_from = models.DateField(_("later step from"), null=True, blank=True)

    natural_lookups = ("sheet__slug", "from_mwh")

    class Meta(BandRow.Meta):
        ordering = [F("step_from").asc(nulls_first=True), "from_mwh"]
        constraints = [
            models.UniqueConstraint(
                name="priceband_one_first_start",
                fields=["sheet", "from_mwh"],
                condition=Q(step_from=None),
            ),
            models.UniqueConstraint(
                name="priceband_one_step_start", fields=["sheet", "step_from", "from_mwh"]
            ),
            *BandRow.Meta.constraints[1:],  # all but its one start a sheet
        ]

    def natural_key(self) -> tuple[str, str]:
        return (*self.sheet.natural_key(), str(self.from_mwh))
