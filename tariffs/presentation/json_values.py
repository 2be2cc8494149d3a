"""Figures in JSON are strings, so that no reader meets a float."""

from decimal import Decimal
from typing import Any

from tariffs.pricing.money import plain

Json = dict[str, Any]


def money(value: Decimal | None) -> str | None:
    return None if value is None else f"{value:.2f}"


def number(value: Decimal | None) -> str | None:
    return None if value is None else f"{plain(value):f}"
