from typing import Any

from django import template
from django.utils import timezone

from tariffs.admin.attention import Task, market_health, tasks
from tariffs.catalogue.cache import recent_catalogue

register = template.Library()


@register.simple_tag
def needs_attention() -> list[Task]:
    return list(tasks(recent_catalogue(), timezone.localdate()))


@register.inclusion_tag("admin/tariffs/market_health.html")
def market_health_box() -> dict[str, Any]:
    return market_health(recent_catalogue(), timezone.localdate())
