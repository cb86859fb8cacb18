import os
import shutil
from pathlib import Path

import pytest
from helpers import run_steps
from playwright.sync_api import sync_playwright


@pytest.fixture(scope="module")
def browser():
    """Chromium, or with CLADEWEAVE_BROWSER=firefox the system's Firefox and Playwright 1.57."""
    if os.environ.get("CLADEWEAVE_BROWSER") == "firefox":
        with sync_playwright() as playwright:
            yield playwright.firefox.launch(
                channel="moz-firefox",
                executable_path=shutil.which("firefox-esr"),
                # Playwright loses track of a page that Back takes from the cache.
                firefox_user_prefs={"browser.sessionhistory.max_total_viewers": 0},
            )
        return
    executable = shutil.which("chromium") or shutil.which("chromium-browser")
    if not executable:
        pytest.skip("Chromium is not on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=executable)


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    return run_steps(tmp_path_factory.mktemp("example"), None)


@pytest.fixture
def visit(browser):
    """Opens a report, and fails the test on any console error, dialog or network request."""
    troubles, contexts = [], []

    def open_report(outdir, **options):
        contexts.append(browser.new_context(**options))
        page, address = contexts[-1].new_page(), Path(outdir, "report.html").absolute().as_uri()
        page.on("console", lambda message: troubles.append(message.text))
        page.on("pageerror", lambda error: troubles.append(error))
        page.on("dialog", lambda dialog: troubles.append(dialog))
        page.on("request", lambda request: request.url == address or troubles.append(request.url))
        page.goto(address)
        return page

    yield open_report
    for context in contexts:
        context.close()
    assert troubles == []
