"""What one run of taking the shipped prices knows and reports."""

import json
from dataclasses import dataclass, field
from functools import cached_property

from tariffs.catalogue.renames import Renames


class BadFixture(Exception):
    pass


@dataclass
class Outcome:
    added: list[str] = field(default_factory=list)
    updated: list[str] = field(default_factory=list)
    kept: list[str] = field(default_factory=list)  # staff's version stays
    withdrawn: list[str] = field(default_factory=list)


@dataclass
class Delivery:
    # By record key. A row that still has its delivered fingerprint is one that staff never changed.
    delivered: dict[str, str]
    renames: Renames
    outcome: Outcome = field(default_factory=Outcome)

    @cached_property
    def first_names(self) -> dict[tuple[str, str], tuple[str, str]]:
        """The names that products were delivered under, by their `product_key` today."""
        keys = (json.loads(key) for key in self.delivered if key.startswith('["tariffs.product"'))
        first = [(supplier, product) for _model, [supplier], product in keys]
        now = (self.renames.names(*names) for names in first)
        return {(s.casefold(), p.casefold()): was for (s, p), was in zip(now, first, strict=True)}
