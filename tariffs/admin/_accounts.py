"""Django's pages for users and groups, naming permissions in the reader's language."""

from typing import Any

from django.contrib import admin
from django.contrib.auth.admin import GroupAdmin, UserAdmin
from django.contrib.auth.models import Group, Permission, User
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

_ACTIONS = {
    "add": _("may add"),
    "change": _("may change"),
    "delete": _("may delete"),
    "view": _("may view"),
}


def _permission_name(permission: Permission) -> str:
    """Django stores the name in English, and shows it as stored."""
    action, _separator, model = permission.codename.partition("_")
    if action not in _ACTIONS or model != permission.content_type.model:
        return str(permission)
    return f"{capfirst(_(permission.content_type.name))}: {_ACTIONS[action]}"


class _NamedPermissions(admin.options.BaseModelAdmin[Any]):
    def formfield_for_dbfield(self, db_field: Any, request: Any, **kwargs: Any) -> Any:
        field: Any = super().formfield_for_dbfield(db_field, request, **kwargs)
        if field and db_field.related_model is Permission:
            field.queryset = field.queryset.select_related("content_type")
            field.label_from_instance = _permission_name
        return field


admin.site.unregister([User, Group])


@admin.register(User)
class _UserAdmin(_NamedPermissions, UserAdmin):  # type: ignore[type-arg]
    pass


@admin.register(Group)
class _GroupAdmin(_NamedPermissions, GroupAdmin):
    pass
