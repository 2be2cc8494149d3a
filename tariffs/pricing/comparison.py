"""The answer to a query: the three groups of price lists."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property

from .advice.doubts import CurrentDoubt, doubt_current, doubts_spot
from .advice.flags import Judge, stale_since
from .advice.market import median_total
from .advice.recommendations import Advice, advise
from .availability import Availability, Reasons, select
from .basis import Basis, basis_for
from .bill import Bill, Calculator
from .catalogue import Catalogue
from .consumption._slips import doubts_consumption
from .current import Current, current_for
from .filters import Filters
from .pricer import Pricer, pricer_for
from .prices import PriceList
from .query import Query
from .ranking import RankedOffer, Ranking, Unpriced, price_all
from .spot import PastYear, past_year
from .year_ahead import YearAhead


@dataclass(frozen=True, eq=False)
class Comparison:
    basis: Basis
    pricer: Pricer
    offers: Ranking
    reference: Ranking
    unpriced: list[Unpriced]
    available: list[PriceList]  # before the filters, priced or not
    hidden_offers: int
    hidden_reference: int
    relaxations: dict[str, int]  # with no offer left: the offers that dropping a filter brings back
    current: Current | None
    unfiltered_offers: Ranking | None = None

    @property
    def query(self) -> Query:
        return self.basis.query

    @property
    def cheapest(self) -> RankedOffer | None:
        return self.offers[0] if self.offers else None

    @property
    def ranked_lists(self) -> list[PriceList]:
        return self.offers.price_lists + self.reference.price_lists

    @cached_property
    def contenders(self) -> list[PriceList]:
        """The lists that could be the cheapest at some consumption."""
        return list(filter(self.query.filters.admit, self.available))

    @cached_property
    def year_ahead(self) -> YearAhead:
        return self.pricer if isinstance(self.pricer, YearAhead) else YearAhead(self.basis)

    @property
    def on_the_date(self) -> Calculator:
        return self.pricer.on_the_date if isinstance(self.pricer, YearAhead) else self.pricer

    @cached_property
    def past_year(self) -> PastYear:
        return past_year(self.basis.catalogue, self.query.day, self.basis.m3)

    @cached_property
    def _availability(self) -> Availability:
        return Availability(self.query)

    def reasons(self, price_list: PriceList) -> Reasons:
        return self._availability.reasons(price_list)

    @property
    def market(self) -> Ranking:
        """All offers, whatever the filters hide."""
        return self.unfiltered_offers or self.offers

    @cached_property
    def candidates(self) -> Ranking:
        """The offers to recommend from. `best` only shortens the table, and may hide sound ones."""
        filters = self.query.filters
        return self.market.narrowed(filters.without("best")) if filters.best else self.offers

    @cached_property
    def median_total(self) -> Decimal | None:
        return median_total(self.market.totals)

    @cached_property
    def stale_since(self) -> date | None:
        return stale_since(self.candidates.unranked, self.query.day)

    @cached_property
    def judge(self) -> Judge:
        picked = self.current.price_list.supplier if self.current else ""
        supplier = picked or self.query.current_supplier
        return Judge(self.year_ahead, supplier, self.stale_since is not None)

    @cached_property
    def advice(self) -> Advice:
        return advise(self.candidates, self.judge)

    @cached_property
    def current_doubt(self) -> CurrentDoubt | None:
        return doubt_current(self.basis, self.available, self.median_total)

    @cached_property
    def promises_savings(self) -> bool:
        """The current prices are known, and no typed figure is in doubt."""
        known = bool(self.current and self.current.bill)
        basis = self.basis
        return known and not (self.current_doubt or doubts_spot(basis) or doubts_consumption(basis))

    def saving(self, price_list: PriceList, bill: Bill) -> Decimal | None:
        """Kč a year against the current prices; None where nothing can be promised."""
        if not self.current or not self.promises_savings or self.judge.is_not_for_you(price_list):
            return None
        return self.current.saving(bill)

    def payback_months(self, price_list: PriceList, bill: Bill) -> int | None:
        saves = self.current and self.saving(price_list, bill)
        return self.current.payback_months(bill) if self.current and saves else None

    @property
    def should_stay(self) -> bool:
        lead, staying = self.advice.lead, self.current and self.current.bill
        return bool(self.promises_savings and lead and staying and staying.total <= lead.bill.total)


def compare(catalogue: Catalogue, query: Query) -> Comparison:
    """Raises CannotPrice when no figure at all can be given."""
    pricer = pricer_for(basis_for(catalogue, query))
    selection = select(catalogue, query)
    all_offers, unpriced_offers = price_all(pricer, selection.available)
    all_reference, unpriced_reference = price_all(pricer, selection.reference)
    offers = all_offers.narrowed(query.filters)
    reference = all_reference.narrowed(query.filters)
    unpriced = unpriced_offers + unpriced_reference
    return Comparison(
        basis=pricer.basis,
        pricer=pricer,
        offers=offers,
        reference=reference,
        unpriced=[entry for entry in unpriced if query.filters.admit(entry.price_list)],
        available=selection.available,
        hidden_offers=len(all_offers) - len(offers),
        hidden_reference=len(all_reference) - len(reference),
        relaxations={} if offers else _relaxations(all_offers, query.filters),
        current=current_for(pricer, offers),
        unfiltered_offers=all_offers,
    )


def _relaxations(offers: Ranking, filters: Filters) -> dict[str, int]:
    counts = {name: len(offers.narrowed(filters.without(name))) for name in filters.active}
    return {name: count for name, count in counts.items() if count}
