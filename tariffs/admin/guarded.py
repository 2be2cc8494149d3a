"""Edit pages that keep a history, ask about likely slips, and never overwrite a colleague."""

from collections.abc import Iterator
from contextlib import contextmanager
from hashlib import sha256
from typing import Any, ClassVar, cast

import reversion
from django import forms
from django.contrib import messages
from django.contrib.admin.utils import unquote
from django.core.exceptions import PermissionDenied
from django.db import IntegrityError, transaction
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.template.response import TemplateResponse
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from reversion.admin import VersionAdmin
from reversion.models import Version

from tariffs.editing import history
from tariffs.models import CatalogueStamp
from tariffs.pricing.catalogue import folded
from tariffs.wording import formats

from ._history_comments import in_readers_language
from .base import TypedValues, catalogue_locked


def token(*texts: str) -> str:
    """Ties a confirmation to exactly what was shown."""
    return sha256("\n".join(texts).encode()).hexdigest()[:16]


class GuardedForm(forms.ModelForm[Any]):
    seen = forms.CharField(required=False, widget=forms.HiddenInput)
    stored: Any
    # A revert changes the row before its form is made, so the admin hands in what was there.
    before_revert: tuple[Any, str] | None = None
    was_deleted = False

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        row = self.instance
        self.stored, self.version = self.before_revert or (
            self.state(row) if row.pk else (None, "")
        )
        self.initial["seen"] = self.version
        self.warnings: list[str] = []
        self.conflict: list[str] = []

    @classmethod
    def state(cls, row: Any) -> tuple[Any, str]:
        """The stored values, and a token that changes when they do."""
        raise NotImplementedError

    def changes(self) -> list[str]:
        """What saving would change, in words."""
        raise NotImplementedError

    @property
    def warnings_token(self) -> str:
        return token(*self.warnings)

    def check_conflict(self) -> None:
        if self.was_deleted:
            message = _(
                "Someone deleted this while you were editing. "
                "Your entries are below; save again to create it anew."
            )
            self.add_error(None, message)
        if not self.instance.pk or self.version in (
            self.cleaned_data.get("seen"),
            self.data.get("overwrite"),
        ):
            return
        self.conflict = self.changes() or [_("No value differs.")]
        change = history.last_change(self.instance)
        when = timezone.localtime(change.date_created if change else None)
        facts = {
            "who": (change and change.user) or _("Someone"),
            "when": f"{formats.day(when.date())} {when:%H:%M}",
        }
        message = _("%(who)s changed this while you were editing (%(when)s). Nothing was saved.")
        self.add_error(None, message % facts)

    def ask_to_confirm(self, warnings: list[str]) -> None:
        self.warnings = warnings
        if warnings and self.data.get("confirm") != self.warnings_token:
            self.add_error(None, _("Some values look mistyped. Check them, then confirm below."))


class GuardedAdmin(TypedValues, VersionAdmin):
    form: Any
    change_form_template: ClassVar[Any] = "admin/tariffs/guarded_form.html"
    revision_form_template = recover_form_template = "admin/tariffs/revert.html"
    history_latest_first = True

    @contextmanager
    def create_revision(self, request: HttpRequest) -> Iterator[None]:
        """Wraps every page that can write. `history` makes the revisions."""
        with catalogue_locked(request), reversion.create_revision(True, atomic=False):
            yield

    def changeform_view(
        self,
        request: Any,
        object_id: str | None = None,
        form_url: str = "",
        extra_context: Any = None,
    ) -> Any:
        """If a colleague has deleted the row, what was typed comes back as a new one's form."""
        is_saved = request.method == "POST" and object_id and self.has_add_permission(request)
        if is_saved and self.get_object(request, unquote(object_id or "")) is None:
            request.was_deleted = True
            object_id, form_url = None, reverse(f"admin:tariffs_{self.opts.model_name}_add")
        return super().changeform_view(request, object_id, form_url, extra_context)

    def history_view(self, request: Any, object_id: str, extra_context: Any = None) -> Any:
        response = super().history_view(request, object_id, extra_context)
        if isinstance(response, TemplateResponse) and response.context_data:
            for action in response.context_data["action_list"]:
                revision = action["revision"]  # only shown, never saved
                revision.comment = in_readers_language(revision.comment)
        return response

    def revision_view(self, request: Any, object_id: str, version_id: str) -> HttpResponse:
        versions = Version.objects.get_for_model(self.model).filter(object_id=unquote(object_id))
        version = get_object_or_404(versions, pk=version_id)
        return self._version_page(request, version, _("An earlier version of %(name)s"))

    def recover_view(self, request: Any, version_id: str) -> HttpResponse:
        version = get_object_or_404(Version.objects.get_for_model(self.model), pk=version_id)
        return self._version_page(request, version, _("Recover %(name)s"))

    def _version_page(self, request: Any, version: Version, title: str) -> HttpResponse:
        """The ordinary form over the version, in a transaction that only a valid save keeps."""
        with transaction.atomic():
            CatalogueStamp.lock()
            row = self.get_object(request, version.object_id)
            if row is None and not self.has_add_permission(request):
                raise PermissionDenied
            request.before_revert = row and self.form.state(row)
            try:
                with transaction.atomic():
                    history.put_back(version)
            except IntegrityError:
                message = _("This version clashes with today's data, or needs something deleted.")
                messages.error(request, message)
                return redirect(f"admin:{self.opts.app_label}_{self.opts.model_name}_changelist")
            context = {"title": title % {"name": version.object_repr}}
            with self.create_revision(request):
                response: Any = self.changeform_view(
                    request, version.object_id, request.path, context
                )
            if isinstance(response, TemplateResponse):
                response.template_name = self.revision_form_template
                response.render()
                transaction.set_rollback(True)
        return cast(HttpResponse, response)

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        """Names what staff chose, without its bands and the links to its areas."""
        _all, _counts, forbidden, protected = super().get_deleted_objects(objs, request)
        return (
            [str(row) for row in objs],
            {self.opts.verbose_name_plural: len(objs)},
            forbidden,
            protected,
        )

    def get_form(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        form = super().get_form(request, *args, **kwargs)  # a new class for each request
        form.before_revert = getattr(request, "before_revert", None)
        form.was_deleted = getattr(request, "was_deleted", False)
        return form

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return [name for name in super().get_fields(request, obj) if name != "seen"]

    def summary(self, form: GuardedForm) -> str:
        """The history's comment on a save; empty if nothing changed."""
        changes = [_("Created")] if form.stored is None else form.changes()
        return "; ".join([_("Reverted to an earlier version")] * bool(form.before_revert) + changes)

    def construct_change_message(
        self, request: HttpRequest, form: Any, formsets: Any, add: bool = False
    ) -> Any:
        return self.summary(form)

    def get_search_results(
        self, request: HttpRequest, queryset: QuerySet[Any], search_term: str
    ) -> tuple[QuerySet[Any], bool]:
        """Ignores accents and case, which SQLite does for ASCII only: "cez" finds "ČEZ"."""
        words = folded(search_term).split()
        if not words:
            return queryset, False
        rows = queryset.prefetch_related(None).values_list("pk", *self.search_fields)
        found = [pk for pk, *texts in rows if all(w in folded(" ".join(texts)) for w in words)]
        return queryset.filter(pk__in=found), False
