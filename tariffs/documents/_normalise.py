"""One clean form of a document's text, made before any reader sees it.

Afterwards a tab separates cells, and a single space separates words or groups thousands.
"""

import re
import unicodedata

_INVISIBLE = re.compile(r"[\x00\xad\u200b-\u200d\u2060\ufeff]")
_DASHES = re.compile(r"[\u2010-\u2015\u2212\u2192]")
_WIDE_GAP = r"(?:[ \t]{2,}|\t)"
_CELL_BORDER = re.compile(r" *[\t|][ \t|]*| {2,}")
_GAP_IN_A_DAY = re.compile(r"(?<![\d.,])(\d\d?\.)\t?(?: )?(\d\d?\.)[\t ]?((?:19|20)\d\d)(?![\d,])")
_GAP_IN_A_NUMBER = re.compile(r"(?<![\w.,])([1-9]\d{0,2})\t(\d{3})(?!\d)")
_GAP_BEFORE_A_UNIT = re.compile(r"(?<=\d)\t(?=%)")
_OTHER_GROUPING = re.compile(r"(?<![\d.,])(?:\d{1,3}[ .]\d{3}|\d{4,}),\d\d")
_DOT_IN_A_NUMBER = re.compile(r"(?<![\w.,])[1-9]\d{0,2}(?:\.\d{3})+(?![\d.]\d|\d)")


def normalised(text: str) -> str:
    text = _INVISIBLE.sub("", unicodedata.normalize("NFC", text))
    text = "\n".join(_DASHES.sub("-", text).splitlines())
    text = _with_single_spaces(re.sub(r"[^\S\t\n]", " ", text))
    text = "\n".join(_CELL_BORDER.sub("\t", line).strip() for line in text.split("\n"))
    text = _GAP_IN_A_DAY.sub(lambda day: day[0].replace("\t", " "), text)
    return _with_whole_numbers(_GAP_BEFORE_A_UNIT.sub(" ", text))


def _with_single_spaces(text: str) -> str:
    """Some programs copy every space as a tab, or as two spaces."""
    single = len(re.findall(r"\S \S", text))
    between_words = len(re.findall(rf"[^\W\d]{_WIDE_GAP}[a-záčďéěíňóřšťúůýž]", text))
    if single * 5 >= between_words:
        return text
    return re.sub(r"\t| {2}", " ", text)


def _with_whole_numbers(text: str) -> str:
    """Thousands grouped by a wide gap or by a dot, if the whole document groups them so."""
    if not _OTHER_GROUPING.search(text) and re.search(r"\d\t\d{3},\d\d", text):
        text = _GAP_IN_A_NUMBER.sub(r"\1 \2", text)
    if re.search(r"(?<![\d.,])\d{1,3}\.\d{3},\d", text):
        text = _DOT_IN_A_NUMBER.sub(lambda number: number[0].replace(".", ""), text)
    return text
