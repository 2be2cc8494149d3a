from typing import Any

from django import template
from django.utils import timezone

from tariffs.admin.attention import Task, market_health, tasks
from tariffs.catalogue.cache import current_catalogue

register = template.Library()


@register.simple_tag
def needs_attention() -> list[Task]:
    return list(tasks(current_catalogue(), timezone.localdate()))


@register.inclusion_tag("admin/tariffs/market_health.html")
def market_health_box() -> dict[str, Any]:
    return market_health(current_catalogue(), timezone.localdate())
