"""Supplier names that are probably another spelling of a known one."""

import re
from collections.abc import Iterable
from difflib import get_close_matches

from django.utils.translation import gettext as _

from tariffs.pricing.catalogue import folded

from .problems import Problem

_LEGAL_FORM = re.compile(r"\b(?:spol\. )?(?:s\.? ?r\. ?o|a\. ?s)\b\.?")


def bare_name(name: str) -> str:
    """Without accents, letter case or the company's legal form."""
    return _LEGAL_FORM.sub(" ", folded(name)).strip(" ,")


class KnownSuppliers:
    def __init__(self, names: Iterable[str]) -> None:
        self._exact = {name.casefold(): name for name in names}
        self._bare = {bare_name(name): name for name in self._exact.values()}

    def spelling(self, name: str) -> str:
        return self._exact.get(name.casefold(), name)

    def lookalikes(self, name: str) -> list[Problem]:
        if name.casefold() in self._exact:
            return []
        message = _("“%(name)s” would be a new supplier. Did you mean “%(known)s”?")
        return [
            Problem(
                "supplier", message % {"name": name, "known": self._bare[close]}, is_warning=True
            )
            for close in get_close_matches(bare_name(name), self._bare, n=1, cutoff=0.85)
        ]
