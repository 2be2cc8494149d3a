from typing import Any

from django import template
from django.utils import timezone

from tariffs.admin._collecting_home import collecting_state, market_age
from tariffs.admin.attention import Task, market_health, tasks
from tariffs.catalogue.cache import recent_catalogue

register = template.Library()


@register.simple_tag
def needs_attention() -> list[Task]:
    return list(tasks(recent_catalogue(), timezone.localdate()))


@register.inclusion_tag("admin/tariffs/market_health.html")
def market_health_box() -> dict[str, Any]:
    catalogue, today = recent_catalogue(), timezone.localdate()
    return market_health(catalogue, today) | market_age(catalogue, today)


@register.inclusion_tag("admin/tariffs/collecting.html", name="collecting_box")
def _collecting_box(perms: Any) -> dict[str, Any]:
    return collecting_state() | {"perms": perms}
