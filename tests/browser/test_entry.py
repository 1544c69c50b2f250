"""The entry page, and each way in which what was typed could be lost."""

import re

import pytest
from playwright.sync_api import expect


@pytest.fixture
def person(visit):
    """A technician with Table 3's worked line on screen and saved."""
    person = visit("technician")
    person.expects_refusals = True
    person.start_test("constant_head")
    person.box("Borehole").select_option(label="BH-1")
    person.box("Sample").select_option(index=1)
    person.fill({"Specimen length": "8.6", "Specimen area": "85.72"})
    person.type_cells(person.cell("trials", 0, "head"), ["590", "500", "60", "20"])
    person.saving_is("saved")
    return person


def on_server(person):
    html = person.context.request.get(person.page.url).text()
    return re.search(r'<script id="state".*?</script>', html)[0]


def test_a_bad_cell_is_marked_in_place_and_survives_a_reload(person):
    person.type_cells(person.cell("trials", 1, "head"), ["5,900"])
    bad = person.cell("trials", 1, "head")
    expect(bad).to_have_attribute("aria-invalid", "true")
    expect(bad).to_have_accessible_description(re.compile("could mean 5900 or 5.900"))
    expect(person.cell("trials", 1, "volume")).not_to_have_attribute("aria-invalid", "true")
    expect(person.page.locator("#live")).to_have_class(re.compile("outdated"))
    person.press("Submit for signature")
    expect(bad).to_be_focused()
    person.page.keyboard.insert_text("1,250")
    person.page.reload()  # at once, before the pause after which it would be saved
    expect(bad).to_have_value("1,250")
    person.saving_is("saved")
    assert "1,250 cm" in on_server(person)


def test_a_cells_own_unit_wins_and_a_columns_unit_rereads_its_numbers(person):
    person.cell("trials", 0, "head").fill("2.95 m")
    person.shows_result("2.83")
    person.page.select_option("[data-unit='trials.time']", "min")
    person.shows_result("4.72")
    for unit in ("m", "cm"):
        person.page.select_option("[data-unit='trials.head']", unit)
    person.saving_is("saved")
    person.page.reload()
    person.shows_result("4.72")
    expect(person.page.locator("[data-unit='trials.head']")).to_have_value("cm")


def test_rows_are_excluded_deleted_and_brought_back_by_keyboard(person):
    person.type_cells(person.cell("trials", 1, "head"), ["590", "1500", "60", "20"])
    person.shows_result("2.83")
    person.page.keyboard.press("ArrowUp")
    person.page.keyboard.press("Escape")
    person.page.keyboard.press("Enter")
    person.page.keyboard.insert_text("Leak")
    person.shows_result("1.42")
    person.press("Delete")
    expect(person.cell("trials", 1, "volume")).to_have_value("")
    person.press("Undo")
    expect(person.box("Excluded because")).to_have_value("Leak")
    expect(person.cell("trials", 1, "volume")).to_have_value("1500")


def test_a_pasted_block_fills_cells_and_turbulent_trials_can_be_excluded(person):
    block = "".join(f"{h}\t{v}\t60\t20\r\n" for h, v in ((2, 245), (3, 368), (4, 490), (12, 1010)))
    paste = """(cell, text) => {
        const clipboardData = new DataTransfer();
        clipboardData.setData("text/plain", text);
        const details = {clipboardData, bubbles: true, cancelable: true};
        cell.dispatchEvent(new ClipboardEvent("paste", details));
    }"""
    person.cell("trials", 0, "head").evaluate(paste, block)
    person.press("Exclude these")
    expect(person.page.locator("tbody.excluded [data-field=head] input")).to_have_value("12")
    person.shows_result("2.05")  # 122.5 × 8.6 / (85.72 × 60)
    person.cell("trials", 0, "head").evaluate(paste, "1\t2\n3\t4")
    person.press("Undo")
    expect(person.cell("trials", 1, "volume")).to_have_value("368")


def test_the_stopwatch_fills_the_time_and_outlives_a_reload(person):
    person.page.clock.set_fixed_time("2026-01-01T10:00:00")
    person.press("Start stopwatch")
    person.page.reload()
    person.page.clock.set_fixed_time("2026-01-01T10:01:30.5")
    person.press("Stop and fill the time")
    expect(person.cell("trials", 0, "time")).to_have_value("60")
    expect(person.cell("trials", 1, "time")).to_have_value("90.5")


def test_a_stopwatch_stays_with_its_record(person):
    cards = person.page.locator(".part")
    for index, second in enumerate(("00", "40")):
        person.page.clock.set_fixed_time(f"2026-01-01T10:00:{second}")
        person.press("Add a record")
        person.press("Start stopwatch", cards.nth(index))
    cards.first.locator("[data-card=remove]").click()
    person.page.reload()
    person.page.clock.set_fixed_time("2026-01-01T10:01:00")
    person.press("Fill the time now")
    expect(person.cell("readings", 1, "time")).to_have_value("0:20.0")


def test_what_two_closed_tabs_left_unsent_is_all_offered(person):
    address, tabs = person.page.url, [person.page]
    person.open_tab()
    person.page.goto(address)
    person.shows_result("1.42")
    person.context.set_offline(True)
    tabs.append(person.page)
    for tab, column in zip(tabs, ("head", "volume"), strict=True):
        person.page = tab
        person.cell("trials", 0, column).fill("444")
        person.saving_is("offline")
    for tab in tabs:
        with tab.expect_event("close"):  # one that is still closing could send its entry itself
            tab.close(run_before_unload=True)
    person.open_tab()
    person.context.set_offline(False)
    person.page.goto(address)
    person.press("Combine both")
    person.saving_is("saved")
    assert '444 cm"' in on_server(person) and "444 cm3" in on_server(person)


def test_an_expired_login_loses_nothing(person):
    person.context.clear_cookies()
    person.cell("trials", 0, "volume").fill("777")
    person.saving_is("signedOut")
    person.page.reload()
    person.type_password("technician")
    expect(person.cell("trials", 0, "volume")).to_have_value("777")
    person.saving_is("saved")
    assert "777 cm3" in on_server(person)


def test_a_save_whose_reply_was_lost_is_no_clash(person):
    person.page.route("**/save/", lambda route: (route.fetch(), route.abort()), times=1)
    person.cell("trials", 0, "volume").fill("501")
    person.saving_is("offline")
    person.cell("trials", 0, "volume").fill("502")
    person.saving_is("saved")
    assert "502 cm3" in on_server(person)


def test_a_colleagues_edit_is_combined_with_mine(person, visit):
    colleague = visit("admin")
    colleague.page.goto(person.page.url)
    colleague.cell("trials", 0, "temperature").fill("25")
    colleague.saving_is("saved")
    person.cell("trials", 0, "volume").fill("510")
    expect(person.page.locator("#clash")).to_contain_text("25 °C")
    expect(person.cell("trials", 0, "volume")).to_have_value("510")
    person.check_page()
    person.press("Combine both")
    person.saving_is("saved")
    assert "510 cm3" in on_server(person) and "25 degC" in on_server(person)


def test_typing_into_a_test_that_was_submitted_meanwhile_can_be_rescued(person, visit):
    colleague, first = visit("admin"), person.page.url
    colleague.page.goto(first)
    colleague.submit()
    person.cell("trials", 0, "volume").fill("520")
    person.saving_is("clash")
    person.page.reload()
    person.press("Save mine as a new draft")
    expect(person.cell("trials", 0, "volume")).to_have_value("520")
    assert person.page.url != first


def test_repeat_keeps_the_apparatus_just_typed(person):
    first = person.page.url
    person.fill({"Specimen length": "9.1"})
    person.press("Repeat on another sample")
    person.page.wait_for_url(lambda url: url != first)
    expect(person.box("Specimen length")).to_have_value("9.1")
    expect(person.cell("trials", 0, "head")).to_have_value("")
    expect(person.box("Sample")).to_have_value("")


def test_a_record_form_is_held_back_while_signed_out(visit):
    person = visit("technician")
    person.expects_refusals = True
    person.page.goto("/clients/new/")
    person.fill({"Name": "Typed before lunch"})
    cookies = person.context.cookies()
    person.context.clear_cookies()
    person.press("Save")
    person.sees("Sign in again in a new tab, then come back.")
    person.context.add_cookies(cookies)
    person.press("Save")
    expect(person.page.locator("h1")).to_have_text("Typed before lunch")
