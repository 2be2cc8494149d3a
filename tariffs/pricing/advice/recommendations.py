"""The offers that a visitor could safely sign."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

from ..prices import PriceList
from ..ranking import RankedOffer, Ranking
from .flags import Judge


def _suits_one_year(price_list: PriceList) -> bool:
    return price_list.fixation_months >= 12 >= (price_list.contract_months or 0)


KINDS: dict[str, Callable[[PriceList], bool]] = {
    "best": lambda price_list: True,
    "one_year": _suits_one_year,
    "no_commitment": lambda price_list: price_list.contract_months is None,
}


@dataclass(frozen=True, slots=True)
class Advice:
    recommended: dict[str, RankedOffer | None]  # by kind
    lead: RankedOffer | None  # the best or, when nothing is sound, the cheapest
    passed_over: int  # offers cheaper than the lead
    objections: Counter[str]  # to those offers; one may have several

    @property
    def best(self) -> RankedOffer | None:
        return self.recommended["best"]

    @property
    def rows(self) -> list[RankedOffer]:
        """The lead and its alternatives, each once."""
        return list(dict.fromkeys(filter(None, [self.lead, *self.recommended.values()])))

    def kinds_of(self, price_list: PriceList) -> list[str]:
        chosen = self.recommended.items()
        return [kind for kind, row in chosen if row and row.price_list.id == price_list.id]


def advise(offers: Ranking, judge: Judge) -> Advice:
    price_lists = offers.price_lists

    def cheapest_sound(suits: Callable[[PriceList], bool]) -> RankedOffer | None:
        places = (n for n, item in enumerate(price_lists) if suits(item) and judge.is_sound(item))
        place = next(places, None)
        return None if place is None else offers[place]

    recommended = {kind: cheapest_sound(suits) for kind, suits in KINDS.items()}
    lead = recommended["best"] or (offers[0] if offers else None)
    cheaper = price_lists[: lead.rank - 1] if lead else []
    objections = Counter(code for item in cheaper for code in judge.objections(item))
    return Advice(recommended, lead, len(cheaper), objections)
