"""What the pages of price lists and regulated tariffs share."""

from typing import Any

from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.urls import URLPattern, path
from django.utils.translation import gettext_lazy

from tariffs.catalogue.identity import steps_of
from tariffs.editing import history, publishing
from tariffs.editing.store import Store
from tariffs.wording import formats

from . import actions, drafts, paste
from .band_forms import PASTED, starting_bands
from .guarded import GuardedAdmin
from .transfer import TransferPages


def _is_revert(request: HttpRequest) -> bool:
    name = request.resolver_match.url_name if request.resolver_match else None
    return (name or "").endswith(("_revision", "_recover"))


class SheetAdmin(GuardedAdmin, TransferPages):
    store: Store
    actions = [actions.publish, actions.checked_today, actions.new_period]
    change_form_template = "admin/tariffs/sheet_form.html"
    change_list_template = "admin/tariffs/sheet_list.html"
    radio_fields = {"status": admin.HORIZONTAL}
    show_facets = admin.ShowFacets.NEVER

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view(lambda request: paste.paste_page(self, request))
        return [path("paste/", view, name=self.route("paste")), *super().get_urls()]

    def changeform_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if request.method == "POST":
            # Django would carry pasted bands into the next page, where they would undo the edits.
            kept = request.GET.copy()
            kept.pop(PASTED, None)
            request.META["QUERY_STRING"] = kept.urlencode()
        return super().changeform_view(request, *args, **kwargs)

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
        # A revert's page runs in a transaction that is rolled back, so it must not fill the cache.
        if row is not None and not form.is_bound and not _is_revert(request):
            context |= self.checks_of(row)
        return super().render_change_form(request, context, **kwargs)

    def get_changeform_initial_data(self, request: HttpRequest) -> dict[str, Any]:
        return drafts.initial_from(request)

    def get_form(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        form = super().get_form(request, *args, **kwargs)
        form.follows = drafts.followed_row(self.model, request)
        form.asked = request.GET
        return form

    def save_formset(self, request: HttpRequest, form: Any, formset: Any, change: bool) -> None:
        # Stored whole, because editing edges row by row can collide on the way.
        stored = self.store.one(form.instance.pk)
        if (stored.bands, steps_of(stored)) != (form.bands, form.steps):
            self.store.replace_bands({form.instance.pk: form.bands})
            self.store.add_steps({form.instance.pk: form.steps})

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        super().save_related(request, form, formsets, change)
        row = form.instance
        if row.is_published:
            publishing.publish(self.store, row, request.user)
        if summary := self.summary(form):
            history.record(self.store, {row.pk: summary}, request.user)

    @admin.display(description=gettext_lazy("Validity"), ordering="valid_from")
    def validity(self, row: Any) -> str:
        return formats.period(row.valid_from, row.valid_to)

    @admin.display(description=gettext_lazy("Checked"), ordering="checked_on")
    def checked(self, row: Any) -> str:
        return formats.day(row.checked_on)
