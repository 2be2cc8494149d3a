"""Dated figures that belong to no supplier or area."""

from datetime import date
from decimal import Decimal

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from django.utils.dates import MONTHS
from django.utils.translation import gettext_lazy as _

from .base import AMOUNT, NOT_NEGATIVE, CatalogueModel, Sourced

POSITIVE = [MinValueValidator(Decimal("0.00001"))]


class DatedRate(Sourced):
    valid_from = models.DateField(
        _("valid from"), unique=True, help_text=_("It holds until a later one starts.")
    )

    natural_lookups = ("valid_from",)

    class Meta:
        abstract = True
        ordering = ["-valid_from"]

    def __str__(self) -> str:
        return str(self.valid_from)

    def natural_key(self) -> tuple[date]:
        return (self.valid_from,)


class TaxRate(DatedRate):
    vat_percent = models.DecimalField(
        _("VAT (%)"), validators=[*NOT_NEGATIVE, MaxValueValidator(100)], **AMOUNT
    )
    gas_tax_czk_per_mwh = models.DecimalField(
        _("gas tax (Kč/MWh)"), validators=NOT_NEGATIVE, **AMOUNT
    )

    # The figures that staff enter. Outside its range, one is probably in the wrong unit.
    usual_ranges = {
        "vat_percent": (5, 30),
        "gas_tax_czk_per_mwh": (5, 500),
    }

    class Meta(DatedRate.Meta):
        verbose_name = _("tax rate")
        verbose_name_plural = _("tax rates")
        constraints = [
            models.CheckConstraint(
                name="taxes_in_range",
                condition=Q(vat_percent__range=(0, 100), gas_tax_czk_per_mwh__gte=0),
            )
        ]


class SpotAssumption(DatedRate):
    czk_per_mwh = models.DecimalField(_("price (Kč/MWh)"), validators=POSITIVE, **AMOUNT)

    class Meta(DatedRate.Meta):
        verbose_name = _("assumed spot price")
        verbose_name_plural = _("assumed spot prices")
        constraints = [
            models.CheckConstraint(name="spot_price_positive", condition=Q(czk_per_mwh__gt=0))
        ]


class MonthlyShare(Sourced):
    month = models.PositiveSmallIntegerField(_("month"), unique=True, choices=MONTHS)
    percent = models.DecimalField(_("share of the year (%)"), validators=POSITIVE, **AMOUNT)

    natural_lookups = ("month",)

    class Meta:
        ordering = ["month"]
        verbose_name = _("monthly share of consumption")
        verbose_name_plural = _("monthly shares of consumption")
        constraints = [
            models.CheckConstraint(
                name="share_in_range", condition=Q(month__range=(1, 12), percent__gt=0)
            )
        ]

    def __str__(self) -> str:
        return self.get_month_display()

    def natural_key(self) -> tuple[int]:
        return (self.month,)


class MarketDay(CatalogueModel):
    day = models.DateField(_("day"), unique=True)
    index_eur_per_mwh = models.DecimalField(
        _("OTE index (EUR/MWh)"), null=True, blank=True, validators=POSITIVE, **AMOUNT
    )
    czk_per_eur = models.DecimalField(
        _("ČNB rate (Kč/EUR)"), null=True, blank=True, validators=POSITIVE, **AMOUNT
    )
    tdd = models.DecimalField(
        _("load profile (TDD)"),
        null=True,
        blank=True,
        validators=POSITIVE,
        max_digits=15,
        decimal_places=10,
    )

    class Meta:
        ordering = ["-day"]
        verbose_name = _("market day")
        verbose_name_plural = _("market data")
        constraints = [
            models.CheckConstraint(
                name="market_values_positive",
                condition=Q(index_eur_per_mwh__gt=0, czk_per_eur__gt=0, tdd__gt=0),
            )
        ]

    def __str__(self) -> str:
        return str(self.day)
