from typing import Any
from urllib.parse import urlencode

from django import template
from django.utils.translation import get_language

register = template.Library()
register.filter("as_query", urlencode)


@register.simple_tag(takes_context=True)
def other_language_url(context: Any) -> str:
    """This page in the other language. `page_query` never holds a postcode or an EIC code."""
    request = context.get("request")
    path = request.path if request and request.resolver_match else "/"
    path = f"/en{path}" if get_language() == "cs" else path.removeprefix("/en")
    query = urlencode(context.get("page_query") or [])
    return f"{path}?{query}" if query else path
