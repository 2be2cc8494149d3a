from django.utils.functional import Promise

from ..arrivals import Failure
from ..files import worded


class Problem(Exception):
    """Why an address gave nothing. Not an OSError, which urllib3 would wrap in its own."""

    def __init__(self, message: Promise, **values: object) -> None:
        super().__init__()
        self.message = worded(message, **values)

    def at(self, address: str) -> Failure:
        return Failure(address, self.message)


class Missing(Problem):
    """The site says that there is nothing at the address."""


class Forbidden(Problem):
    """The guard or robots.txt keeps us from asking."""
