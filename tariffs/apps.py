from django.apps import AppConfig
from django.db.models.signals import m2m_changed, post_migrate, post_save
from django.utils.translation import gettext_lazy as _


class TariffsConfig(AppConfig):
    name = "tariffs"
    verbose_name = _("Gas prices")

    def ready(self) -> None:
        from .editing.sequences import reserve_remembered_ids
        from .models.base import catalogue_changed

        post_save.connect(catalogue_changed)
        post_migrate.connect(reserve_remembered_ids, sender=self)
        m2m_changed.connect(catalogue_changed)
