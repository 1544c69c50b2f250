import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.server import serving
from tests.browser.visitor import Visitor

expect.set_options(timeout=12_000)


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("demo"), "--demo") as server:
        yield server


@pytest.fixture(scope="module")
def chromium():
    # Not for the whole session: Playwright's event loop would make Django refuse later queries.
    installed = filter(
        None, map(shutil.which, ("chromium-headless-shell", "chromium", "chromium-browser"))
    )
    path = os.environ.get("CHROMIUM") or next(installed, None)
    assert path, "Install Chromium, or set CHROMIUM to its path."
    with sync_playwright() as playwright:
        quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
        browser = playwright.chromium.launch(executable_path=path, args=quiet)
        yield browser
        browser.close()


@pytest.fixture
def visit(chromium, demo):
    visitors = []

    def signed_in(username, language="en", width=1280, url=demo.url):
        visitors.append(Visitor(chromium, url, language, width))
        if username:
            visitors[-1].sign_in(username)
        return visitors[-1]

    yield signed_in
    for visitor in visitors:
        visitor.context.close()
    assert [error for visitor in visitors for error in visitor.errors] == []


def pytest_itemcollected(item):
    item.add_marker(pytest.mark.xdist_group("browser"))  # so that they share one server
