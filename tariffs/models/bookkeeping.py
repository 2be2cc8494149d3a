"""Rows that hold no prices. They are in the database so that app servers need no state."""

from uuid import uuid4

from django.conf import settings
from django.db import models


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
    uploaded_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.name
