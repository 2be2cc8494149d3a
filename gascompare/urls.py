from django.conf.urls.i18n import i18n_patterns
from django.contrib import admin
from django.urls import include, path, re_path

from tariffs.views import _crawlers

from .health import healthz

urlpatterns = [
    re_path(r"^healthz/?$", healthz),
    path("robots.txt", _crawlers.robots, name="robots"),
    path("sitemap.xml", _crawlers.sitemap, name="sitemap"),
    *i18n_patterns(
        path("admin/", admin.site.urls),
        path("", include("tariffs.urls")),
        prefix_default_language=False,
    ),
]
