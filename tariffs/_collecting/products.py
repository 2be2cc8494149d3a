"""Which of a supplier's products a title means. Where it could be two, staff are asked."""

import re
from collections.abc import Collection, Mapping
from difflib import SequenceMatcher
from typing import NamedTuple

from tariffs.documents.names import words_of

_NEAR = 0.85


class Meaning(NamedTuple):
    product: str = ""  # empty: ask
    candidates: tuple[str, ...] = ()


def _telling_words(name: str, supplier: str) -> set[str]:
    return {*words_of(name).split()} - {*words_of(f"{supplier} zemni plyn").split()}


def _is_near(title: str, name: str, supplier: str) -> bool:
    """One says more than the other, or is spelt almost alike. "Fix 24" is not near "Fix 36"."""
    ours, theirs = (_telling_words(each, supplier) for each in (name, title))
    has_same_numbers = re.findall(r"\d+", title) == re.findall(r"\d+", name)
    is_alike = SequenceMatcher(None, words_of(title), words_of(name)).ratio() >= _NEAR
    return ours <= theirs or theirs <= ours or (has_same_numbers and is_alike)


def meaning_of(
    title: str, supplier: str, products: Collection[str], answers: Mapping[str, str]
) -> Meaning:
    """A title that is near no product of ours means a new one, under that name."""
    if answer := answers.get(words_of(title).strip()):
        return Meaning(answer)
    names = sorted({name.casefold(): name for name in sorted(products)}.values())
    exact = [name for name in names if words_of(name) == words_of(title)]
    wanted = _telling_words(title, supplier)
    same = exact or [name for name in names if wanted and _telling_words(name, supplier) == wanted]
    if len(same) == 1:
        return Meaning(same[0])
    near = same or [name for name in names if _is_near(title, name, supplier)]
    return Meaning(candidates=tuple(near)) if near else Meaning(title)
