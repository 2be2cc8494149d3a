"""A loop for rows of plain strings, several times quicker than `for` with variables."""

from collections.abc import Iterable
from html import escape

from django import template
from django.utils.safestring import SafeString, mark_safe

register = template.Library()


@register.simple_block_tag
def repeat(content: str, rows: Iterable[Iterable[str]]) -> SafeString:
    """The block once for each row, with the row's texts escaped into `{0}`, `{1}` and so on.

    The block is a format string, so it must hold no template variables.
    """
    return mark_safe("".join(content.format(*map(escape, row)) for row in rows))
