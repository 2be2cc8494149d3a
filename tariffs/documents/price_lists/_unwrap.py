"""Band labels that a narrow cell, or wide spaces, have broken, made whole again."""

import re

from .._normalise import unaccented
from . import _vocabulary as words
from .labels import labels_in

_EDGE = r"\d{1,3}(?: \d{3})?(?:,\d\d?)?(?![\d,])"
_UNIT = r"(?: ?[km]wh(?:/r(?:ok)?)?)?"
_LINK = rf"(?:{words.UP_TO}|-)"
_WIDE_DASH = re.compile(rf"^(\D{{0,30}}{_EDGE})[ \t]+- {{1,2}}(?={_EDGE}{_UNIT}(?:$|\s))", re.I)
# A label's beginning, with whatever figures stand beside it.
_OPENING = re.compile(
    rf"^(\D{{0,40}}?(?:\b{words.ABOVE}(?: {_EDGE}{_UNIT})?(?: {_LINK})?|{_EDGE} {_LINK}|\bdo))"
    r"(?:$|(?:\t| {2}| (?=\(?\d[\d ]*,\d\d))(?=\s*\(?\d))",
    re.IGNORECASE,
)
_ENDING = re.compile(rf"^((?:{_EDGE} )?(?:{_LINK} )?{_EDGE}{_UNIT})(?:$|\t| {{2}}| (?=\())", re.I)
_LINES_APART = 2


def unwrapped(text: str) -> str:
    lines = [_WIDE_DASH.sub(r"\1 - ", line) for line in text.split("\n")]
    for place, line in enumerate(lines):
        # Labels on lines of their own may have been copied in any order, so they stay apart.
        is_whole = _is_a_label(line) or any(
            label.high and label.is_usual for label in labels_in(line)
        )
        if not is_whole and (opening := _OPENING.match(unaccented(line))):
            _take_ending(lines, place, opening.end(1))
    return "\n".join(lines)


def _take_ending(lines: list[str], place: int, cut: int) -> None:
    """Moves the label's end up from a line below, which keeps its own figures."""
    line = lines[place]
    for below in range(place + 1, min(place + 1 + _LINES_APART, len(lines))):
        ending = _ENDING.match(unaccented(lines[below]))
        if ending and _is_a_label(f"{line[:cut]} {ending[1]}"):
            lines[place] = f"{line[:cut]} {ending[1]}{line[cut:]}"
            lines[below] = lines[below][ending.end(1) :]
            return


def _is_a_label(text: str) -> bool:
    labels = list(labels_in(text))
    return len(labels) == 1 and labels[0].is_usual and labels[0].end == len(text)
