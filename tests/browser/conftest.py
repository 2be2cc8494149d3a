import os
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.conftest import load_shipped

HOW_TO_GET_IT = (
    "Chromium is missing. Install it (Debian: apt-get install chromium; elsewhere: "
    ".venv/bin/playwright install chromium), or name its path in $CHROMIUM."
)
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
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


@pytest.fixture(scope="module")
def browser():
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        # Playwright runs an event loop in this thread, which Django takes for async code.
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
        names = ("chromium", "chromium-browser", "google-chrome")
        installed = next(filter(None, map(shutil.which, names)), None)
        path = os.environ.get("CHROMIUM") or installed or playwright.chromium.executable_path
        if not Path(path).exists():
            pytest.skip(HOW_TO_GET_IT)
        flags = [*QUIET, f"--disable-features={','.join(FEATURES_OFF)}"]
        yield playwright.chromium.launch(executable_path=path, args=flags)


# Drawing a chart takes a second. Blocking the script instead would turn off the browser's cache.
WITHOUT_CHARTS = """document.addEventListener("readystatechange", () => {
    if (window.name === "with charts") return;
    for (const block of document.querySelectorAll("[data-chart]")) delete block.dataset.chart;
})"""


@pytest.fixture(params=[375, 1280])
def width(request):
    return request.param


@pytest.fixture
def open_page(browser, live_server, transactional_db):
    """Opens pages, and fails the test on any console error or request to another host."""
    load_shipped()
    contexts, problems = [], []

    def on_console(message):
        # Refused input is answered with status 400 on purpose.
        if message.type == "error" and "status of 4" not in message.text:
            problems.append(message.text)

    def open_page(width=1280, charts=True, **options):
        context = browser.new_context(
            base_url=live_server.url,
            viewport={"width": width, "height": 800},
            permissions=["clipboard-read", "clipboard-write"],
            **options,
        )
        contexts.append(context)
        if not charts:
            context.add_init_script(WITHOUT_CHARTS)
        context.on("console", on_console)
        context.on("weberror", lambda error: problems.append(error.error))
        context.on("request", lambda r: r.url.startswith(live_server.url) or problems.append(r.url))
        return context.new_page()

    yield open_page
    for context in contexts:
        context.close()
    assert problems == []
