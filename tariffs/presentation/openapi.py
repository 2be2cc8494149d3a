"""The OpenAPI description of the API. The tests hold real responses against it."""

from typing import Any

from tariffs.models.offers import Caveat, OpenTo
from tariffs.pricing.advice.flags import FLAGS, GUARANTEES
from tariffs.pricing.advice.recommendations import KINDS
from tariffs.pricing.bill import LINES
from tariffs.pricing.prices import CATEGORIES
from tariffs.reading.fields import CodeField, CodesField, FlagField
from tariffs.request.form import FILTER_FIELDS, QueryForm
from tariffs.wording.labels import CONTRACTS, PARTS, PRICINGS, UNPRICED

Schema = dict[str, Any]

TEXT = {"type": "string"}
_FLAG = {"type": "boolean"}
COUNT = {"type": "integer", "minimum": 0}
DAY = {"type": "string", "format": "date"}
MONEY = {"type": "string", "pattern": r"^-?\d+\.\d{2}$", "description": "Kč"}
NUMBER = {"type": "string", "pattern": r"^\d+(\.\d+)?$"}

PARAMETERS = {
    "area": "gasnet, gasd or ppd. Required unless `postcode` or `eic` gives it.",
    "postcode": "Instead of `area`. Refused when two areas are possible.",
    "eic": "The connection's EIC code, instead of `area`.",
    "consumption": "A year's consumption, 0 to 10 000 MWh. A unit in the text wins over `unit`.",
    "unit": "The unit of `consumption`.",
    "period_from": "The first day that `consumption` or the readings cover, if not a year.",
    "period_to": "The last such day.",
    "no_heating": "Scale the period by days, not by the load profile.",
    "meter_start": "The first meter reading in m³, instead of `consumption`.",
    "meter_end": "The second one.",
    "cooking": "For an estimate instead of `consumption`: gas is used for cooking.",
    "hot_water": "Gas heats water.",
    "people": "People in the home; goes with `cooking` or `hot_water`.",
    "heating": "What gas heats.",
    "floor_area": "The heated m²; goes with `heating`.",
    "insulation": "Goes with `heating`.",
    "advance": "The monthly advance in Kč with VAT, for an estimate instead of `consumption`.",
    "contract": "The present contract, for `switching`.",
    "contract_end": "A fixed contract's last day.",
    "rise_on": "The first day of a price rise that the present supplier has announced.",
    "sole_trader": "The business is a sole trader, who has some of a household's rights.",
    "category": "The customer's category.",
    "date": "2026-12-20 or 20. 12. 2026. Today in Prague by default.",
    "ztp": "The household has a ZTP/P card.",
    "tax_exempt": "The business is exempt from gas tax.",
    "existing": "Include offers for existing customers only.",
    "kwh_per_m3": "9 to 13. The regulated tariff's by default.",
    "spot": "The spot price to assume, without VAT. Kč/MWh unless the text has a unit.",
    "together": "Affects pages only; rows always carry `rank_together`.",
    "horizon": "Rank by the next twelve months; bills are then for those months.",
    "fixation": "Months of fixation: none, 1–12, 13–24, 25–36 or over 36. May repeat.",
    "no_commitment": "Only open-ended contracts.",
    "pricing": "Only stated or only spot prices.",
    "supplier": "Only this supplier, by name.",
    "best": "Only each supplier's cheapest offer.",
    "current": "The `id` of the visitor's current price list.",
    "current_price": "The current supplier's price, instead of `current`. Kč/MWh by default.",
    "current_monthly": "The current supplier's Kč/month; goes with `current_price`.",
    "current_vat": "The two current prices include VAT.",
    "penalty": "The current contract's exit penalty in Kč.",
    "current_supplier": "The current supplier's name, when `current` doesn't give it.",
    "confirm": "The typed prices are right, however far from the market.",
    "curve": "Affects pages only: the `id` of a list to draw. May repeat.",
    "chart_view": "Affects pages only: draw Kč per kWh.",
    "chart_range": "Affects pages only: draw the whole range of consumption.",
    "pick": "Affects pages only: the `id` of a list to show side by side. Up to four.",
}


def _record(**properties: Any) -> Schema:
    return {
        "type": "object",
        "properties": properties,
        "required": list(properties),
        "additionalProperties": False,
    }


def _list(items: Any) -> Schema:
    return {"type": "array", "items": items}


def _codes(*codes: str) -> Schema:
    return {"type": "string", "enum": list(codes)}


def _maybe(schema: Any) -> Schema:
    return {"anyOf": [schema, {"type": "null"}]}


def _ref(name: str) -> Schema:
    return {"$ref": f"#/components/schemas/{name}"}


_UNIT_PRICES = dict.fromkeys(("czk_per_mwh", "czk_per_month"), _maybe(NUMBER))


def _row(**more: Any) -> Schema:
    amounts = ("net", "vat", "discount", "total", "monthly", "difference")
    others = ("total_on_date", "total_next_12_months", "total_less_gas", "total_more_gas", "saving")
    risk = _record(
        total_at_half=MONEY,
        total_at_double=MONEY,
        ties_with=_maybe(TEXT),
        ties_at_czk_per_mwh=_maybe(MONEY),
        past_year_czk_per_mwh=_maybe(MONEY),
        past_year_total=_maybe(MONEY),
    )
    return _record(
        **dict.fromkeys(("rank", "rank_together", "fixation_months"), COUNT),
        **dict.fromkeys(("id", "supplier", "product"), TEXT),
        lines=_record(**dict.fromkeys(LINES, MONEY)),
        parts=_record(**dict.fromkeys(PARTS, MONEY)),
        **dict.fromkeys(amounts, MONEY),
        **dict.fromkeys(others, _maybe(MONEY)),
        pricing=_codes(*PRICINGS),
        guarantee=_codes(*GUARANTEES),
        flags=_list(_codes(*FLAGS)),
        contract_months=_maybe(COUNT),
        fixed_until=_maybe(DAY),
        contract_until=_maybe(DAY),
        bonus=_maybe(_record(czk=MONEY, condition=TEXT)),
        steps=_list(_record(valid_from=DAY, valid_to=_maybe(DAY), **_UNIT_PRICES)),
        term_average=_maybe(_record(until=DAY, **_UNIT_PRICES)),
        open_to=_codes(*OpenTo.values),
        caveats=_list(_codes(*Caveat.values)),
        note=_maybe(TEXT),
        valid_from=DAY,
        valid_to=_maybe(DAY),
        checked_on=DAY,
        source_url=_maybe(TEXT),
        price_changes_on=_list(DAY),
        payback_months=_maybe(COUNT),
        spot_risk=_maybe(risk),
        **more,
    )


def _switching() -> Schema:
    code = _codes(*CONTRACTS, "rise", "lapsed")
    ways = _list(_record(way=code, section=TEXT, notice_by=DAY, start=DAY))
    savings = ("saving_first_year", "saving_before_end", "saving_year_after_end")
    offer = _record(
        id=TEXT, start=_maybe(DAY), **dict.fromkeys(savings, _maybe(MONEY)), leave_now=_maybe(_FLAG)
    )
    return _record(
        contract=_maybe(_codes(*CONTRACTS)),
        **dict.fromkeys(("contract_end", "rise_on", "notice_by", "earliest_start"), _maybe(DAY)),
        way=_maybe(code),
        ways=ways,
        passed=ways,
        **dict.fromkeys(("call_at_once", "penalty_above_cap"), _FLAG),
        **dict.fromkeys(("penalty_cap", "total_year_after_end"), _maybe(MONEY)),
        offer=_maybe(offer),
    )


def _comparison() -> Schema:
    interval = _record(from_mwh=NUMBER, to_mwh=NUMBER, ids=_list(TEXT))
    warning = _codes(
        *("regulated_outdated", "regulated_carried_on", "offers_stale"),
        *("implausible_consumption", "implausible_current", "implausible_spot"),
        *("conversion_approximate", "capacity_unknown", "short_period"),
    )
    origin = _codes("visitor", "index", "assumption")
    relax = {"type": "object", "propertyNames": _codes(*FILTER_FIELDS)}
    return _record(
        query=_record(
            area=TEXT,
            category=_codes(*CATEGORIES),
            date=DAY,
            consumption_kwh=NUMBER,
            kwh_per_m3=NUMBER,
            horizon=_maybe(_codes("12m")),
        ),
        consumption_source=_maybe(
            _record(
                kind=_codes("measured", "home", "advance"),
                message=TEXT,
                low_kwh=_maybe(NUMBER),
                high_kwh=_maybe(NUMBER),
                recommendation_holds=_maybe(_FLAG),
            )
        ),
        warnings=_list(_record(code=warning, message=TEXT)),
        regulated=_record(
            valid_from=DAY, valid_to=_maybe(DAY), band_from_mwh=NUMBER, band_to_mwh=_maybe(NUMBER)
        ),
        spot=_maybe(_record(czk_per_mwh=MONEY, origin=origin, as_of=DAY)),
        recommended=_record(**dict.fromkeys(KINDS, _maybe(TEXT))),
        passed_over=_record(offers=COUNT, why={"type": "object", "additionalProperties": COUNT}),
        median_total=_maybe(MONEY),
        current_supplier=_maybe(TEXT),
        offers=_list(_ref("Offer")),
        reference=_list(_ref("Reference")),
        unpriced=_list(_record(id=TEXT, supplier=TEXT, product=TEXT, reason=_codes(*UNPRICED))),
        counts=_record(offers=COUNT, reference=COUNT, unpriced=COUNT),
        hidden=_record(
            offers=COUNT, reference=COUNT, relax=relax | {"additionalProperties": COUNT}
        ),
        current=_maybe(
            _record(
                id=_maybe(TEXT),
                rank=_maybe(COUNT),
                total=_maybe(MONEY),
                reason=_maybe(_codes(*UNPRICED)),
                **_UNIT_PRICES,
                stay=_FLAG,
            )
        ),
        switching=_maybe(_switching()),
        what_if=_record(
            recommended_intervals=_list(interval),
            stays_recommended=_maybe(interval),
            cheapest_intervals=_list(interval),
            stays_cheapest=_maybe(interval),
            near_band_edge=_maybe(_record(mwh=NUMBER, jump=_maybe(MONEY))),
        ),
    )


def _invoice() -> Schema:
    figures = ("consumption_kwh", "annual_kwh", "czk_per_mwh", "czk_per_month", "net", "total")
    check = _record(
        code=_codes("line", "months", "regulated", "sum", "vat"),
        result=_codes("ok", "differs", "unchecked"),
        message=TEXT,
        czk=_maybe(MONEY),
    )
    site = _record(
        **dict.fromkeys(("area", "supplier", "product"), _maybe(TEXT)),
        **dict.fromkeys(("period_from", "period_to", "contract_end"), _maybe(DAY)),
        **dict.fromkeys(figures, _maybe(NUMBER)),
        annual_is_printed=_FLAG,
        category=_maybe(_codes(*CATEGORIES)),
        contract=_maybe(_codes(*CONTRACTS)),
        notices=_list(TEXT),
        checks=_list(check),
    )
    return _record(sites=_list(site))


def _reading_an_invoice() -> Schema:
    fields = {"file": TEXT | {"format": "binary"}, "password": TEXT, "text": TEXT}
    form = {"schema": {"type": "object", "properties": fields}}
    return {
        "operationId": "invoice",
        "summary": "Read and check a gas invoice, from a PDF or its text. Nothing is stored.",
        "requestBody": {"required": True, "content": {"multipart/form-data": form}},
        "responses": {
            "200": _response("What was found for each site.", "Invoice"),
            "400": _response("Why it can't be read.", "Errors"),
            "503": _response("Too many at once; try again in a few seconds.", "Errors"),
        },
    }


def _parameter(name: str) -> Schema:
    field = QueryForm.base_fields[name]
    schema: Schema = _codes("1") if isinstance(field, FlagField) else TEXT
    if isinstance(field, CodeField):
        schema = _codes(*field.codes) | ({"default": field.default} if field.default else {})
    if isinstance(field, CodesField) or name in ("pick", "curve"):
        schema = _list(schema)
    described = {"description": PARAMETERS[name], "required": field.required}
    return {"name": name, "in": "query", "schema": schema, **described}


_LIMIT = {
    "name": "limit",
    "in": "query",
    "schema": {"type": "integer", "minimum": 1},
    "description": "The most rows of each group. All by default; `counts` has the full numbers.",
    "required": False,
}


def _response(text: str, name: str) -> Schema:
    return {"description": text, "content": {"application/json": {"schema": _ref(name)}}}


def description() -> Schema:
    reasons = _codes("expired", "unchecked", "other_area", "other_category", "restricted")
    operation = {
        "operationId": "compare",
        "summary": "Rank gas offers by annual cost. Later releases may add fields.",
        "parameters": [*map(_parameter, QueryForm.base_fields), _LIMIT],
        "responses": {
            "200": _response("The whole comparison.", "Comparison"),
            "400": _response("Why it can't be answered, by parameter.", "Errors"),
        },
    }
    schemas = {
        "Comparison": _comparison(),
        "Invoice": _invoice(),
        "Offer": _row(),
        "Reference": _row(reasons=_list(reasons)),
        "Errors": _record(errors={"type": "object", "additionalProperties": _list(TEXT)}),
    }
    return {
        "openapi": "3.1.0",
        "info": {"title": "gascompare", "version": "1"},
        "paths": {
            "/api/v1/compare/": {"get": operation},
            "/api/v1/invoice/": {"post": _reading_an_invoice()},
        },
        "components": {"schemas": schemas},
    }
