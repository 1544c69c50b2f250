from playwright.sync_api import expect

from tests.samples import pdf_pages


def test_an_amended_reports_code_says_superseded(visit):
    person = visit("technician")
    person.page.goto("/tests/?status=current&q=ROAD-07")
    person.page.locator(".runs tr", has_text="Falling head").locator("td a").first.click()
    first = person.download(person.page.locator("a[href^='/reports/']"))
    code = person.page.locator("a[href^='/verify/']").inner_text()
    assert code in pdf_pages(first)[0]
    person.page.get_by_text("Amend this report").click()
    person.fill({"Reason": "The standpipe was 6 mm"})
    person.press("Start the amendment")
    person.fill({"Standpipe diameter": "6"})
    person.page.locator("#subject summary").click()
    person.box("Thermometer").select_option(label="T-2")
    person.sees("T-2 was out of calibration")
    scan = {"name": "sheet.pdf", "mimeType": "application/pdf", "buffer": first}
    person.page.set_input_files("#attach", scan)
    expect(person.page.locator(".attachments a")).to_have_text("sheet.pdf")
    person.submit()
    visit("supervisor").sign(person.page.url)

    stranger = visit(None, width=390)
    stranger.page.goto("/verify/")
    stranger.fill({"Verification code": code})
    stranger.press("Check")
    expect(stranger.page.locator(".verdict b")).to_have_text("Superseded")
    stranger.page.set_input_files("[name=copy]", scan)
    stranger.press("Check")
    stranger.sees("Your copy is the issued file, byte for byte.")
    stranger.check_page()
