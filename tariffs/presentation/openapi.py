"""The OpenAPI description of the API. The tests hold real responses against it."""

from typing import Any

from tariffs.documents.invoices import readings
from tariffs.models.offers import Caveat, OpenTo
from tariffs.pricing.advice.flags import FLAGS, GUARANTEES
from tariffs.pricing.advice.recommendations import KINDS
from tariffs.pricing.bill import LINES
from tariffs.pricing.prices import CATEGORIES
from tariffs.reading.fields import CodeField, CodesField, FlagField
from tariffs.request.form import FILTER_FIELDS, QueryForm
from tariffs.switching.dates import DELIVERED, SENT, WAYS
from tariffs.wording.labels import CONTRACTS, PARTS, PRICINGS, UNPRICED

from .parameter_notes import PARAMETERS

Schema = dict[str, Any]

TEXT = {"type": "string"}
_FLAG = {"type": "boolean"}
COUNT = {"type": "integer", "minimum": 0}
DAY = {"type": "string", "format": "date"}
MONEY = {"type": "string", "pattern": r"^-?\d+\.\d{2}$", "description": "Kč"}
NUMBER = {"type": "string", "pattern": r"^\d+(\.\d+)?$"}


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
        verified_on=_maybe(DAY),
        source_url=_maybe(TEXT),
        price_changes_on=_list(DAY),
        payback_months=_maybe(COUNT),
        spot_risk=_maybe(risk),
        **more,
    )


def _switching() -> Schema:
    code, counts_when = _codes(*WAYS), _codes(SENT, DELIVERED)
    days_to_act = dict.fromkeys(("post_by", "sign_by", "arrive_from", "arrive_by"), _maybe(DAY))
    way = _record(
        way=code,
        section=TEXT,
        notice_by=DAY,
        counts_when=counts_when,
        **days_to_act,
        ends_on=DAY,
        start=_maybe(DAY),
        gap_days=COUNT,
    )
    ways = _list(way)
    savings = ("saving_first_year", "saving_before_end", "saving_year_after_end", "cost_of_waiting")
    offer = _record(
        id=TEXT, start=_maybe(DAY), **dict.fromkeys(savings, _maybe(MONEY)), leave_now=_maybe(_FLAG)
    )
    return _record(
        contract=_maybe(_codes(*CONTRACTS)),
        **dict.fromkeys(("contract_end", "rise_on", "notice_by", "earliest_start"), _maybe(DAY)),
        way=_maybe(code),
        counts_when=_maybe(counts_when),
        **days_to_act,
        ends_on=_maybe(DAY),
        gap_days=_maybe(COUNT),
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
        *("conversion_approximate", "capacity_unknown", "short_period", "term_too_long"),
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
        advance_check=_maybe(_record(needed=MONEY, balance=MONEY)),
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
        code=_codes(*readings.CHAIN),
        result=_codes("ok", "differs", "unchecked"),
        message=TEXT,
        czk=_maybe(MONEY),
    )
    site = _record(
        **dict.fromkeys(("area", "supplier", "product"), _maybe(TEXT)),
        **dict.fromkeys(("period_from", "period_to", "contract_end", "renews_until"), _maybe(DAY)),
        **dict.fromkeys(("advances", "balance"), _maybe(MONEY)),
        verdict=_codes(readings.RIGHT, readings.WRONG, readings.PARTLY),
        flags=_list(_codes(*readings.FLAGS)),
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
            "503": _response("Too many at once; try again after `Retry-After` seconds.", "Errors"),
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
