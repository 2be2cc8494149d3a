"""The formats of `presentation`, and a few bits of markup too repetitive for template loops."""

from collections.abc import Iterable
from decimal import Decimal
from html import escape

import orjson
from django import template
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString, mark_safe

from tariffs.presentation import caveats
from tariffs.reading.fields import decimal_mark
from tariffs.reading.numbers import write_number
from tariffs.wording import formats

register = template.Library()

for function in (
    formats.band,
    formats.consumption,
    formats.crowns,
    formats.czk,
    formats.czk_per_mwh,
    formats.day,
    formats.mwh,
    formats.number,
    formats.period,
    formats.price,
    formats.section,
    formats.signed_czk,
    formats.text,
    caveats.contract,
    caveats.fixation,
):
    register.filter(function)


@register.filter
def typed(number: Decimal) -> str:
    """For a text field: it reads back as the same number."""
    return write_number(number, decimal_mark())


@register.filter
def hidden_inputs(pairs: Iterable[tuple[str, str]]) -> SafeString:
    return format_html_join("", '<input type="hidden" name="{}" value="{}">', pairs)


@register.filter
def figure_script(spec: object, element_id: str) -> SafeString:
    """As `json_script`, which takes longer than drawing up the whole figure."""
    text = orjson.dumps(spec).decode().replace("<", r"\u003c")
    return format_html(
        '<script id="{}" type="application/json">{}</script>', element_id, mark_safe(text)
    )


@register.filter
def cells(texts: Iterable[str]) -> SafeString:
    return mark_safe(f"<td>{'</td><td>'.join(map(escape, texts))}</td>")


@register.filter
def options(choices: dict[str, object], selected: str | None) -> SafeString:
    return mark_safe(
        "".join(
            f'<option value="{escape(value)}"{" selected" if value == selected else ""}>'
            f"{escape(str(label))}</option>"
            for value, label in choices.items()
        )
    )
