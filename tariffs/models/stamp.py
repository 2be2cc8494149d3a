from uuid import uuid4

from django.db import models


class CatalogueStamp(models.Model):
    """One row, rewritten with every change, that tells all workers to reload their catalogue."""

    # Random, not a counter: a rollback or a restored backup must never reuse a value.
    value = models.UUIDField(default=uuid4)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return str(self.value)

    @classmethod
    def read(cls) -> str:
        return "".join(str(value) for value in cls.objects.values_list("value", flat=True))

    @classmethod
    def renew(cls) -> None:
        if not cls.objects.update(value=uuid4()):
            cls.objects.get_or_create(pk=1)

    @classmethod
    def lock(cls) -> None:
        """Makes other writers wait until this transaction ends, so that checks stay true."""
        cls.objects.select_for_update().get_or_create(pk=1)
