"""The bytes that a typed password may have become when a PDF was locked."""

from contextlib import suppress
from unicodedata import normalize

_ENCODINGS = ("utf-8", "cp1250", "cp1252", "iso-8859-2", "mac-roman")
# Where PDFDocEncoding, which the standard asks for, differs from Latin-1.
_PDF_DOC = {
    ord(letter): code for code, letter in enumerate("•†‡…—–ƒ⁄‹›−‰„“”‘’‚™ﬁﬂŁŒŠŸŽıłœšž\x9f€", 0x80)
}


def spellings(password: str) -> list[bytes]:
    composed = normalize("NFC", password)
    found = []
    for text in (password, composed, normalize("NFD", password), normalize("NFKC", password)):
        for encoding in _ENCODINGS:
            with suppress(UnicodeEncodeError):
                found.append(text.encode(encoding))
    # Neither PDFDocEncoding nor Latin-1 has a ř: producers drop it, replace it or cut its code.
    for text in (composed.translate(_PDF_DOC), composed):
        found += [text.encode("latin-1", errors) for errors in ("ignore", "replace")]
        found.append(bytes(ord(letter) % 256 for letter in text))
    # A PDF that is locked only against editing opens with none.
    return [spelling for spelling in dict.fromkeys([*found, b""]) if b"\0" not in spelling]
