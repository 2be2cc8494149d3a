"""The group for staff who keep the prices."""

from django.contrib.auth.models import Group, Permission

GROUP = "Editors"
EDIT = ("view", "add", "change")
# Deleting sheets is for drafts; the admin keeps published ones from all but superusers.
ACTIONS = {
    "pricelist": (*EDIT, "delete"),
    "regulatedtariff": (*EDIT, "delete"),
    "supplier": EDIT,
    "source": (*EDIT, "delete"),
    "product": EDIT,
    "spotassumption": EDIT,
    "taxrate": EDIT,
    "marketday": EDIT,
    "area": ("view", "change"),
    "postcoderange": ("view",),
    "monthlyshare": ("view",),
}


def create_editors_group() -> None:
    """Only once, so that an operator's own changes to it stay."""
    group, created = Group.objects.get_or_create(name=GROUP)
    if created:
        names = [f"{action}_{model}" for model, actions in ACTIONS.items() for action in actions]
        ours = Permission.objects.filter(content_type__app_label="tariffs")
        group.permissions.set(ours.filter(codename__in=names))
