"""What search engines should read, and what they should leave alone."""

from django.contrib.sitemaps import Sitemap, views
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_safe

from tariffs.catalogue._supplier_slugs import slugs
from tariffs.catalogue._suppliers import holdings
from tariffs.catalogue.cache import recent_catalogue

PAGES = ("home", "period", "estimate", "invoice", "suppliers", "about")
# They obey robots.txt, but fetch only a link that someone has shared.
PREVIEW_BOTS = (
    *("Twitterbot", "facebookexternalhit", "Facebot", "LinkedInBot", "Slackbot"),
    *("Slackbot-LinkExpanding", "WhatsApp", "TelegramBot", "Discordbot", "SkypeUriPreview"),
    *("Mastodon", "redditbot", "Viber"),
)
ENDLESS = ("/compare/", "/api/v1/compare/", "/?", "/period/?", "/estimate/?")

Route = tuple[str, ...]  # a URL's name, then its arguments


class _Pages(Sitemap):  # type: ignore[type-arg]  # generic only in the stubs
    i18n = True
    alternates = True

    def __init__(self, routes: list[Route]) -> None:
        self._routes = routes

    def items(self) -> list[Route]:
        return self._routes

    def location(self, item: Route) -> str:
        return reverse(item[0], args=item[1:])


@require_safe
def sitemap(request: HttpRequest) -> HttpResponse:
    slug_of = slugs(recent_catalogue())
    names = [item.name for item in holdings(timezone.localdate())]
    routes: list[Route] = [(name,) for name in PAGES]
    routes += [("supplier", slug_of[name]) for name in names if name in slug_of]
    return views.sitemap(request, {"pages": _Pages(routes)})


@require_safe
def robots(request: HttpRequest) -> HttpResponse:
    context = {
        "preview_bots": PREVIEW_BOTS,
        "endless": ENDLESS,
        "sitemap_url": request.build_absolute_uri(reverse("sitemap")),
    }
    return render(request, "robots.txt", context, content_type="text/plain; charset=utf-8")
