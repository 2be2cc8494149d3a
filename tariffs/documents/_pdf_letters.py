"""A page's letters and their places, from PDFium. Only the child process may call this."""

import ctypes
import math
import re
from array import array
from collections.abc import Iterator
from itertools import groupby, repeat
from typing import Any

from pypdfium2 import raw

from ._pdf_words import Run

_UNMAPPED = "\N{REPLACEMENT CHARACTER}"
_MOST_SKEW = 0.1  # of a quarter turn; a diagonal watermark has more
_SYMBOL_FONT = re.compile(rb"(?i)dings|dingbat|awesome|icon|barcode|code.?(39|128)|symbol")
_NOT_TEXT = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ue000-\uf8ff\ufffd-\uffff]")
_SYMBOL_DIGITS = range(0xF030, 0xF03A)
_PLAIN = str.maketrans("\t\r\n\xa0\u2007\u2009\u202f\xad", "       -")


def _quick(function: Any, result: Any, *more: Any) -> Any:
    """The same function taking plain addresses, which halves the cost of a call for each letter."""
    signature = ctypes.PYFUNCTYPE(result, ctypes.c_void_p, ctypes.c_int, *more)
    return ctypes.cast(function, signature)


_unicode = _quick(raw.FPDFText_GetUnicode, ctypes.c_uint)
_is_unmapped = _quick(raw.FPDFText_HasUnicodeMapError, ctypes.c_int)
_text_object = _quick(raw.FPDFText_GetTextObject, ctypes.c_void_p)
_write_box = _quick(raw.FPDFText_GetLooseCharBox, ctypes.c_int, ctypes.c_void_p)


class Letters:
    def __init__(self, page: Any) -> None:
        self._page_turns = page.get_rotation() // 90
        self._text_page = page.get_textpage()
        self._handle = self._text_page.raw
        self._address = ctypes.cast(self._handle, ctypes.c_void_p).value
        self._count = self._text_page.count_chars()
        self._text = self._characters()
        self._boxes = array("f", bytes(16 * self._count))  # left, top, right and bottom of each
        start = self._boxes.buffer_info()[0]
        self._for_each(_write_box, range(start, start + 16 * self._count, 16))

    def runs(self) -> Iterator[Run]:
        start = 0
        for text_object, members in groupby(self._for_each(_text_object)):
            end = start + len(list(members))
            if text_object and (run := self._run(start, end)):
                yield run
            start = end

    def _for_each(self, function: Any, *more: range) -> list[Any]:
        return list(map(function, repeat(self._address), range(self._count), *more))

    def _characters(self) -> str:
        codes = self._for_each(_unicode)
        text = "".join(map(chr, codes))
        doubtful = {found.start() for found in _NOT_TEXT.finditer(text)}
        if any(unmapped := self._for_each(_is_unmapped)):
            doubtful |= {index for index, flag in enumerate(unmapped) if flag}
        characters = list(text)
        for index in doubtful:
            characters[index] = self._stand_in(index, codes[index])
        return "".join(characters).translate(_PLAIN)

    def _stand_in(self, index: int, code: int) -> str:
        if raw.FPDFText_IsHyphen(self._handle, index):  # PDFium's code for a dash that ends a line
            return "-"
        font = ctypes.create_string_buffer(256)
        raw.FPDFText_GetFontInfo(self._handle, index, font, len(font), None)
        return " " if _SYMBOL_FONT.search(font.value) and code not in _SYMBOL_DIGITS else _UNMAPPED

    def _run(self, start: int, end: int) -> Run | None:
        text = self._text[start:end]
        first = start + len(text) - len(text.lstrip())
        if first == end:
            return None
        angle, size = self._angle_and_size(first)
        if abs(angle - round(angle)) > _MOST_SKEW:
            return None
        turns = round(angle) % 4
        lefts, rights = self._edges(start, end, turns)
        letters = list(zip(lefts, rights, text, repeat(start)))
        if " " in text:  # the spaces that PDFium guesses have no width
            letters = [letter for letter in letters if letter[2] != " " or letter[1] > letter[0]]
        x, y = ctypes.c_double(), ctypes.c_double()
        raw.FPDFText_GetCharOrigin(self._handle, first, x, y)
        baseline = (-y.value, x.value, y.value, -x.value)[turns]
        return Run((turns - self._page_turns) % 4, baseline, size, letters)

    def _angle_and_size(self, index: int) -> tuple[float, float]:
        """In quarter turns to the left, and in points."""
        matrix = raw.FS_MATRIX()
        raw.FPDFText_GetMatrix(self._handle, index, matrix)
        font_size = raw.FPDFText_GetFontSize(self._handle, index)
        angle = math.atan2(matrix.b * font_size, matrix.a * font_size) / (math.pi / 2)
        area = matrix.a * matrix.d - matrix.b * matrix.c
        size = abs(font_size * area) / (math.hypot(matrix.a, matrix.b) or 1)
        left, top, right, bottom = self._boxes[4 * index : 4 * index + 4]
        height = right - left if round(angle) % 2 else top - bottom
        # A Type 3 font may have a scale of its own, and then its size says nothing.
        return angle, height if height > 3 * size else size

    def _edges(self, start: int, end: int, turns: int) -> tuple[Any, Any]:
        """Where each letter starts and ends, along the direction of the writing."""
        sides = ((0, 2), (3, 1), (2, 0), (1, 3))[turns]
        starts, ends = (self._boxes[4 * start + side : 4 * end : 4] for side in sides)
        return (starts, ends) if turns < 2 else ([-x for x in starts], [-x for x in ends])
