import re

import pytest
from playwright.sync_api import expect

from tests.samples import pdf_pages


def test_a_pile_is_drawn_solved_read_and_signed(visit):
    engineer = visit("technician")
    page, address = engineer.page, engineer.start_test("seepage")
    engineer.box("Structure").select_option("weir")
    engineer.fill({"Width of the base": "9"})
    engineer.box("Structure").select_option("sheet_pile")
    engineer.fill({"Pile depth": "5"})
    engineer.sees("Cross-section")
    engineer.fill({"Upstream water level": "4"})
    engineer.cell("layers", 0, "thickness").fill("10")
    engineer.cell("layers", 0, "k").fill("1e-3")
    engineer.press("Empty what does not apply")
    engineer.shows_result("2.00")  # k·H / 2
    net = page.locator("[data-lookup]:not(.stale) img")
    net.click(position={"x": 470, "y": 220})
    head = float(re.search(r"Head \W([\d.]+)", page.inner_text(".reading"))[1])
    engineer.press("Add to the points")
    solved = page.locator("[data-list=probes] [data-derived=head]").first
    expect(solved).not_to_be_empty()
    assert float(solved.inner_text()) == pytest.approx(head, abs=0.02)
    engineer.submit()

    supervisor = visit("supervisor")
    row = supervisor.page.locator("tr", has_text="Seepage · Sheet pile").filter(has_text="2.00 ×")
    expect(row).to_have_count(1)
    supervisor.sign(address)
    supervisor.page.wait_for_selector(".pages img")
    supervisor.page.locator("[data-lookup] .scrolls").press("ArrowRight")
    expect(supervisor.page.locator(".reading")).to_contain_text("kPa")
    link = supervisor.page.get_by_role("link", name="Download the report")
    assert "Nf = 5.00, Nd = 10" in pdf_pages(supervisor.download(link))[0]


def test_heave_is_solved_by_a_job_that_can_be_cancelled(visit):
    engineer = visit("technician", "fa", 390)
    engineer.start_test("heave")
    engineer.box("Mesh").select_option("fine")
    angles = {"Friction angle": "40", "Dilation angle": "40", "Wall friction angle": "40"}
    engineer.fill({"Pile depth": "5", "Head loss": "10", "Saturated unit weight": "19.62"} | angles)
    expect(engineer.page.locator("progress[value]")).to_be_visible()
    engineer.press("Submit for signature")
    engineer.sees("It must be solved first. Press the button again once there is a result.")
    engineer.press("Cancel")
    engineer.sees("Cancelled.")
    engineer.box("Mesh").select_option("coarse")
    engineer.sees("Boiling at the surface")
    expect(engineer.page.locator("[data-name=mechanism] img")).to_be_visible()
    engineer.check_page()
    engineer.submit()
