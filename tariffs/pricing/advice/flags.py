"""What an offer guarantees, and what speaks against it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from statistics import median_low

from ..basis import Basis
from ..prices import HOUSEHOLD, PriceList
from ..year_ahead import YearAhead

STALE_AFTER = timedelta(days=60)
GUARANTEES = ("fixed", "changeable", "spot")
FLAGS = ("commitment_beyond_fixation", "price_rises", "stale", "interval_meter", "not_for_you")


def guarantee(price_list: PriceList) -> str:
    if price_list.is_spot:
        return "spot"
    return "fixed" if price_list.fixation_months else "changeable"


def stale_since(offers: Sequence[PriceList], day: date) -> date | None:
    """The middle offer's last check, if half of them or more are stale."""
    middle = median_low(item.checked_on for item in offers) if offers else day
    return middle if day - middle > STALE_AFTER else None


@dataclass(frozen=True, slots=True)
class Judge:
    """Judges lists for one visitor, at one consumption."""

    ahead: YearAhead
    current_supplier: str = ""
    market_is_stale: bool = False

    def flags(self, price_list: PriceList) -> tuple[str, ...]:
        query = self.ahead.basis.query
        raised = (
            price_list.binds_beyond_fixation(query.day),
            self.ahead.price_rises(price_list),
            query.day - price_list.checked_on > STALE_AFTER,
            price_list.is_spot and query.category == HOUSEHOLD,
            self.is_not_for_you(price_list),
        )
        return tuple(flag for flag, holds in zip(FLAGS, raised, strict=True) if holds)

    def is_not_for_you(self, price_list: PriceList) -> bool:
        if not self.current_supplier:
            return False
        is_theirs = price_list.supplier.casefold() == self.current_supplier.casefold()
        return price_list.open_to == ("new" if is_theirs else "existing")

    def objections(self, price_list: PriceList) -> tuple[str, ...]:
        """Why it can't be recommended: its caveats, its flags, and `spot`."""
        flags = [f for f in self.flags(price_list) if f != "stale" or not self.market_is_stale]
        return (*price_list.caveats, *flags, *(["spot"] if price_list.is_spot else []))

    def is_sound(self, price_list: PriceList) -> bool:
        return not self.objections(price_list)

    def at(self, basis: Basis) -> "Judge":
        """At another consumption, where a later list may rise or fall."""
        return replace(self, ahead=YearAhead(basis))
