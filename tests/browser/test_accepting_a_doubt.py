"""A supervisor accepts a doubt, and the client finds the reason on the report."""

import pytest
from playwright.sync_api import expect

from tests.samples import PASSWORD, pdf_pages


# The demo's queue has a gravel whose flow is not laminar, and a silt that clogs.
@pytest.mark.parametrize(
    ("language", "width", "sample", "reason"),
    [
        ("en", 1280, "U2", "A second specimen gave the same early slope."),
        ("fa", 390, "B4", "Only an order of magnitude is needed here."),
    ],
)
def test_an_accepted_doubts_reason_is_on_the_pdf(visit, language, width, sample, reason):
    supervisor = visit("supervisor", language, width)
    page = supervisor.page
    row = page.locator("tr", has=page.locator(".doubt-mark.open"), has_text=sample).first
    expect(row).to_contain_text(supervisor.words("In doubt"))
    address = row.get_by_role("link").first.get_attribute("href")
    supervisor.check_page()

    page.goto(address)
    expect(page.locator(".result .doubt")).to_be_visible()
    supervisor.fill({"Reason for accepting it": reason, "Your password": "a slip"})
    supervisor.press("Sign the report")
    expect(page.locator(".decision .fault")).to_be_visible()
    expect(supervisor.box("Reason for accepting it")).to_have_value(reason)
    supervisor.check_page()
    supervisor.fill({"Your password": PASSWORD})
    supervisor.press("Sign the report")
    expect(page.locator(".result .doubt.accepted")).to_contain_text(reason)

    client = visit("client", language, width)
    row = client.page.locator("tr", has=client.page.locator(f"a[href='{address}']"))
    expect(row).to_contain_text(client.words("Doubt accepted"))
    text = " ".join(pdf_pages(client.download(row.locator("a.download"))))
    assert reason in text and "Doubt accepted" in text and "In doubt" not in text
