"""Where suppliers' documents come from, what they said, and what staff decided about it."""

from django.conf import settings
from django.core.validators import URLValidator
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from .base import CatalogueModel
from .offers import NAME_LENGTH, URL_LENGTH, PriceList, Supplier
from .regulated import RegulatedTariff

ADDRESS_LENGTH = 2000


class Source(CatalogueModel):
    """A supplier's page that links its price lists."""

    supplier = models.ForeignKey(
        Supplier, verbose_name=_("supplier"), on_delete=models.CASCADE, related_name="sources"
    )
    url = models.CharField(
        _("address"), max_length=URL_LENGTH, validators=[URLValidator(["http", "https"])]
    )
    on_sale = models.BooleanField(
        _("links only lists on sale"),
        default=False,
        help_text=_("Then a list that is confirmed here also counts as checked on that day."),
    )
    # Until staff keep such a page, the supplier's website is searched again on each run.
    is_suggested = models.BooleanField(_("found automatically"), default=False)

    natural_lookups = ("supplier__name", "url")

    class Meta:
        ordering = ["supplier__name", "url"]
        verbose_name = _("source")
        verbose_name_plural = _("sources")
        constraints = [
            models.UniqueConstraint(name="one_source_per_url", fields=["supplier", "url"])
        ]

    def __str__(self) -> str:
        return self.url

    def natural_key(self) -> tuple[str, str]:
        return (self.supplier.name, self.url)


class CollectedDocument(models.Model):
    """One file, known by its bytes. It is evidence, for staff only."""

    sha256 = models.CharField(max_length=64, unique=True)
    name = models.CharField(_("name"), max_length=255)
    content = models.BinaryField(null=True)  # null if it is no gas price list, or has expired
    text = models.TextField(blank=True)
    refusal = models.TextField(blank=True)  # why it has no text
    readings = models.JSONField(default=dict)
    read_with = models.CharField(max_length=64, blank=True)  # the prices and names known then
    is_dismissed = models.BooleanField(default=False)
    seen_on = models.DateField(_("last seen"), default=timezone.localdate)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.name


class VisitedAddress(models.Model):
    """What an address last gave, so that the next request can be conditional."""

    url = models.CharField(max_length=ADDRESS_LENGTH, unique=True)
    memory = models.JSONField(default=dict)
    documents = models.JSONField(default=list)  # each a name and its sha256; several for a ZIP
    visited_on = models.DateField(default=timezone.localdate)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.url


class Verification(models.Model):
    """A list's prices were found in its supplier's own document."""

    price_list = models.OneToOneField(
        PriceList, on_delete=models.CASCADE, related_name="verification"
    )
    verified_on = models.DateField()
    # It holds only while the list has these prices, however they come to be edited.
    prices = models.CharField(max_length=64)
    document = models.ForeignKey(
        CollectedDocument, null=True, on_delete=models.SET_NULL, related_name="verifications"
    )
    source_url = models.CharField(max_length=URL_LENGTH, blank=True)  # the page that linked it
    visits_missed = models.PositiveSmallIntegerField(default=0)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return str(self.verified_on)


class FindingKind(models.TextChoices):
    """In the order of the inbox."""

    TARIFF = "tariff", _("New regulated prices")
    CHANGED = "changed", _("Changed prices")
    NEW = "new", _("New product")
    GONE = "gone", _("No longer on the supplier's page")
    UNREADABLE = "unreadable", _("Can't be read")
    FAILED = "failed", _("Couldn't be fetched")


class FindingState(models.TextChoices):
    OPEN = "open", _("Waiting")
    APPROVED = "approved", _("Approved")
    DISMISSED = "dismissed", _("Dismissed")


class Finding(models.Model):
    """Something that needs a person. Documents that say the same for several areas share one."""

    key = models.CharField(max_length=64, unique=True)
    kind = models.CharField(max_length=12, choices=FindingKind)
    state = models.CharField(max_length=12, choices=FindingState, default=FindingState.OPEN)
    supplier = models.ForeignKey(
        Supplier, null=True, on_delete=models.CASCADE, related_name="findings"
    )
    product = models.CharField(max_length=NAME_LENGTH, blank=True)
    address = models.CharField(max_length=ADDRESS_LENGTH, blank=True)  # a URL, or a file's path
    source_url = models.CharField(max_length=URL_LENGTH, blank=True)
    messages = models.JSONField(default=dict)  # by language
    documents = models.ManyToManyField(CollectedDocument, related_name="findings")
    price_list = models.ForeignKey(  # the published one that has changed or is gone
        PriceList, null=True, on_delete=models.SET_NULL, related_name="+"
    )
    draft = models.ForeignKey(PriceList, null=True, on_delete=models.SET_NULL, related_name="+")
    draft_tariff = models.ForeignKey(
        RegulatedTariff, null=True, on_delete=models.SET_NULL, related_name="+"
    )
    # The draft's prices if sums proved them and its start is beyond doubt. Otherwise empty.
    proved_prices = models.CharField(max_length=64, blank=True)
    candidates = models.JSONField(default=list)  # our products that the title could mean
    found_on = models.DateField(default=timezone.localdate)
    decided_at = models.DateTimeField(null=True)
    decided_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, null=True, on_delete=models.SET_NULL, related_name="+"
    )

    class Meta:
        default_permissions = ()
        verbose_name = _("finding")
        verbose_name_plural = _("inbox")

    def __str__(self) -> str:
        return f"{self.kind}: {self.product or self.address}"


class ProductAlias(models.Model):
    """Staff's answer to which product a document's title means."""

    supplier = models.ForeignKey(Supplier, on_delete=models.CASCADE, related_name="+")
    title = models.CharField(max_length=NAME_LENGTH)  # without accents, capitals or punctuation
    product = models.CharField(max_length=NAME_LENGTH)  # the title itself, for a new product

    class Meta:
        default_permissions = ()
        constraints = [
            models.UniqueConstraint(name="one_alias_per_title", fields=["supplier", "title"])
        ]

    def __str__(self) -> str:
        return self.title


class CollectRun(models.Model):
    """One run of the collector, for its progress and its summary."""

    visits_sites = models.BooleanField(default=False)
    supplier = models.CharField(max_length=NAME_LENGTH, blank=True)  # of uploaded files, if given
    user = models.ForeignKey(
        settings.AUTH_USER_MODEL, null=True, on_delete=models.SET_NULL, related_name="+"
    )
    created_at = models.DateTimeField(default=timezone.now)
    touched_at = models.DateTimeField(null=True)  # null until it starts
    finished_at = models.DateTimeField(null=True)
    done = models.PositiveIntegerField(default=0)
    total = models.PositiveIntegerField(default=0)
    documents = models.JSONField(default=list)  # as `collect --json` prints them

    class Meta:
        default_permissions = ()
        ordering = ["-pk"]

    def __str__(self) -> str:
        return str(self.created_at)


class UploadedFile(models.Model):
    """A file dropped into the admin, until its run has read it."""

    run = models.ForeignKey(CollectRun, on_delete=models.CASCADE, related_name="files")
    name = models.CharField(max_length=255)
    content = models.BinaryField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.name
