"""A Comparison as the API's JSON."""

from decimal import Decimal

from tariffs.pricing import what_if
from tariffs.pricing.advice.flags import guarantee
from tariffs.pricing.advice.leaders import leaders
from tariffs.pricing.basis import Basis
from tariffs.pricing.bill import Bill
from tariffs.pricing.comparison import Comparison
from tariffs.pricing.consumption.estimates import range_of
from tariffs.pricing.crossings import Interval, stays_cheapest
from tariffs.pricing.pricer import totals_by_id
from tariffs.pricing.prices import Band, PriceList, band_for
from tariffs.pricing.ranking import RankedOffer
from tariffs.pricing.spot_risk import SpotRisk, past_year_bill, spot_risks
from tariffs.pricing.steps import TermAverage, step_prices, term_average
from tariffs.wording import formats

from . import consumption, notices
from .json_values import Json, money, number
from .switching_json import _advance_json, switching_json


def _total(bill: Bill | None) -> str | None:
    return money(bill.total) if bill else None


def _names(price_list: PriceList) -> Json:
    return {"id": price_list.id, "supplier": price_list.supplier, "product": price_list.product}


def _bill(bill: Bill) -> Json:
    # A bill is rounded to haléře already.
    return {
        "lines": {line: str(amount) for line, amount in bill.lines.items()},
        "net": str(bill.net),
        "vat": str(bill.vat),
        "discount": str(bill.discount),
        "total": str(bill.total),
        "monthly": str(bill.monthly),
        "parts": {part: str(amount) for part, amount in bill.parts.items()},
    }


def _bonus(price_list: PriceList) -> Json | None:
    if not price_list.bonus_czk:
        return None
    return {
        "czk": money(price_list.bonus_czk),
        "condition": formats.text(price_list.bonus_condition),
    }


def _unit_prices(prices: Band | TermAverage | None) -> Json:
    return {name: number(getattr(prices, name, None)) for name in ("czk_per_mwh", "czk_per_month")}


def _steps(basis: Basis, price_list: PriceList) -> Json:
    if not price_list.steps:
        return {"steps": [], "term_average": None}
    average = term_average(basis, price_list)
    return {
        "steps": [
            {"valid_from": step.first_day, "valid_to": step.last_day, **_unit_prices(step.band)}
            for step in step_prices(basis, price_list)
        ],
        "term_average": average and {"until": average.last_day, **_unit_prices(average)},
    }


def _interval(interval: Interval) -> Json:
    return {
        "from_mwh": number(interval.from_mwh),
        "to_mwh": number(interval.to_mwh),
        "ids": [winner.id for winner in interval.winners],
    }


def _basis(basis: Basis) -> Json:
    query, tariff, band, spot = basis.query, basis.tariff, basis.regulated_band(), basis.spot
    return {
        "query": {
            "area": query.area,
            "category": query.category,
            "date": query.day,
            "consumption_kwh": number(basis.kwh),
            "kwh_per_m3": number(basis.kwh_per_m3),
            "horizon": "12m" if query.year_ahead else None,
        },
        "regulated": {
            "valid_from": tariff.valid_from,
            "valid_to": tariff.valid_to,
            "band_from_mwh": number(band.from_mwh),
            "band_to_mwh": number(band.to_mwh),
        },
        "spot": spot
        and {"czk_per_mwh": money(spot.czk_per_mwh), "origin": spot.origin, "as_of": spot.as_of},
    }


class _Document:
    def __init__(self, comparison: Comparison, rows: list[RankedOffer]) -> None:
        self.comparison = comparison
        basis = comparison.basis
        shown = [row.price_list for row in rows]
        ranked: dict[str, Decimal | None] = {row.price_list.id: row.bill.total for row in rows}
        self.on_the_date, self.ahead = (
            ranked if pricer is comparison.pricer else totals_by_id(pricer, shown)
            for pricer in (comparison.on_the_date, comparison.year_ahead)
        )
        self.less = what_if.scenario(basis, shown, what_if.LESS_GAS)
        self.more = what_if.scenario(basis, shown, what_if.MORE_GAS)
        self.risks = {risk.price_list.id: risk for risk in spot_risks(comparison, shown)}

    def row(self, row: RankedOffer, first: RankedOffer) -> Json:
        comparison, (rank, item, bill) = self.comparison, row
        return {
            "rank": rank,
            **_names(item),
            **_bill(bill),
            "difference": money(row.above(first)),
            "rank_together": comparison.offers.rank_of(bill)
            + comparison.reference.rank_of(bill)
            - 1,
            "pricing": item.pricing,
            "fixation_months": item.fixation_months,
            "contract_months": item.contract_months,
            "fixed_until": item.fixed_until,
            "contract_until": item.contract_until,
            "bonus": _bonus(item),
            **_steps(comparison.basis, item),
            "open_to": item.open_to,
            "guarantee": guarantee(item),
            "flags": comparison.judge.flags(item),
            "caveats": list(item.caveats),
            "note": formats.text(item.note_at(comparison.basis.mwh)) or None,
            "valid_from": item.valid_from,
            "valid_to": item.valid_to,
            "checked_on": item.checked_on,
            "verified_on": item.verified_on,
            "source_url": item.source_url or None,
            "total_on_date": money(self.on_the_date[item.id]),
            "total_next_12_months": money(self.ahead[item.id]),
            "price_changes_on": comparison.year_ahead.price_changes(item),
            "total_less_gas": money(self.less.totals[item.id]),
            "total_more_gas": money(self.more.totals[item.id]),
            "saving": money(comparison.saving(item, bill)),
            "payback_months": comparison.payback_months(item, bill),
            "spot_risk": self.spot_risk(self.risks[item.id]) if item.id in self.risks else None,
        }

    def spot_risk(self, risk: SpotRisk) -> Json:
        past, bill = past_year_bill(self.comparison, risk.price_list)
        return {
            "total_at_half": money(risk.at_half),
            "total_at_double": money(risk.at_double),
            "ties_with": risk.rival and risk.rival.price_list.id,
            "ties_at_czk_per_mwh": money(risk.tie_czk_per_mwh),
            "past_year_czk_per_mwh": money(past.czk_per_mwh),
            "past_year_total": _total(bill),
        }


def _current(comparison: Comparison) -> Json | None:
    current = comparison.current
    if current is None:
        return None
    band = band_for(current.price_list.bands, comparison.basis.mwh)
    return {
        "id": current.price_list.id or None,
        "rank": current.rank,
        "total": _total(current.bill),
        "reason": current.unpriced_reason,
        **_unit_prices(band),
        "stay": comparison.should_stay,
    }


def _what_if(comparison: Comparison) -> Json:
    basis, first = comparison.basis, comparison.cheapest
    intervals = leaders(comparison, sound_only=False)
    span = first and stays_cheapest(intervals, first.price_list, basis.mwh)
    edge = first and what_if.near_edge(basis, first.price_list)
    best = comparison.advice.best
    sound = leaders(comparison, sound_only=True) if best else []
    best_span = best and stays_cheapest(sound, best.price_list, basis.mwh)
    return {
        "recommended_intervals": [_interval(interval) for interval in sound],
        "stays_recommended": _interval(best_span) if best_span else None,
        "cheapest_intervals": [_interval(interval) for interval in intervals],
        "stays_cheapest": _interval(span) if span else None,
        "near_band_edge": {"mwh": number(edge.mwh), "jump": money(edge.jump)} if edge else None,
    }


def _consumption_source(comparison: Comparison) -> Json | None:
    if comparison.query.source is None:
        return None
    found = range_of(comparison)
    return {
        "kind": type(comparison.query.source).__name__.lower(),
        "message": consumption.explained(comparison),
        "low_kwh": found and number(found.low_kwh),
        "high_kwh": found and number(found.high_kwh),
        "recommendation_holds": found and found.recommendation_holds,
    }


def comparison_json(comparison: Comparison, limit: int | None = None) -> Json:
    """`limit` cuts each of the three groups short, and changes no figure."""
    offers, reference = comparison.offers[:limit], comparison.reference[:limit]
    document, advice = _Document(comparison, offers + reference), comparison.advice
    return {
        **_basis(comparison.basis),
        "consumption_source": _consumption_source(comparison),
        "warnings": [warning._asdict() for warning in notices.warnings(comparison)],
        "recommended": {
            kind: row and row.price_list.id for kind, row in advice.recommended.items()
        },
        "passed_over": {"offers": advice.passed_over, "why": advice.objections},
        "median_total": money(comparison.median_total),
        "current_supplier": comparison.judge.current_supplier or None,
        "offers": [document.row(row, offers[0]) for row in offers],
        "reference": [
            document.row(row, reference[0]) | {"reasons": comparison.reasons(row.price_list)}
            for row in reference
        ],
        "unpriced": [
            _names(item) | {"reason": reason} for item, reason in comparison.unpriced[:limit]
        ],
        "counts": {
            name: len(getattr(comparison, name)) for name in ("offers", "reference", "unpriced")
        },
        "hidden": {
            "offers": comparison.hidden_offers,
            "reference": comparison.hidden_reference,
            "relax": comparison.relaxations,
        },
        "current": _current(comparison),
        "switching": switching_json(comparison),
        "advance_check": _advance_json(comparison),
        "what_if": _what_if(comparison),
    }
