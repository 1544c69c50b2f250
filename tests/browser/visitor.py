"""A person at a browser, who finds things by the words on the page, in either language."""

import re

from axe_playwright_python.sync_playwright import Axe
from django.utils.translation import gettext
from playwright.sync_api import expect

from permeability_app.language.script import local_digits, writing_in
from tests.samples import PASSWORD

_axe = Axe()
_cookies = {}  # hashing a password takes half a second, so each user signs in once


class Visitor:
    def __init__(self, chromium, url, language, width):
        self.language, self.url = language, url
        self.errors = []
        self.expects_refusals = False  # Chromium logs every 401, 409 and lost request as an error
        self.context = chromium.new_context(base_url=url, viewport={"width": width, "height": 800})
        self.context.set_default_timeout(20_000)
        self.pages_seen = 0
        self.open_tab()

    def open_tab(self):
        self.page = self.context.new_page()
        self.page.on("pageerror", lambda error: self.errors.append(error.stack))
        self.page.on("console", self._logged)
        self.page.on("domcontentloaded", self._count_page)
        self.page.on("dialog", lambda dialog: dialog.accept())

    def _count_page(self, _page):
        self.pages_seen += 1

    def _logged(self, message):
        is_expected = self.expects_refusals and "Failed to load resource" in message.text
        if message.type == "error" and not is_expected:
            self.errors.append(f"{message.text} {message.location['url']}")

    def words(self, english):
        with writing_in(self.language):
            return gettext(english)

    def digits(self, text):
        with writing_in(self.language):
            return local_digits(text)

    def sign_in(self, username, password=PASSWORD):
        self.context.add_cookies(_cookies.get((self.url, username), []))
        self.page.goto("/")
        if "/sign-in/" in self.page.url:
            self.type_password(username, password)
            _cookies[self.url, username] = self.context.cookies()
        if self.page.get_attribute("html", "lang") != self.language:
            self.page.click("[name=language]")
            self.page.wait_for_selector(f"html[lang={self.language}]")

    def type_password(self, username, password=PASSWORD):
        self.page.fill("[name=username]", username)
        self.page.fill("[name=password]", password)
        self.page.keyboard.press("Enter")
        self.page.wait_for_selector(".who")

    def press(self, english, within=None):
        named, scope = {"name": self.words(english), "exact": True}, within or self.page
        scope.get_by_role("button", **named).or_(scope.get_by_role("link", **named)).first.click()

    def box(self, english, within=None):
        label = re.compile(rf"^\s*{re.escape(self.words(english))}(?!\w)")
        return (within or self.page).get_by_label(label).locator("visible=true").first

    def fill(self, values, within=None):
        for english, text in values.items():
            self.box(english, within).fill(text)

    def sees(self, english):
        expect(
            self.page.get_by_text(self.words(english)).locator("visible=true").first
        ).to_be_visible()

    def cell(self, grid, row, column, within=None):
        return (
            (within or self.page)
            .locator(f"[data-list={grid}] tbody [data-field={column}] [data-value]")
            .nth(row)
        )

    def type_cells(self, first_cell, values, key="Enter"):
        first_cell.focus()
        for value in values:
            self.page.keyboard.insert_text(self.digits(value))
            self.page.keyboard.press(key)

    def shows_result(self, text):
        expect(self.page.locator("#live:not(.outdated) .headline")).to_contain_text(
            self.digits(text)
        )

    def saving_is(self, state):
        expect(self.page.locator("#saving")).to_have_attribute("data-state", state)

    def add_borehole(self, values):
        dialog = self.page.locator("dialog")
        self.press("New borehole")
        self.fill(values, dialog)
        self.press("Add", dialog)
        expect(dialog).to_be_hidden()

    def start_test(self, kind, project="DAM-01"):
        self.page.goto("/tests/new/")
        option = self.page.locator("option", has_text=project).get_attribute("value")
        self.page.select_option("[name=project]", option)
        self.page.click(f"button[value={kind}]")
        self.page.wait_for_selector(".bench:not([data-loading])")
        return self.page.url

    def check_page(self):
        """No serious accessibility fault, and nothing wider than the screen."""
        found = _axe.run(self.page, options={"resultTypes": ["violations"]}).response["violations"]
        serious = [each for each in found if each["impact"] in ("serious", "critical")]
        assert [(each["id"], each["nodes"][0]["html"]) for each in serious] == [], self.page.url
        assert self.page.evaluate("document.documentElement.scrollWidth <= innerWidth"), (
            self.page.url
        )

    def submit(self):
        self.press("Submit for signature")
        self.sees("Submitted for signature.")

    def sign(self, address):
        self.page.goto(address)
        self.page.wait_for_selector(".pages img")
        self.check_page()
        self.fill({"Your password": PASSWORD})
        self.press("Sign the report")
        self.page.wait_for_selector("h1 .badge.signed")

    def choose_file(self, button, name, content, within=None):
        with self.page.expect_file_chooser() as chooser:
            self.press(button, within)
        chooser.value.set_files({"name": name, "mimeType": "text/plain", "buffer": content})

    def download(self, link):
        with self.page.expect_download() as started:
            link.click()
        return started.value.path().read_bytes()
