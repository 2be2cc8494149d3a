from django import template
from django.utils import timezone

from tariffs.admin.attention import Task, tasks
from tariffs.catalogue.cache import current_catalogue

register = template.Library()


@register.simple_tag
def needs_attention() -> list[Task]:
    return list(tasks(current_catalogue(), timezone.localdate()))
