"""`setup` gives the Editors group its permissions only once, so an existing one gets these here."""

from typing import Any

from django.db import migrations


def let_editors_keep_sources(apps: Any, schema_editor: Any) -> None:
    editors = apps.get_model("auth", "Group").objects.filter(name="Editors").first()
    if editors is None:
        return
    # Django creates permissions only after the last migration.
    kind, _created = apps.get_model("contenttypes", "ContentType").objects.get_or_create(
        app_label="tariffs", model="source"
    )
    for action in ("view", "add", "change", "delete"):
        permission, _created = apps.get_model("auth", "Permission").objects.get_or_create(
            content_type=kind,
            codename=f"{action}_source",
            defaults={"name": f"Can {action} source"},
        )
        editors.permissions.add(permission)


class Migration(migrations.Migration):
    dependencies = [
        ("auth", "0011_update_proxy_permissions"),
        ("contenttypes", "0002_remove_content_type_name"),
        ("tariffs", "0005_collecting"),
    ]

    operations = [migrations.RunPython(let_editors_keep_sources, migrations.RunPython.noop)]
