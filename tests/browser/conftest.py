import subprocess
import sys

import pytest
from playwright.sync_api import Error, expect, sync_playwright

from tests import servers
from tests.browser.driver import Tab, launch
from tests.conftest import unavailable

expect.set_options(timeout=60_000)


@pytest.fixture(scope="package")
def browser():
    with sync_playwright() as playwright:
        try:
            chromium = launch(playwright)
        except Error:
            install = [sys.executable, "-m", "playwright", "install", "chromium"]
            subprocess.run(install, check=False)
            try:
                chromium = launch(playwright)
            except Error:
                unavailable("THE BROWSER TESTS DID NOT RUN: no Chromium on PATH, none installable")
        yield chromium
        chromium.close()


@pytest.fixture(scope="package")
def server():
    with servers.dashboard() as running:
        yield running


@pytest.fixture
def new_tab(browser, server):
    """Opens tabs. Any console error, outside request or server traceback fails the test."""
    tabs = []
    logged = len(server.log)

    def make(url=server.url, **options):
        tabs.append(Tab(browser, url, **options))
        return tabs[-1]

    yield make
    faults = [fault for tab in tabs for fault in tab.faults]
    for tab in tabs:
        tab.context.close()
    assert faults == []
    assert "Traceback" not in server.log[logged:]


@pytest.fixture
def tab(new_tab):
    return new_tab()
