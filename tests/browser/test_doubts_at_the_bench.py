"""Doubts, their mends and tests that last days, as a technician meets them on the entry page."""

import math
import re

import pytest
from playwright.sync_api import expect

PAGES = [("en", 1280), ("fa", 390)]


def start_record(person):
    """A falling-head sheet with a = 0.5 cm², L = 10 cm and A = 80 cm², and one empty record."""
    person.start_test("falling_head")
    person.fill({"Specimen length": "10", "Specimen area": "80", "Standpipe area": "0.5"})
    person.page.click("[data-list=series] [data-cards-do=add]")
    return person.page.locator(".part")


@pytest.mark.parametrize(("language", "width"), PAGES)
def test_a_bent_record_is_doubted_at_its_rows_mended_and_brought_back(visit, language, width):
    person = visit("technician", language, width)
    page, record = person.page, start_record(person)
    person.fill({"Temperature": "20"}, record)
    # ln h falls by 0.08 a minute for six minutes. Then the specimen clogs, to a fifth of that.
    heads = [100 * math.exp(-0.08 * min(t, 6) - 0.016 * max(t - 6, 0)) for t in range(12)]
    cells = [each for minute, head in enumerate(heads) for each in (minute, f"{head:.1f}")]
    person.type_cells(person.cell("readings", 0, "time"), cells)

    doubt, last = record.locator("[data-doubt]"), person.cell("readings", 11, "head")
    expect(page.locator("#live:not(.outdated) [data-doubt]")).to_be_visible()
    expect(record.locator("tbody").nth(11)).to_have_class(re.compile("doubted"))
    expect(record.locator("tbody").first).not_to_have_class(re.compile("doubted"))
    expect(last).to_have_accessible_description(doubt.locator("p").first.inner_text())
    expect(last).not_to_have_attribute("aria-invalid", "true")
    expect(page.locator("[data-glance] .doubt-mark")).to_be_visible(visible=width == 390)
    person.check_page()
    doubted_k = page.locator("#live .headline .value").inner_text()

    # While the result is not of the sheet on screen, its mend must do nothing.
    mend = doubt.locator("[data-mend]").last
    person.cell("readings", 12, "time").fill("12")
    expect(mend).to_be_disabled()
    mend.dispatch_event("click")
    expect(record.locator("tbody.excluded")).to_have_count(0)
    person.cell("readings", 12, "time").fill("")

    mend.click()
    undo = record.locator("[data-undo-mend]")
    expect(undo).to_be_focused()
    # k = (a·L/A) × 0.08/60 s = 0.0625 cm × 1.333e-3/s (Publication 188, 1-3), to two figures.
    person.shows_result("8.3")
    expect(page.locator("[data-doubt], [data-doubted], [data-glance] .doubt-mark")).to_have_count(0)
    expect(record.locator("tbody.excluded")).to_have_count(5)
    person.saving_is("saved")

    page.reload()
    person.cell("readings", 11, "time").fill("11.0")  # typed since, so it must stay
    undo.click()
    expect(doubt).to_be_visible()
    expect(page.locator("#live .headline .value")).to_have_text(doubted_k)
    expect(record.locator("tbody.excluded")).to_have_count(0)
    expect(person.cell("readings", 11, "time")).to_have_value("11.0")


@pytest.mark.parametrize(
    ("language", "width", "first", "last"),
    [
        ("en", 1280, "2025-03-19 08:00", "2025-03-22 08:30:00"),
        ("fa", 390, "۱۴۰۳/۱۲/۲۹ ۰۸:۰۰", "۱۴۰۴/۰۱/۰۲ ۰۸:۳۰:۰۰"),  # over a leap year's Nowruz
    ],
    ids=["en", "fa"],
)
def test_a_clay_is_read_each_morning(visit, language, width, first, last):
    person = visit("technician", language, width)
    record = start_record(person)
    record.locator("[data-dates]").check()
    record.locator("[data-optional]").check()
    expect(person.cell("readings", 0, "time")).to_have_attribute("inputmode", "text")
    person.type_cells(person.cell("readings", 0, "time"), [first, "100.0", 20])
    for day, clock, head in ((20, "08:15", "88.6"), (21, "08:00", "78.7"), (22, "08:30", "69.6")):
        person.page.clock.set_fixed_time(f"2025-03-{day}T{clock}:00")
        record.locator("[data-now]:visible").click()
        person.type_cells(person.page.locator("[data-field=head] input:focus"), [head, 20])

    expect(person.cell("readings", 0, "time")).to_have_value(first)
    expect(person.cell("readings", 3, "time")).to_have_value(last)
    hours = [person.digits(f"{each} h") for each in ("0.00", "24.25", "48.00", "72.50")]
    expect(record.locator("[data-derived=elapsed]:visible:not(:empty)")).to_have_text(hours)
    # The heads are 100·exp(−0.005 t/h), so k = 0.0625 cm × 0.005/3600 s = 8.68e-8 cm/s.
    person.shows_result("8.6")
    expect(person.page.locator("[data-doubt]")).to_have_count(0)
    person.check_page()


def test_the_clock_time_question_and_a_wrong_unit_are_answered_on_the_sheet(visit):
    person = visit("technician")
    record, sheet = start_record(person), person.page.locator("#sheet")
    person.fill({"Date of test": "2025-03-19", "Specimen length": "100"})
    person.fill({"Temperature": "20"}, record)
    record.locator("[data-unit$=time]").select_option("h")
    mornings = ["8:00", "100.0", "8:15", "88.6", "8:20", "78.5", "8:50", "69.5"]
    person.type_cells(person.cell("readings", 0, "time"), mornings)
    expect(person.box("Specimen length")).to_have_attribute("data-doubted", "")
    person.press("They were read on successive days", sheet)
    expect(person.cell("readings", 3, "time")).to_have_value("2025-03-22 08:50")
    person.press("Did you mean mm?", sheet)
    expect(sheet.locator("[data-unit=length]")).to_have_value("mm")
    expect(person.box("Specimen length")).to_have_value("100")
    person.shows_result("8.6")  # the clay of the test above


def test_a_triaxial_stage_shows_its_methods_columns_and_says_when_it_can_stop(visit):
    person = visit("technician", "en", 390)
    person.start_test("flexible_wall")
    person.box("Standard").select_option("astm_d5084")
    sizes = {"Specimen length": "10", "Specimen diameter": "10"}
    person.fill({**sizes, "Inlet pressure": "20", "Temperature": "20"})
    expect(person.cell("readings", 0, "inlet_level")).to_be_hidden()
    cells = [each for step in range(5) for each in (120 * step, *[f"{1.1 * step:.2f}"] * 2, "")]
    person.type_cells(person.cell("readings", 0, "time"), cells[:12])
    advice = person.page.locator("[data-advice=stages]")
    expect(advice).to_contain_text("Keep stage 1 running.")
    person.type_cells(person.cell("readings", 3, "time"), cells[12:])
    expect(advice).to_contain_text("Stage 1 can stop.")
    person.shows_result("9.54")  # as in the kind's example.json
    person.page.focus("[data-field=method] select")
    person.page.select_option("[data-field=method] select", "rising_tail")
    expect(person.cell("readings", 0, "inlet_level")).to_be_visible()
    expect(advice).to_be_hidden()
    # The stage to report stays the same stage when one before it is deleted.
    person.press("Add a stage")
    person.fill({"Stage to report": "2"})
    person.page.locator("[data-card=remove]").first.click()
    expect(person.box("Stage to report")).to_have_value("1")
    person.press("Undo delete")
    expect(person.box("Stage to report")).to_have_value("2")
