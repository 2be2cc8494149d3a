"""The form of everything that has no bands."""

from typing import Any

from django.core.exceptions import ValidationError
from django.forms.models import model_to_dict
from django.utils.translation import gettext as _

from tariffs import models
from tariffs.editing.differences import shown
from tariffs.reading.numbers import tidy

from .guarded import GuardedForm, token

# Outside these, a figure that enters every bill is probably in the wrong unit.
USUAL_RANGES = models.TaxRate.usual_ranges | {"czk_per_mwh": (200, 15_000)}


def _in_words(values: dict[str, Any]) -> dict[str, str]:
    def words(value: Any) -> str:
        is_many = hasattr(value, "__iter__") and not isinstance(value, str)
        return shown(frozenset(map(str, value)) if is_many else getattr(value, "pk", value))

    return {name: words(value) for name, value in values.items()}


class LookupForm(GuardedForm):
    @classmethod
    def state(cls, row: Any) -> tuple[dict[str, str], str]:
        values = _in_words(model_to_dict(row))
        return values, token(*values.values())

    def changes(self) -> list[str]:
        return [
            f"{self[name].label}: {self.stored[name]} → {now}"
            for name, now in _in_words(self.cleaned_data).items()
            if self.stored.get(name, now) != now
        ]

    def clean_name(self) -> str:
        """Names that differ only in letter case count as one, so their lists would overlap."""
        row, name = self.instance, tidy(self.cleaned_data["name"])
        others = type(row).objects.exclude(pk=row.pk)
        if isinstance(row, models.Product):
            others = others.filter(supplier=self.cleaned_data.get("supplier") or row.supplier_id)
        taken = {other.casefold() for other in others.values_list("name", flat=True)}
        is_new = self.stored is None or name.casefold() != self.stored["name"].casefold()
        if is_new and name.casefold() in taken:
            raise ValidationError(_("This name is already in use."))
        if not name.isprintable():
            raise ValidationError(_("It contains an invisible control character."))
        return name

    def clean(self) -> None:
        super().clean()
        if not self.errors:
            self.check_conflict()
        if not self.errors:
            self.ask_to_confirm(
                [
                    f"{self[name].label}: " + _("This is unusual. Check the unit.")
                    for name, (least, most) in USUAL_RANGES.items()
                    if name in self.changed_data
                    and self.cleaned_data[name] is not None
                    and not least <= self.cleaned_data[name] <= most
                ]
            )
