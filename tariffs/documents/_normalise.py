"""One clean form of a document's text, made before any reader sees it."""

import re
import unicodedata
from functools import lru_cache

_INVISIBLE = re.compile(r"[\x00\xad\u200b-\u200d\u2060\ufeff]")
_DASHES = re.compile(r"[\u2010-\u2015\u2212\u2192]")
_GAP = r"(?:\t| {2})"
_CELL_BORDER = re.compile(r" *[\t|][ \t|]*| {2,}")
_GAPS_IN_A_DAY = re.compile(
    r"(?<![\d.,])(\d\d?\.)[ \t]{1,2}(\d\d?\.)[ \t]{1,2}((?:19|20)\d\d)(?![\d,])"
)
_GAP_BEFORE_PERCENT = re.compile(rf"(?<=\d){_GAP}(?=%)")
_OTHER_GROUPING = re.compile(r"(?<![\d.,])(?:\d{1,3}[ .]\d{3}|\d{4,}),\d\d")
_DOT_IN_A_NUMBER = re.compile(r"(?<![\w.,])[1-9]\d{0,2}(?:\.\d{3})+(?![\d.]\d|\d)")
_LEAST_WORD_GAPS = 3


def cleaned(text: str, *, thousands_digits: int = 3) -> str:
    """With composed accents, plain spaces and dashes, and whole numbers. Cells stay as they are.

    A wide gap may group thousands only after `thousands_digits` digits at most.
    """
    text = _INVISIBLE.sub("", unicodedata.normalize("NFC", text))
    text = _DASHES.sub("-", text.replace("\r\n", "\n").replace("\r", "\n"))
    text = _with_single_spaces(re.sub(r"[^\S\t\n]", " ", text))
    text = _GAP_BEFORE_PERCENT.sub(" ", _GAPS_IN_A_DAY.sub(r"\1 \2 \3", text))
    return _with_whole_numbers(text, thousands_digits)


def normalised(text: str) -> str:
    """Cleaned, and with one tab between cells."""
    lines = cleaned("\n".join(text.splitlines())).split("\n")
    return "\n".join(_CELL_BORDER.sub("\t", line).strip() for line in lines)


@lru_cache(maxsize=1024)
def _base_letter(letter: str) -> str:
    return unicodedata.normalize("NFD", letter)[0]


def unaccented(text: str) -> str:
    """Letter for letter, so that places in it match those in `text`."""
    return text if text.isascii() else "".join(map(_base_letter, text))


def _with_single_spaces(text: str) -> str:
    """Some programs copy every space as a tab, or as two spaces."""
    single = len(re.findall(r"\S \S", text))
    counts = {
        gap: len(re.findall(rf"[^\W\d]{gap}[a-záčďéěíňóřšťúůýž]", text)) for gap in ("\t", "  ")
    }
    for gap, between_words in counts.items():
        if between_words >= _LEAST_WORD_GAPS and between_words > single * 5:
            return text.replace(gap, " ")
    # Where both stand between words at random, no gap can be trusted to be a cell's border.
    is_mixed = min(counts.values()) >= _LEAST_WORD_GAPS and re.search(r"\b\d(?:\t|  )\d{3},", text)
    return re.sub(r"[ \t]+", " ", text) if is_mixed else text


def _with_whole_numbers(text: str, thousands_digits: int) -> str:
    """Thousands grouped by a wide gap or by a dot, if the whole document groups them so."""
    grouped = rf"(?<![\w.,])([1-9]\d{{0,{thousands_digits - 1}}}){_GAP}(\d{{3}})(?!\d)"
    if not _OTHER_GROUPING.search(text) and re.search(rf"{grouped},\d\d", text):
        text = re.sub(grouped, r"\1 \2", text)
    if re.search(r"(?<![\d.,])\d{1,3}\.\d{3},\d", text):
        text = _DOT_IN_A_NUMBER.sub(lambda number: number[0].replace(".", ""), text)
    return text
