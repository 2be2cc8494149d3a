"""Every wording that the price-list reader knows. A new supplier's wording is one more line here.

Each line is a regular expression, matched in any letter case against text without accents.
"""

import re

from .._normalise import unaccented


def _any(*wordings: str) -> str:
    return f"(?:{'|'.join(wordings)})"


def found(pattern: str, text: str) -> re.Match[str] | None:
    """Places in the match are those of `text` too."""
    return re.search(pattern, unaccented(text), re.IGNORECASE)


def all_found(pattern: str, text: str) -> list[re.Match[str]]:
    return list(re.finditer(pattern, unaccented(text), re.IGNORECASE))


# What kind of document it is

GAS = _any(r"\bplyn(?:u|em)?\b", "gasnet", r"\bm ?[3³]", "spalne")
ELECTRICITY = _any(
    "elektrin", "elektrick", "jistic", r"\b[vn]t\b", r"\bpoze\b", r"\b[cd] ?\d\d ?d\b"
)
PRICE_LIST = _any("cenik", r"(?:prehled|nabidka) cen", "ceny (?:zemniho )?plynu")

# Band labels

ABOVE = _any("nad", "od", "pres", "vice nez", "above", "over", "from")
UP_TO = _any("do", "az", "up to", "to")
AND_MORE = _any("a vice", "a vyse", r"[-–] ?(?:∞|vice)", "∞", r"\+(?! ?\d)")
INCLUSIVE = _any("vcetne", r"vc\.(?! dph)")
NOT_GAS_UNITS = _any("mes", "dn[uiy]", "let", "rok", "%", "kc", "hod", r"h\b", r":\d")
NO_UPPER_LIMIT = _any(
    r"horni hranic[^.]{0,80}(?:bez omezeni|neomezen)", "bez horni hranice", "bez horniho omezeni"
)

# Columns and figures

HEADING = _any("kc", r"wh\b", "dph", "cena", "plat")
UNITS = _any(r"kc\S*", r"\b[km]wh\S*", r"\b(?:s|bez) dph")
PER_M3, PER_MONTH, PER_MWH = r"m ?[3³]", _any("mes", "month"), r"kc ?/ ?[km]wh"
COLUMN_NUMBERS = r"slou?pc?\w*\.? [\d+ ]+"
WITH_VAT = _any(r"\b(?:s|vc\.?|vcetne) (?:\d+ ?% )?dph", "with vat")
WITHOUT_VAT = _any("bez dph", r"nezahrnuj\w+ dph", "without vat")
SPOT = r"(?:spot|index ote)\w* ?\+ ?"
COEFFICIENT = "koeficient"
OPERATOR = _any("operator", r"\bote\b")
INCLUDES = _any(r"\bobsahuj", r"\bzahrn", "vcetne", r"\bvc\.", r"\bsoucasti")
EXCLUDES = _any(
    r"\bneobsahuj",
    r"\bnezahrn",
    r"\bneni (?:zahrn|soucast)",
    r"\bbez\b(?! dph)",
    "pricit",
    "pripoc",
    "navic",
    "zvlast",
)

# Dates

STARTS = r"(?:\bode?|dnem|\bk|ke dni|platnost\w*|ucinnost\w*|from)\W*(?:dne\W*)?$"
ENDS = r"\b(?:do|until)\W*(?:dne\W*)?$"
VALIDITY = _any(r"\bplat(?:i|n\w*)\b", r"\bucinn", r"\bvalid")
PRICES = _any(
    r"\bcen", "produkt", "nabidk", "sazb", r"(?:^|[,|])\W*(?:s )?(?:platn|plati|ucinn|valid)"
)
REGULATED = _any(
    *("regulovan", r"cen\w* (?:za )?distribuc", r"distribucni (?:cen|cast|sazb|slozk|popl)"),
    *(r"\beru\b", r"^\W*distribuce\b(?! gas)", r"cenov\w+ (?:rozhodnuti|vymer)", OPERATOR),
)
SUPPLIERS_PRICES = _any("neregulovan", "obchodni", r"cen\w* (?:za )?dodavk")
# A date in such a clause is about something else than the list's prices.
ANOTHER_MATTER = _any(
    *(r"\bakc[ei]", "akcni", "zdarma", "bonus", "slev", "darek", "soutez", "poukaz", "odmen"),
    *("reviz", "servis", "pojist", "asisten", "kampan", r"vyhod[au]\b"),
    *(
        "vytis",
        r"\btisk",
        "stazen",
        "vygener",
        "vytvor",
        "aktualiz",
        "zverejn",
        r"\bvyda[nv]",
        "verze",
    ),
    *(
        "nahrazuj",
        r"\brusi\b",
        "predchoz",
        "puvodn",
        "dosavadn",
        "podmink",
        r"\bvop\b",
        "zakon",
        "vyhlas",
    ),
    *(
        "sjedna(?:t|te|ni|nou)",
        "uzavr",
        "podpis",
        "podeps",
        "zapsan",
        "licenc",
        "sazba dph",
        r"\bdan[ie]?\b",
    ),
)
GUARANTEE = _any("fixac", "fixov", "garan", "zaruc", r"pevn\w+ cen", "nezmeni", "nemeni")

# The title and the terms

PRODUCT_LABEL = _any(
    r"nazev (?:produktu|ceniku)\W*?:", r"produkt(?:ova rada|ove rady|u)?\b:?", r"\btarif:"
)
TITLE_OPENING = (
    r"^(?:(?:cenik|prehled cen|prodejni ceny|ceny|nabidka)\b(?: c\. ?\S+| 20\d\d)?"
    r"(?: (?:dodavky|zemniho|plynu|sluzeb|sdruzenych|produktu|za|dodavku|pro rok 20\d\d))*\W*)"
)
# From here on, a title's line no longer names the product.
TITLE_ENDING = _any(
    *(
        r"\bplatn",
        r"\bplati\b",
        r"\bucinn",
        r"\bod \d",
        r"\bpro (?:dom|malo|podn|firm|kat|zak|kon|dist|odb)",
    ),
    *(
        r"\bv? ?kategori",
        r"\bv? ?distribucn",
        r"\bspolecnosti\b",
        r"\(",
        r"\bs platnosti",
        r"\bs ucinnosti",
    ),
)
NO_TITLE = _any(
    *(
        r"s\. ?r\. ?o",
        r"\ba\. ?s\b",
        r"\bspol\.",
        "druzstvo",
        "www",
        "@",
        r"\bicd?o?\b",
        r"\bdic\b",
        r"\btel\b",
    ),
    *(r"\bkc\b", r"wh\b", "dph", "pasm", "rocni (?:odber|spotreb)", "distribuc", "stran[ak]", ":"),
    *(
        r"^(?:zemni )?plyn$",
        "^domacnost",
        "^maloodb",
        "^podnikatel",
        "slou?pc",
        "stazen",
        "vytis",
        "zdarma",
    ),
    *(
        r"\d{3} ?\d\d",
        r"^[a-z]{1,3}\. ",
        ">",
        r"^(?:prehled|cena|ceny|dodavka|celkem|stal[ey]|mesicni|platb[ay]|obchodni|regulovan\w+)\b",
    ),
)
CATEGORIES = {
    "household": "domacnost",
    "business": _any("maloodb", "podnikatel", "firm[yu]", r"\bzivnost"),
}
COMMITMENT = _any("smlouv", "zavaz", "dob[ua] urcit", "vazanost")
OPEN_ENDED = _any("dob[ua].{0,20}neurcit", "bez zavazk")
NO_FIXATION = _any("bez fixace", "nefixovan", "neni fixovan")
NOTICE_PERIOD = _any("vypoved", "prodl", "po (?:skonceni|uplynuti)")
LENGTH = r"(?P<count>\d{1,2}|jeden|dva|tri|ctyri)[ -]?(?:(?P<months>mes)|rok|let|rocni)"
COUNTS = {"jeden": 1, "dva": 2, "tri": 3, "ctyri": 4}
