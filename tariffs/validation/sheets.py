"""What is wrong with a sheet, apart from its bands' edges and its neighbours."""

import unicodedata
from collections.abc import Iterator
from functools import lru_cache

from django.core.exceptions import ValidationError
from django.core.validators import URLValidator
from django.utils.translation import gettext as _

from tariffs.catalogue.identity import Sheet
from tariffs.models.offers import NAME_LENGTH, URL_LENGTH
from tariffs.pricing.days import add_months
from tariffs.pricing.prices import PriceList, Tariff

from .problems import Problem

MOST_MONTHS = 240
SOURCE_LENGTH = 300

_web_link = URLValidator(schemes=["http", "https"])


@lru_cache(maxsize=256)
def is_web_link(url: str) -> bool:
    try:
        _web_link(url)
    except ValidationError:
        return False
    return True


def sheet_errors(sheet: Sheet) -> Iterator[Problem]:
    if sheet.valid_to is not None and sheet.valid_to < sheet.valid_from:
        yield Problem("valid_to", _("The end is before the start."))
    yield from _text_errors("source", sheet.source.en, SOURCE_LENGTH)
    yield from _tariff_errors(sheet) if isinstance(sheet, Tariff) else _list_errors(sheet)


def _text_errors(field: str, text: str, longest: int) -> Iterator[Problem]:
    if len(text) > longest:
        yield Problem(field, _("It is longer than %(most)s characters.") % {"most": longest})
    elif not text.isprintable() and any(unicodedata.category(c) == "Cc" for c in text):
        yield Problem(field, _("It contains an invisible control character."))


def _list_errors(price_list: PriceList) -> Iterator[Problem]:
    for field in ("supplier", "product", "areas", "categories"):
        if not getattr(price_list, field):
            yield Problem(field, _("It is missing."))
    yield from _text_errors("supplier", price_list.supplier, NAME_LENGTH)
    yield from _text_errors("product", price_list.product, NAME_LENGTH)
    yield from _text_errors("source_url", price_list.source_url, URL_LENGTH)
    if price_list.source_url and not is_web_link(price_list.source_url):
        yield Problem(
            "source_url", _("It must be a web address starting with http:// or https://.")
        )
    if (price_list.ztp_discount_czk_per_mwh or 0) < 0:
        yield Problem("ztp_discount_czk_per_mwh", _("It can't be negative."))
    for field, least in (("fixation_months", 0), ("contract_months", 1)):
        months = getattr(price_list, field)
        if months is not None and not least <= months <= MOST_MONTHS:
            yield _out_of_range(field, least, MOST_MONTHS)
    yield from _dated_term_errors(price_list)
    yield from _bonus_errors(price_list)


def _dated_term_errors(price_list: PriceList) -> Iterator[Problem]:
    for field, months in (
        ("fixed_until", "fixation_months"),
        ("contract_until", "contract_months"),
    ):
        last_day = getattr(price_list, field)
        if last_day and getattr(price_list, months):
            yield Problem(field, _("Give either months or a day, not both."))
        elif last_day and last_day < price_list.valid_from:
            yield Problem(field, _("The end is before the start."))
        elif last_day and last_day > add_months(price_list.valid_from, MOST_MONTHS):
            yield Problem(field, _("This is too far ahead."))


def _bonus_errors(price_list: PriceList) -> Iterator[Problem]:
    bonus, condition = price_list.bonus_czk, price_list.bonus_condition
    if (bonus or 0) < 0:
        yield Problem("bonus_czk", _("It can't be negative."))
    if bool(bonus) != any(condition):
        message = _("A bonus and its condition go together.")
        yield Problem("bonus_condition" if bonus else "bonus_czk", message)
    yield from _text_errors("bonus_condition", condition.en, SOURCE_LENGTH)
    yield from _text_errors("bonus_condition_cs", condition.cs, SOURCE_LENGTH)


def _tariff_errors(tariff: Tariff) -> Iterator[Problem]:
    if tariff.market_operator_czk_per_mwh < 0:
        yield Problem("market_operator_czk_per_mwh", _("It can't be negative."))
    if not 1 <= tariff.capacity_divisor <= 366:
        yield _out_of_range("capacity_divisor", 1, 366)
    if not 9 <= tariff.kwh_per_m3 <= 13:
        yield _out_of_range("kwh_per_m3", 9, 13)
    for index, band in enumerate(tariff.bands):
        if band.czk_per_month is None and band.czk_per_m3_capacity is None:
            message = _("A regulated band needs a monthly fee or a capacity price.")
            yield Problem("czk_per_month", message, index)


def _out_of_range(field: str, least: int, most: int) -> Problem:
    message = _("It must be between %(least)s and %(most)s.")
    return Problem(field, message % {"least": least, "most": most})
