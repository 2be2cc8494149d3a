"""Narrowing a ranking down."""

from dataclasses import dataclass, fields, replace
from typing import Any

from .prices import PriceList

# Like consumption bands, each class is "above the previous limit, up to and including its own".
FIXATION_LIMITS = {"none": 0, "12": 12, "24": 24, "36": 36}
LONGEST_FIXATION = "over"


def fixation_class(months: int) -> str:
    fitting = (code for code, limit in FIXATION_LIMITS.items() if months <= limit)
    return next(fitting, LONGEST_FIXATION)


@dataclass(frozen=True, slots=True)
class Filters:
    fixation: tuple[str, ...] = ()
    no_commitment: bool = False
    pricing: str = ""
    supplier: str = ""
    best: bool = False  # needs totals, so the ranking applies it

    @property
    def active(self) -> list[str]:
        return [field.name for field in fields(self) if getattr(self, field.name)]

    def without(self, name: str) -> "Filters":
        default: dict[str, Any] = {name: getattr(Filters(), name)}
        return replace(self, **default)

    def admit(self, price_list: PriceList) -> bool:
        return (
            (not self.fixation or fixation_class(price_list.fixation_months) in self.fixation)
            and (not self.no_commitment or price_list.contract_months is None)
            and (not self.pricing or price_list.pricing == self.pricing)
            and (not self.supplier or price_list.supplier == self.supplier)
        )
