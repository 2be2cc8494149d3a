"""Django admin, shaped for the people who keep the prices."""

from django.contrib import admin
from django.utils.translation import gettext_lazy as _

from . import _accounts, _inbox, imports, lookups, price_lists, regulated, wording  # noqa: F401

admin.site.site_header = admin.site.site_title = "gascompare"
admin.site.index_title = _("Price administration")
admin.site.index_template = "admin/tariffs/home.html"
admin.site.enable_nav_sidebar = False
