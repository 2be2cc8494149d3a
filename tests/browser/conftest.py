import os
import shutil
from functools import cache
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.conftest import load_shipped

HOW_TO_GET_IT = (
    "Chromium is missing. Install it (Debian: apt-get install chromium-headless-shell; elsewhere: "
    ".venv/bin/playwright install chromium), or name its path in $CHROMIUM."
)
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
# One process for all of a visitor's pages, and fewer garbage collections in it.
THRIFTY = ["--process-per-site", "--js-flags=--min-semi-space-size=64"]
# Chromium takes one such list, so ours repeats what matters of Playwright's.
FEATURES_OFF = [
    *("AimEnabled", "NetworkTimeServiceQuerying", "OptimizationHints", "PreconnectToSearch"),
    *("HttpsUpgrades", "HttpsFirstBalancedModeAutoEnable", "MediaRouter", "PaintHolding"),
    *("AvoidUnnecessaryBeforeUnloadCheckSync", "DestroyProfileOnBrowserClose", "LensOverlay"),
    # Each new window would spend a second on its address bar and on spare processes.
    *("WebUIOmniboxPopup", "WebUIOmniboxAimPopup", "WebUIOmniboxFullPopup", "RenderDocument"),
    *("PreloadTopChromeWebUI", "SpareRendererForSitePerProcess"),
]

expect.set_options(timeout=20_000)


@pytest.fixture(scope="package")
def browser():
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        # Playwright runs an event loop in this thread, which Django takes for async code.
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
        names = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
        installed = next(filter(None, map(shutil.which, names)), None)
        path = os.environ.get("CHROMIUM") or installed or playwright.chromium.executable_path
        if not Path(path).exists():
            pytest.skip(HOW_TO_GET_IT)
        flags = [*QUIET, *THRIFTY, f"--disable-features={','.join(FEATURES_OFF)}"]
        yield playwright.chromium.launch(executable_path=path, args=flags)


# Drawing a chart takes a second. Blocking the script instead would turn off the browser's cache.
WITHOUT_CHARTS = """document.addEventListener("readystatechange", () => {
    if (window.name === "with charts") return;
    for (const block of document.querySelectorAll("[data-chart]")) delete block.dataset.chart;
})"""


@pytest.fixture(params=[375, 1280])
def width(request):
    return request.param


@pytest.fixture(scope="package")
def problems():
    """Console errors and requests to other hosts, since the last test."""
    return []


@pytest.fixture(scope="package")
def profiles(browser, live_server, problems):
    """Browser profiles that outlast a test: each new one spends two seconds on plotly.js."""

    def on_console(message):
        # Refused input is answered with status 400 on purpose.
        if message.type == "error" and "status of 4" not in message.text:
            problems.append(message.text)

    @cache
    def profile(number, scripts):
        context = browser.new_context(
            base_url=live_server.url,
            permissions=["clipboard-read", "clipboard-write"],
            java_script_enabled=scripts,
        )
        context.on("console", on_console)
        context.on("weberror", lambda error: problems.append(error.error))
        context.on("request", lambda r: r.url.startswith(live_server.url) or problems.append(r.url))
        context.new_page().goto("/static/icon.svg")  # holds the site's process open
        return context

    return profile


@pytest.fixture
def open_page(profiles, problems, transactional_db):
    """Opens pages, each as another visitor. A console error or a request to another host fails."""
    load_shipped()
    problems.clear()
    pages = []

    def open_page(width=1280, charts=True, java_script_enabled=True):
        page = profiles(len(pages), java_script_enabled).new_page()
        pages.append(page)
        page.set_viewport_size({"width": width, "height": 800})
        if not charts:
            page.add_init_script(WITHOUT_CHARTS)
        return page

    yield open_page
    for page in pages:
        page.close()
        page.context.clear_cookies()
    assert problems == []
