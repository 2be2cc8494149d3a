"""Reading a request against today's prices, or against all of them if it looks back."""

from django.http import QueryDict

from tariffs.catalogue.cache import current_catalogue, recent_catalogue

from .form import QueryForm

_NAMES = {"pick", "supplier", "current_supplier"}


def query_form(asked: QueryDict, list_id: str = "") -> QueryForm:
    """`list_id` is the one in the page's path."""
    form = QueryForm(recent_catalogue(), asked)
    if form.catalogue.whole_since and _looks_back(form, list_id):
        return QueryForm(current_catalogue(), asked)
    return form


def _looks_back(form: QueryForm, list_id: str) -> bool:
    catalogue = form.catalogue
    if form.errors.keys() & _NAMES:
        return True
    data = form.cleaned_data
    ids = filter(None, [list_id, data.get("current", "").lower(), *data.get("curve", ())])
    return form.day < (catalogue.whole_since or form.day) or not all(map(catalogue.knows, ids))
