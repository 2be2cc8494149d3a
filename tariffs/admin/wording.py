"""Django's and django-reversion's admin phrases that read badly in Czech, so we reword them."""

from django.utils.translation import gettext_noop, ngettext_lazy

REWORDED = (
    gettext_noop("Add %s"),
    gettext_noop("Change %s"),
    gettext_noop("Select %s to change"),
    gettext_noop("Add %(name)s"),
    gettext_noop("Add another %(verbose_name)s"),
    gettext_noop(" By %(filter_title)s "),
    gettext_noop("Successfully deleted %(count)d %(items)s."),
    gettext_noop("Recover deleted %(name)s"),
    gettext_noop("Model name"),
    gettext_noop("Add link"),
    gettext_noop("Change or view list link"),
    gettext_noop("After you’ve created a user, you’ll be able to edit more user options."),
    gettext_noop("Error:"),
    gettext_noop("Breadcrumbs"),
    gettext_noop("Welcome,"),
    gettext_noop("View site"),
    gettext_noop("Delete selected %(verbose_name_plural)s"),
    gettext_noop("Delete"),
    gettext_noop("Delete?"),
    gettext_noop("Objects"),
    gettext_noop("No, take me back"),
    gettext_noop("Yes, I’m sure"),
    gettext_noop("Change selected %(model)s"),
    gettext_noop("Add another %(model)s"),
    gettext_noop("View selected %(model)s"),
    gettext_noop(
        'Are you sure you want to delete the %(object_name)s "%(escaped_object)s"? All of '
        "the following related items will be deleted:"
    ),
    gettext_noop(
        "Are you sure you want to delete the selected %(objects_name)s? All of the "
        "following objects and their related items will be deleted:"
    ),
    gettext_noop("The {name} “{obj}” was added successfully."),
    gettext_noop("The {name} “{obj}” was changed successfully."),
    gettext_noop("The {name} “{obj}” was changed successfully. You may edit it again below."),
    gettext_noop("The %(name)s “%(obj)s” was deleted successfully."),
    gettext_noop(
        "Choose a date from the list below to revert to a previous version of this object."
    ),
    gettext_noop("Choose a date from the list below to recover a deleted version of an object."),
    gettext_noop("There are no deleted objects to recover."),
    gettext_noop(
        "Whether the user will be able to authenticate using a password or not. If "
        "disabled, they may still be able to authenticate using other backends, such as "
        "Single Sign-On or LDAP."
    ),
    gettext_noop("Required. 150 characters or fewer. Letters, digits and @/./+/-/_ only."),
    gettext_noop("Raw passwords are not stored, so there is no way to see the user’s password."),
    ngettext_lazy(
        "This password is too short. It must contain at least %d character.",
        "This password is too short. It must contain at least %d characters.",
    ),
)

# Models without a page or a translated name, which the list of permissions still shows.
_MODEL_NAMES = (
    gettext_noop("catalogue stamp"),
    gettext_noop("shipped record"),
    gettext_noop("pending import"),
    gettext_noop("imported row"),
    gettext_noop("collected document"),
    gettext_noop("visited address"),
    gettext_noop("collect run"),
    gettext_noop("uploaded file"),
    gettext_noop("verification"),
    gettext_noop("product alias"),
    gettext_noop("revision"),
    gettext_noop("access attempt"),
    gettext_noop("access log"),
    gettext_noop("access failure"),
    gettext_noop("access attempt expiration"),
)
