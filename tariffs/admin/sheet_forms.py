"""The forms of price lists and regulated tariffs, which put the validator's findings in place."""

from dataclasses import replace
from difflib import get_close_matches
from hashlib import sha256
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from tariffs import models
from tariffs.catalogue.identity import Sheet, fingerprint
from tariffs.catalogue.sheets import price_list_from, tariff_from
from tariffs.editing import history
from tariffs.editing.differences import differences
from tariffs.editing.publishing import problems_of
from tariffs.editing.store import PRICE_LISTS, TARIFFS, Store
from tariffs.models.offers import NAME_LENGTH, Caveat
from tariffs.presentation import formats
from tariffs.pricing.prices import Band
from tariffs.reading.numbers import tidy
from tariffs.validation import Problem
from tariffs.validation.bands import band_errors
from tariffs.validation.slips import jumps

FORM_FIELDS = {
    "supplier": "supplier_name",
    "product": "product_name",
    "categories": "for_households",
}


def token(*texts: str) -> str:
    """Ties a confirmation to exactly what was shown."""
    return sha256("\n".join(texts).encode()).hexdigest()[:16]


class SheetForm(forms.ModelForm[Any]):
    store: Store
    seen = forms.CharField(required=False, widget=forms.HiddenInput)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        row = self.instance
        self.stored: Sheet | None = self.store.one(row.pk) if row.pk else None
        self.stored_status = row.status if row.pk else None
        self.version = token(fingerprint(self.stored), row.status) if self.stored else ""
        self.initial["seen"] = self.version
        self.warnings: list[str] = []
        self.conflict: list[str] = []
        self.bands: tuple[Band, ...] = ()

    @property
    def warnings_token(self) -> str:
        return token(*self.warnings)

    def build(self, bands: tuple[Band, ...]) -> Sheet:
        raise NotImplementedError

    def own_warnings(self) -> list[str]:
        return []

    def clean(self) -> None:
        formset = self.instance.band_formset
        if not formset.is_valid():
            return
        rows = formset.rows()
        self.bands = tuple(band for band, _form in rows)
        if self.errors:
            self._place(list(band_errors(self.bands)), rows)
            return
        sheet = self.build(self.bands)
        self._check_conflict(sheet)
        publishing = self.cleaned_data["status"] == models.Status.PUBLISHED
        problems = problems_of(sheet, self.instance, publishing=publishing)
        self._place([problem for problem in problems if not problem.is_warning], rows)
        if not self.errors:
            self._check_warnings(sheet, problems)

    def _place(self, errors: list[Problem], rows: list[tuple[Band, forms.BaseForm]]) -> None:
        for problem in errors:
            field = FORM_FIELDS.get(problem.field, problem.field)
            if problem.band is None and field in self.fields:
                self.add_error(field, problem.message)
                continue
            self.add_error(None, problem.in_words(self.bands))
            if problem.band is not None:
                rows[problem.band][1].add_error(field, problem.message)

    def _check_conflict(self, sheet: Sheet) -> None:
        accepted = (self.cleaned_data["seen"], self.data.get("overwrite"))
        if self.stored is None or self.version in accepted:
            return
        self.conflict = differences(self.stored, sheet) or [_("Only the status differs.")]
        change = history.last_change(self.instance)
        when = timezone.localtime(change.date_created if change else None)
        facts = {
            "who": (change and change.user) or _("Someone"),
            "when": f"{formats.day(when.date())} {when:%H:%M}",
        }
        message = _("%(who)s changed this while you were editing (%(when)s). Nothing was saved.")
        self.add_error(None, message % facts)

    def _check_warnings(self, sheet: Sheet, problems: list[Problem]) -> None:
        stored = self.stored
        if stored and self.stored_status == self.cleaned_data["status"]:
            # What was confirmed once is not asked again at every small edit.
            known = problems_of(stored, self.instance, publishing=False)
            problems = [p for p in problems if p not in known or sheet.bands != stored.bands]
        if stored and self.stored_status == models.Status.PUBLISHED:
            problems = [*problems, *jumps(sheet, stored)]
        words = [problem.in_words(sheet.bands) for problem in dict.fromkeys(problems)]
        self.warnings = words + self.own_warnings()
        if self.warnings and self.data.get("confirm") != self.warnings_token:
            self.add_error(None, _("Some values look mistyped. Check them, then confirm below."))


class TariffForm(SheetForm):
    store = TARIFFS

    def build(self, bands: tuple[Band, ...]) -> Sheet:
        return tariff_from(self.cleaned_data, self.cleaned_data["area"].code, bands)

    def clean(self) -> None:
        super().clean()
        same = {name: self.cleaned_data.get(name) for name in ("area", "valid_from", "status")}
        others = models.RegulatedTariff.objects.exclude(pk=self.instance.pk)
        if not self.errors and others.filter(**same).exists():
            self.add_error(
                "valid_from", _("This area already has a draft that starts on this day.")
            )


def _name_field(label: Any, options: str) -> forms.CharField:
    attrs = {"list": options, "class": "vTextField", "autocomplete": "off"}
    return forms.CharField(label=label, max_length=NAME_LENGTH, widget=forms.TextInput(attrs))


class PriceListForm(SheetForm):
    store = PRICE_LISTS
    supplier_name = _name_field(gettext_lazy("Supplier"), "suppliers")
    product_name = _name_field(gettext_lazy("Product"), "products")
    caveats = forms.MultipleChoiceField(
        label=gettext_lazy("Caveats"),
        choices=Caveat.choices,
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["caveats"] = self.instance.caveats.split()
        if self.instance.pk:
            product = self.instance.product
            self.initial.update(supplier_name=product.supplier.name, product_name=product.name)

    def clean_supplier_name(self) -> str:
        typed = tidy(self.cleaned_data["supplier_name"])
        return self._suppliers().get(typed.casefold(), typed)

    def clean_product_name(self) -> str:
        return tidy(self.cleaned_data["product_name"])

    def clean_caveats(self) -> str:
        chosen = self.cleaned_data["caveats"]
        unchanged = set(chosen) == set(self.instance.caveats.split())
        return str(self.instance.caveats) if unchanged else " ".join(chosen)

    def _suppliers(self) -> dict[str, str]:
        return {n.casefold(): n for n in models.Supplier.objects.values_list("name", flat=True)}

    def build(self, bands: tuple[Band, ...]) -> Sheet:
        areas = frozenset(area.code for area in self.cleaned_data["areas"])
        return replace(price_list_from(self.cleaned_data, areas, bands), id=self.instance.slug)

    def own_warnings(self) -> list[str]:
        name, known = self.cleaned_data["supplier_name"], self._suppliers()
        close = get_close_matches(name.casefold(), known, n=1, cutoff=0.8)
        if name.casefold() in known or not close:
            return []
        message = _("“%(name)s” would be a new supplier. Did you mean “%(known)s”?")
        return [message % {"name": name, "known": known[close[0]]}]
