"""The PDFs and texts in an archive, a folder or a single file."""

import io
import unicodedata
import zipfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import cast

from django.utils.functional import Promise
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from tariffs.documents import pdf

from .arrivals import Failure, File

MOST_ARCHIVE_BYTES = 100 * pdf.MEGABYTE
MOST_UNPACKED_BYTES = 200 * pdf.MEGABYTE
MOST_MEMBERS = 2000
MOST_NESTING = 2  # an archive in an archive
HEAD_BYTES = 1024  # enough to tell a file's kind
SUFFIXES = (".pdf", ".txt", ".zip")

_UTF8_NAME = 0x800
_ENCRYPTED = 0x1
_DIRECTORY_ENTRY = b"PK\x01\x02"
# Of the other methods, `zipfile` unpacks more than it is asked for.
_BOUNDED_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
_CZECH_LETTERS = frozenset("áčďéěíňóřšťúůýž")
_DAMAGED = _("The archive is damaged.")
_TOO_MANY = _("The archive holds more than {most} files.")


def is_zip(content: bytes) -> bool:
    return content.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def most_bytes(head: bytes) -> int:
    return MOST_ARCHIVE_BYTES if is_zip(head) else pdf.MOST_BYTES


def clean(text: str) -> str:
    """Composed, on one line, and without the characters that a database or a reader trips on."""
    shown = "".join(letter for letter in " ".join(text.split()) if letter.isprintable())
    return unicodedata.normalize("NFC", shown)


def worded(message: str | Promise, **values: object) -> str:
    """Translated only when it is shown."""
    return cast(str, format_lazy(message, **values))


def too_large(address: str, most: int) -> Failure:
    return _unreadable(address, _("The file is larger than {most} MB."), most=most // pdf.MEGABYTE)


def unpack(address: str, name: str, content: bytes) -> Iterator[File | Failure]:
    """A ZIP gives its PDFs and texts, one at a time. Anything else gives itself."""
    allowance = _Allowance(MOST_MEMBERS, MOST_UNPACKED_BYTES)
    try:
        yield from _unpacked(File(address, clean(name), content), allowance, depth=0)
    except _Exhausted as error:
        yield _unreadable(address, error.message, most=error.most)


def files_at(path: Path) -> Iterator[File | Failure]:
    address = "".join(letter for letter in str(path) if letter.isprintable())
    try:
        if path.is_dir():
            yield from _in_folder(path)
        elif path.is_file():
            with path.open("rb") as file:
                head = file.read(HEAD_BYTES)
                content = head + file.read(most_bytes(head))
            yield from unpack(address, path.name, content)
        else:
            yield Failure(address, worded(_("There is no such file or folder.")))
    except OSError as error:
        message = _("The file or folder can't be opened: {cause}.")
        yield Failure(address, worded(message, cause=error.strerror))


def _in_folder(folder: Path) -> Iterator[File | Failure]:
    for path in sorted(folder.iterdir()):
        # A link to a folder could lead in a circle.
        if not _is_hidden(path.name) and not (path.is_symlink() and path.is_dir()):
            yield from _in_entry(path)


def _in_entry(path: Path) -> Iterator[File | Failure]:
    try:
        is_wanted = path.is_dir() or path.suffix.lower() in SUFFIXES or _starts_as_pdf(path)
    except OSError:
        is_wanted = True  # so that it is named
    if is_wanted:
        yield from files_at(path)


def _starts_as_pdf(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return pdf.is_pdf(file.read(HEAD_BYTES))


def _is_hidden(name: str) -> bool:
    return name == "__MACOSX" or (name.startswith(".") and name not in (".", ".."))


def _unreadable(address: str, message: str | Promise, **values: object) -> Failure:
    return Failure(address, worded(message, **values), is_unreadable=True)


@dataclass
class _Exhausted(Exception):
    message: Promise
    most: int


@dataclass(slots=True)
class _Allowance:
    """What is left for an archive and all the archives in it."""

    members: int
    size: int

    def spend(self, members: int = 0, size: int = 0) -> None:
        self.members -= members
        self.size -= size
        if self.members < 0:
            raise _Exhausted(_TOO_MANY, MOST_MEMBERS)
        if self.size < 0:
            message = _("The archive unpacks to more than {most} MB.")
            raise _Exhausted(message, MOST_UNPACKED_BYTES // pdf.MEGABYTE)


def _unpacked(file: File, allowance: _Allowance, depth: int) -> Iterator[File | Failure]:
    if len(file.content) > most_bytes(file.content):
        yield too_large(file.address, most_bytes(file.content))
    elif not is_zip(file.content):
        yield file
    elif depth >= MOST_NESTING:
        yield _unreadable(file.address, _("The archives are nested too deeply."))
    else:
        for member in _members(file, allowance):
            if isinstance(member, File):
                yield from _unpacked(member, allowance, depth + 1)
            else:
                yield member


def _members(file: File, allowance: _Allowance) -> Iterator[File | Failure]:
    # Opening loads the whole directory, so an enormous one is refused before that.
    if file.content.count(_DIRECTORY_ENTRY) > 20 * MOST_MEMBERS:
        raise _Exhausted(_TOO_MANY, MOST_MEMBERS)
    try:
        archive = zipfile.ZipFile(io.BytesIO(file.content))
    except Exception:  # damage shows as errors of many kinds
        yield _unreadable(file.address, _DAMAGED)
        return
    seen: Counter[str] = Counter()
    for entry in archive.infolist():
        name = _name_of(entry)
        if name.endswith("/") or any(map(_is_hidden, name.split("/"))):
            continue
        allowance.spend(members=1)
        seen[name] += 1
        address = f"{file.address}#{name}" + (f" ({seen[name]})" if seen[name] > 1 else "")
        if member := _member(archive, entry, address, PurePosixPath(name).name, allowance):
            yield member


def _member(
    archive: zipfile.ZipFile, entry: zipfile.ZipInfo, address: str, name: str, allowance: _Allowance
) -> File | Failure | None:
    is_named = name.lower().endswith(SUFFIXES)
    if entry.flag_bits & _ENCRYPTED or entry.compress_type not in _BOUNDED_METHODS:
        message = _("The file is packed with a password, or by a method that we can't unpack.")
        return _unreadable(address, message) if is_named else None
    try:
        with archive.open(entry) as packed:
            head = packed.read(HEAD_BYTES)
            if not is_named and not pdf.is_pdf(head):
                return None
            if entry.file_size > most_bytes(head):
                return too_large(address, most_bytes(head))
            allowance.spend(size=entry.file_size)
            return File(address, name, head + packed.read(entry.file_size))
    except _Exhausted:
        raise
    except Exception:  # as above
        return _unreadable(address, _DAMAGED) if is_named else None


def _name_of(entry: zipfile.ZipInfo) -> str:
    name = entry.orig_filename
    if not entry.flag_bits & _UTF8_NAME:
        name = _legacy_name(name.encode("cp437"))
    return clean(name).replace("\\", "/")


def _legacy_name(raw: bytes) -> str:
    """macOS writes UTF-8 without saying so, and Czech Windows one of two code pages."""
    try:
        return raw.decode()
    except UnicodeDecodeError:
        readings = [raw.decode(encoding, "replace") for encoding in ("cp852", "cp1250")]
        return max(readings, key=lambda name: sum(c in _CZECH_LETTERS for c in name.lower()))
