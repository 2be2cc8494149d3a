"""What the pages of price lists and regulated tariffs share."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import reversion
from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.urls import URLPattern, path
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from reversion.admin import VersionAdmin

from tariffs.editing import history, publishing
from tariffs.editing.differences import differences
from tariffs.editing.store import Store
from tariffs.models import Status
from tariffs.presentation import formats

from . import actions, paste
from .band_forms import starting_bands
from .base import TypedValues, catalogue_locked
from .transfer import TransferPages


def _is_revert(request: HttpRequest) -> bool:
    name = request.resolver_match.url_name if request.resolver_match else None
    return (name or "").endswith(("_revision", "_recover"))


class SheetAdmin(TypedValues, TransferPages, VersionAdmin):
    store: Store
    actions = [actions.publish, actions.checked_today, actions.new_period]
    change_form_template = "admin/tariffs/sheet_form.html"
    change_list_template = "admin/tariffs/sheet_list.html"
    revision_form_template = recover_form_template = "admin/tariffs/sheet_revert.html"
    radio_fields = {"status": admin.HORIZONTAL}
    history_latest_first = True
    show_facets = admin.ShowFacets.NEVER

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view(lambda request: paste.paste_page(self, request))
        return [path("paste/", view, name=self.route("paste")), *super().get_urls()]

    @contextmanager
    def create_revision(self, request: HttpRequest) -> Iterator[None]:
        """Wraps every page that can write. `history.record` makes the revisions."""
        with catalogue_locked(request), reversion.create_revision(True, atomic=False):
            yield

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        """Shared links need published sheets to stay."""
        if (
            obj is not None
            and obj.is_published
            and not getattr(request.user, "is_superuser", False)
        ):
            return False
        return super().has_delete_permission(request, obj)

    def get_formset_kwargs(self, request: HttpRequest, obj: Any, inline: Any, prefix: str) -> Any:
        kwargs = super().get_formset_kwargs(request, obj, inline, prefix)
        if bands := starting_bands(request, is_new=obj.pk is None):
            kwargs |= {"initial": bands, "queryset": kwargs["queryset"].none()}
        return kwargs

    def checks_of(self, row: Any) -> dict[str, Any]:
        """Context for the figures shown under a stored sheet's form."""
        return {}

    def render_change_form(self, request: HttpRequest, context: Any, **kwargs: Any) -> HttpResponse:  # type: ignore[override]
        form, row = context["adminform"].form, kwargs.get("obj")
        context["sheet_form"] = form
        # A revert's page runs in a transaction that is rolled back, so it must not fill the cache.
        if row is not None and not form.is_bound and not _is_revert(request):
            context |= self.checks_of(row)
        return super().render_change_form(request, context, **kwargs)

    def save_formset(self, request: HttpRequest, form: Any, formset: Any, change: bool) -> None:
        # Stored whole, because editing edges row by row can collide on the way.
        if form.stored is None or form.stored.bands != form.bands:
            self.store.replace_bands({form.instance.pk: form.bands})

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        super().save_related(request, form, formsets, change)
        row = form.instance
        if row.is_published:
            publishing.publish(self.store, row, request.user)
        changes = (
            differences(form.stored, self.store.one(row.pk)) if form.stored else [_("Created")]
        )
        if row.status != form.stored_status:
            changes.append(str(Status(row.status).label))
        if _is_revert(request):
            changes.insert(0, _("Reverted to an earlier version"))
        form.summary = "; ".join(changes)
        if changes:
            history.record(self.store, {row.pk: form.summary}, request.user)

    def construct_change_message(
        self, request: HttpRequest, form: Any, formsets: Any, add: bool = False
    ) -> Any:
        return form.summary

    @admin.display(description=gettext_lazy("Validity"), ordering="valid_from")
    def validity(self, row: Any) -> str:
        return formats.period(row.valid_from, row.valid_to)

    @admin.display(description=gettext_lazy("Checked"), ordering="checked_on")
    def checked(self, row: Any) -> str:
        return formats.day(row.checked_on)
