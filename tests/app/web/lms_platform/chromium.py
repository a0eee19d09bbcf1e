"""Headless Chromium that blocks third-party cookies, and stays on the test's own two servers."""

import json
from contextlib import contextmanager
from urllib.parse import urlsplit

from axe_playwright_python.base import AXE_SCRIPT
from pdfs import require
from playwright.sync_api import expect, sync_playwright

FLAGS = (
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--test-third-party-cookie-phaseout",
    # In place of Playwright's list, which turns off the storage partitioning that users have.
    "--disable-features=HttpsUpgrades,MediaRouter,OptimizationHints,NetworkTimeServiceQuerying,"
    "AimEnabled,PreconnectToSearch,LensOverlay,WebUIOmniboxPopup,WebUIOmniboxAimPopup",
    "--host-resolver-rules=MAP localhost 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
)
PREFERENCES = {"profile": {"cookie_controls_mode": 1, "block_third_party_cookies": True}}
WCAG_21_AA = {
    "runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"],
    "resultTypes": ["violations"],
}
WIDTHS = (360, 1280)
PATIENCE_MS = 60_000


@contextmanager
def open_chromium(profile):
    program = require("chromium")
    (profile / "Default").mkdir()
    (profile / "Default" / "Preferences").write_text(json.dumps(PREFERENCES))
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        context = playwright.chromium.launch_persistent_context(
            profile, executable_path=program, args=FLAGS
        )
        context.set_default_timeout(PATIENCE_MS)
        try:
            yield context
        finally:
            context.close()


@contextmanager
def watched_page(context, *urls):
    """A tab that must ask no other host, raise no script error and break no security policy."""
    page, faults = context.new_page(), []
    hosts = {urlsplit(url).netloc for url in urls} | {""}

    def on_request(request):
        if urlsplit(request.url).netloc not in hosts:
            faults.append(f"request to {request.url}")

    def on_console(message):
        if "Content Security Policy" in message.text:
            faults.append(message.text)

    def on_response(response):
        if response.status >= 400 and "/static/" in response.url:
            faults.append(f"{response.status} for {response.url}")

    page.on("request", on_request)
    page.on("response", on_response)
    page.on("console", on_console)
    page.on("pageerror", lambda error: faults.append(str(error)))
    try:
        yield page
    finally:
        page.close()
        context.clear_cookies()
    assert not faults


def tab_to(page, target):
    """Press Tab until `target` has the focus."""
    target.wait_for()
    for _ in range(80):
        if target.evaluate("element => document.hasFocus() && element === document.activeElement"):
            return
        page.keyboard.press("Tab")
    raise AssertionError(f"The keyboard does not reach {target}.")


def barriers(page):
    """What axe-core finds at phone and desktop width, and any sideways scrolling of the page."""
    page.wait_for_load_state()
    page.evaluate(AXE_SCRIPT)
    found = []
    for width in WIDTHS:
        page.set_viewport_size({"width": width, "height": 800})
        page.evaluate("document.fonts.ready.then(() => new Promise(requestAnimationFrame))")
        violations = page.evaluate("async rules => (await axe.run(rules)).violations", WCAG_21_AA)
        found += [
            f"{width} px: {violation['id']}: {node['html'][:120]}"
            for violation in violations
            for node in violation["nodes"]
        ]
        if (needed := page.evaluate("document.documentElement.scrollWidth")) > width:
            found.append(f"{width} px: the page scrolls sideways, to {needed} px")
    return found
