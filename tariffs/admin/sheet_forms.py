"""The forms of price lists and regulated tariffs, which put the validator's findings in place."""

from functools import cached_property
from typing import Any, NamedTuple

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from tariffs import models
from tariffs.catalogue.identity import Sheet, fingerprint, steps_of
from tariffs.catalogue.sheets import CATEGORY_FIELDS, price_list_from, tariff_from
from tariffs.editing._succession import extended, handovers
from tariffs.editing.differences import differences, title
from tariffs.editing.publishing import problems_of
from tariffs.editing.store import PRICE_LISTS, TARIFFS, Store
from tariffs.models.offers import NAME_LENGTH, Caveat
from tariffs.pricing.prices import Band, PriceList, Step
from tariffs.reading.numbers import tidy
from tariffs.validation import Problem
from tariffs.validation.bands import band_errors
from tariffs.validation.names import KnownSuppliers
from tariffs.validation.problems import warning

from . import drafts
from .band_forms import PASTED
from .guarded import GuardedForm, token

FORM_FIELDS = {
    "supplier": "supplier_name",
    "product": "product_name",
    "categories": "for_households",
}


class Stored(NamedTuple):
    sheet: Sheet
    status: str


class SheetForm(GuardedForm):
    store: Store
    stored: Stored | None
    bands: tuple[Band, ...] = ()
    steps: tuple[Step, ...] = ()
    follows: Any = None  # the published sheet that a new one is a new period of
    asked = QueryDict()  # what a document put into the address

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.pk is None:
            self.instance.replaces = self.follows

    @classmethod
    def state(cls, row: Any) -> tuple[Stored, str]:
        sheet = cls.store.one(row.pk)
        return Stored(sheet, row.status), token(fingerprint(sheet), row.status)

    def build(self) -> Sheet:
        raise NotImplementedError

    def own_warnings(self) -> list[Problem]:
        return []

    def changes(self) -> list[str]:
        assert self.stored
        found, status = differences(self.stored.sheet, self.build()), self.cleaned_data["status"]
        return found if status == self.stored.status else [*found, str(models.Status(status).label)]

    def clean(self) -> None:
        formset = self.instance.band_formset
        if not formset.is_valid():
            return
        rows = formset.rows()
        self.bands = tuple(band for band, _form in rows)
        self.steps = formset.steps()
        if self.errors:
            self._place(list(band_errors(self.bands)), rows)
            return
        self.check_conflict()
        stored = self.stored
        public = stored.sheet if stored and stored.status == models.Status.PUBLISHED else None
        publishing = self.cleaned_data["status"] == models.Status.PUBLISHED
        problems = problems_of(self.build(), self.instance, public, publishing=publishing)
        self._place([problem for problem in problems if not problem.is_warning], rows)
        if public and not publishing:
            message = _("It leaves the public site, and links shared earlier change.")
            problems.append(warning("status", message))
        if not self.errors:
            fresh = self._not_confirmed_before(problems) + self.own_warnings()
            self.ask_to_confirm([problem.in_words(self.bands) for problem in fresh])

    def _not_confirmed_before(self, problems: list[Problem]) -> list[Problem]:
        """A small edit doesn't ask again about what it leaves alone."""
        stored = self.stored
        if not stored or (stored.status, stored.sheet.bands, steps_of(stored.sheet)) != (
            self.cleaned_data["status"],
            self.bands,
            self.steps,
        ):
            return problems
        known = problems_of(stored.sheet, self.instance, publishing=False)
        return [p for p in problems if p not in known or p.field in self.changed_data]

    def _place(self, errors: list[Problem], rows: list[tuple[Band, forms.BaseForm]]) -> None:
        for problem in errors:
            field = FORM_FIELDS.get(problem.field, problem.field)
            if problem.band is None and field in self.fields:
                self.add_error(field, problem.message)
                continue
            self.add_error(None, problem.in_words(self.bands))
            if problem.band is not None:
                rows[problem.band][1].add_error(field, problem.message)


class TariffForm(SheetForm):
    store = TARIFFS

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        # A stored draft that gets new bands must also get the fee that was taken out of them.
        if self.instance.pk and PASTED in self.asked and drafts._FEE in self.asked:
            self.initial[drafts._FEE] = self.asked[drafts._FEE]

    def build(self) -> Sheet:
        return tariff_from(self.cleaned_data, self.cleaned_data["area"].code, self.bands)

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
    extend = forms.BooleanField(
        label=gettext_lazy("Extend these prices to all the old list's areas and categories"),
        required=False,
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["caveats"] = self.instance.caveats.split()
        if self.instance.pk:
            product = self.instance.product
            self.initial.update(supplier_name=product.supplier.name, product_name=product.name)
        else:
            self._mark_doubts()

    def _mark_doubts(self) -> None:
        for name in self.fields.keys() & self.asked.get(drafts._SUGGESTED, "").split(","):
            field = self.fields[name]
            field.help_text = f"{_('A suggestion from the document. Check it.')} {field.help_text}"
        if drafts._DATES_COMPETE in self.asked:
            self.fields["valid_from"].help_text = _("Several dates compete. Enter the right one.")

    def clean(self) -> None:
        if self.cleaned_data.get("extend") and self.instance.replaces_id and not self.errors:
            wider = extended(self.build(), self.store.one(self.instance.replaces_id))
            self.cleaned_data["areas"] = models.Area.objects.filter(code__in=wider.areas)
            self.cleaned_data |= {
                field: code in wider.categories for code, field in CATEGORY_FIELDS.items()
            }
        super().clean()

    def clean_supplier_name(self) -> str:
        return self._suppliers.spelling(tidy(self.cleaned_data["supplier_name"]))

    def clean_product_name(self) -> str:
        return tidy(self.cleaned_data["product_name"])

    def clean_caveats(self) -> str:
        chosen = self.cleaned_data["caveats"]
        unchanged = set(chosen) == set(self.instance.caveats.split())
        return str(self.instance.caveats) if unchanged else " ".join(chosen)

    @cached_property
    def _suppliers(self) -> KnownSuppliers:
        return KnownSuppliers(models.Supplier.objects.values_list("name", flat=True))

    def build(self) -> PriceList:
        areas = frozenset(area.code for area in self.cleaned_data["areas"])
        row = self.instance
        same_end = "valid_to" not in self.changed_data
        unseen = {"known_from": row.known_from, "discontinued": row.discontinued and same_end}
        return price_list_from(self.cleaned_data | unseen, areas, self.bands, self.steps)

    def own_warnings(self) -> list[Problem]:
        lookalikes = self._suppliers.lookalikes(self.cleaned_data["supplier_name"])
        return [*lookalikes, *self._ended_by_a_doubtful_start()]

    def _ended_by_a_doubtful_start(self) -> list[Problem]:
        is_published = self.cleaned_data["status"] == models.Status.PUBLISHED
        if not (is_published and drafts._DATES_COMPETE in self.asked):
            return []
        new, message = self.build(), _("The document has several dates. This one ends %(old)s.")
        return [
            warning("valid_from", message % {"old": title(step.old)})
            for step in handovers(new, self.store.relatives(new))
        ]
