"""Rows that hold no prices. They are in the database so that app servers need no state."""

from uuid import uuid4

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _


class ShippedRecord(models.Model):
    """A record as the fixtures last delivered it, to tell later whether staff changed it."""

    key = models.CharField(max_length=200, unique=True)
    fingerprint = models.CharField(max_length=64)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.key


class PendingImport(models.Model):
    """An uploaded file between its preview and the confirmation."""

    id = models.UUIDField(primary_key=True, default=uuid4)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, on_delete=models.CASCADE, related_name="+")
    kind = models.CharField(max_length=20)
    name = models.CharField(max_length=255)
    content = models.BinaryField()
    options = models.JSONField(default=dict)
    uploaded_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.name


class ImportRecord(models.Model):
    """An import that changed something, or an ending of lists, with what it takes to undo it."""

    ENDING = "ending"  # its name is the suppliers', and `market_on` is the first day off

    kind = models.CharField(_("what"), max_length=20)
    name = models.CharField(_("file"), max_length=255)
    market_on = models.DateField(_("the market on"), null=True)
    counts = models.JSONField(default=dict)  # entries by status
    new_names = models.JSONField(default=dict)  # primary keys of suppliers and products, by model
    user = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        verbose_name=_("who"),
        null=True,
        on_delete=models.SET_NULL,
        related_name="+",
    )
    imported_at = models.DateTimeField(_("when"), default=timezone.now)
    undone_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, null=True, on_delete=models.SET_NULL, related_name="+"
    )
    undone_at = models.DateTimeField(null=True)

    class Meta:
        default_permissions = ()
        ordering = ["-pk"]
        verbose_name = _("import")
        verbose_name_plural = _("imports")

    def __str__(self) -> str:
        return self.name

    @property
    def is_ending(self) -> bool:
        return self.kind == self.ENDING


class ImportedRow(models.Model):
    """One row before and after an import. `before` is null if the import created it."""

    record = models.ForeignKey(ImportRecord, on_delete=models.CASCADE, related_name="rows")
    row_id = models.BigIntegerField()
    before = models.JSONField(null=True)
    after = models.JSONField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return str(self.row_id)
