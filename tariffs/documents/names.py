"""The areas and suppliers that a text names."""

import re
from collections import Counter
from functools import lru_cache
from urllib.parse import urlsplit

from tariffs.pricing.catalogue import Catalogue, folded
from tariffs.pricing.prices import Area

_LEGAL_FORM = re.compile(r" (?:spol )?(?:s r o|a s|k s)$")


@lru_cache(maxsize=4096)
def _name_words(name: str) -> str:
    return _LEGAL_FORM.sub("", words_of(name).rstrip()) + " "


def words_of(text: str) -> str:
    """Between single spaces, without accents, letter case or punctuation."""
    words = re.findall(r"[^\W_]+|\+", folded.__wrapped__(text))  # not cached: it may be personal
    return f" {' '.join(words)} "


def _names_of(area: Area) -> list[str]:
    return [_name_words(name) for name in (area.name, *area.earlier_names)]


def areas_named(catalogue: Catalogue, text: str) -> list[str]:
    words = words_of(text)
    return [a.code for a in catalogue.areas if any(name in words for name in _names_of(a))]


def supplier_named(catalogue: Catalogue, text: str) -> str:
    """The one named most often. A distributor's name may start like a supplier's, so it is cut."""
    words = words_of(text)
    for name in sorted((n for a in catalogue.areas for n in _names_of(a)), key=len, reverse=True):
        words = words.replace(name, " ")
    suppliers = dict.fromkeys([*catalogue.suppliers, *catalogue.supplier_details])
    first_words = Counter(
        _name_words(name).split()[0] for name in suppliers if words_of(name).strip()
    )
    scores = {}
    for name in suppliers:
        details = catalogue.supplier_details.get(name)
        site = urlsplit(details.website).hostname or "" if details else ""
        spellings = [name, details.legal_name if details else "", site.removeprefix("www.")]
        brand = name.split()[0]
        # "ČEZ" or "innogy" is enough; an ordinary word like "Dobrá" is not.
        if len(brand) > 2 and brand != brand.title() and first_words[words_of(brand).strip()] == 1:
            spellings += [brand] if brand in text else []
        places = [
            match.start()
            for spelling in {
                _name_words(written) for written in spellings if words_of(written).strip()
            }
            for match in re.finditer(re.escape(spelling), words)
        ]
        if places:
            scores[name] = (len(set(places)), -min(places))
    return max(scores, key=scores.__getitem__, default="")


def product_named(catalogue: Catalogue, supplier: str, text: str) -> str:
    """The supplier's product that is named first; of "Fix" and "Fix 24", the longer."""
    words = words_of(text)
    names = {item.product for item in catalogue.price_lists if item.supplier == supplier}
    places = {name: words.find(words_of(name)) for name in names if words_of(name).strip()}
    named = [name for name, place in places.items() if place >= 0]
    return min(named, key=lambda name: (places[name], -len(name), name), default="")
