"""What is at an address, decided by its bytes."""

import re
from dataclasses import dataclass, field
from email.message import Message
from http import HTTPStatus
from pathlib import PurePosixPath
from urllib.parse import unquote, urlsplit

from django.utils.translation import gettext_lazy as _

from tariffs.documents.pdf import MEGABYTE, is_pdf

from .. import files
from ..arrivals import Failure, File, Memory
from . import limits
from .client import Client, validators
from .links import Link
from .pages import Contents, read_page
from .problem import Problem
from .transport import Response

_MARKUP = re.compile(rb"<(!doctype html|html|head|body|title|meta|div|table|h1|p|a)[\s>]", re.I)


@dataclass(frozen=True, slots=True)
class WebPage:
    contents: Contents
    memory: Memory
    size: int = 0


@dataclass(frozen=True, slots=True)
class Document:
    files: list[File] | None
    memory: Memory
    failures: list[Failure] = field(default_factory=list)
    size: int = 0


@dataclass(frozen=True, slots=True)
class Other:
    """Such as a picture."""

    size: int = 0


Answer = WebPage | Document | Other


def fetch(client: Client, url: str, memory: Memory) -> Answer:
    response = client.get(url, memory, _most_bytes)
    if response.status == HTTPStatus.NOT_MODIFIED:
        return _remembered(memory)
    body, content_type = response.body, response.headers.get("Content-Type", "").lower()
    if _is_pdf_or_zip(body):
        return _document(url, response)
    if _MARKUP.search(body[:4096]) or ("html" in content_type and not _is_binary(body)):
        return _page(response, content_type)
    if content_type.startswith("text/plain") or Link(response.url).names_a_document:
        return _document(url, response)
    return Other(len(body))


def page_memory(page: WebPage) -> Memory:
    return page.memory | {
        "title": page.contents.title,
        "links": [list(link) for link in page.contents.links],
        "holds_a_price_list": page.contents.holds_a_price_list,
    }


def was_a_document(memory: Memory) -> bool:
    return "final_url" in memory and "links" not in memory


def _remembered(memory: Memory) -> Answer:
    if was_a_document(memory):
        return Document(None, memory)
    links = [Link(*link) for link in memory["links"]]
    return WebPage(Contents(memory["title"], links, memory["holds_a_price_list"]), memory)


def _is_pdf_or_zip(head: bytes) -> bool:
    return files.is_zip(head) or is_pdf(head)


def _is_binary(head: bytes) -> bool:
    return b"\0" in head[: files.HEAD_BYTES]


def _most_bytes(head: bytes) -> int:
    return files.most_bytes(head) if _is_pdf_or_zip(head) else limits.PAGE_BYTES


def _page(response: Response, content_type: str) -> WebPage:
    if response.is_cut:
        raise Problem(_("The page is larger than {most} MB."), most=limits.PAGE_BYTES // MEGABYTE)
    contents = read_page(response.url, response.body, content_type)
    return WebPage(contents, validators(response), len(response.body))


def _document(url: str, response: Response) -> Document:
    if not response.body:
        raise Problem(_("The site sent an empty file."))
    if response.is_cut:
        too_large = files.too_large(url, _most_bytes(response.body))
        return Document([], {}, [too_large], len(response.body))
    unpacked = list(files.unpack(url, _file_name(response), response.body))
    failures = [item for item in unpacked if isinstance(item, Failure)]
    # A 304 would hide what was wrong with the archive, so it is asked for in full again.
    memory = {"final_url": response.url} if failures else validators(response)
    found = [item for item in unpacked if isinstance(item, File)]
    return Document(found, memory, failures, len(response.body))


def _file_name(response: Response) -> str:
    header = Message()
    disposition = response.headers.get("Content-Disposition", "")
    header["Content-Disposition"] = disposition.encode("latin-1").decode("utf-8", "replace")
    name = header.get_filename() or unquote(urlsplit(response.url).path)
    return PurePosixPath(name.replace("\\", "/")).name[-limits.TEXT_LETTERS :]
