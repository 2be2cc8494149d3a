import logging
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Self

from django.utils.translation import gettext_lazy as _

from ..arrivals import Arrival, Memory
from .answers import Answer, Document, fetch
from .client import Client
from .problem import Problem
from .visit import Visit

logger = logging.getLogger(__name__)


class Crawler:
    """One run. It asks for each address once, however many visits link it."""

    def __init__(self, recall: Callable[[str], Memory | None]) -> None:
        self._recall = recall
        self._client = Client()
        self._answers: dict[str, Answer | Problem] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._client.close()

    def visit(self, url: str, *, explore: bool) -> Iterator[Arrival]:
        """Each page comes after its documents. A visit that missed something has a Failure."""
        try:
            yield from Visit(url, explore, self._answer, self._recall).arrivals()
        except Problem as problem:
            yield problem.at(url)
        except Exception as error:
            yield _unexpected(url, error).at(url)

    def _answer(self, url: str, memory: Memory) -> Answer | Problem:
        if url in self._answers:
            return self._answers[url]
        answer: Answer | Problem
        try:
            answer = fetch(self._client, url, memory)
        except Problem as problem:
            answer = problem.with_traceback(None)  # whose frames hold the body
        except Exception as error:
            answer = _unexpected(url, error)
        self._answers[url] = answer
        if isinstance(answer, Document) and answer.files:
            self._answers[url] = replace(answer, files=None, size=0)
        return answer


def _unexpected(url: str, error: Exception) -> Problem:
    logger.error("Could not read %r", url, exc_info=error)
    return Problem(
        _("Reading this address failed unexpectedly ({kind})."), kind=type(error).__name__
    )
