import math
from datetime import datetime, timedelta

import pytest
from playwright.sync_api import expect

from tests.exchange.table_files import solinst_csv

FIRST_ROW = datetime(2016, 7, 29, 14, 57, 44)
WAIT, DURATION = 600, 1500  # s before the slug, and of the whole record
SECTION = {
    "Top of section": "20",
    "Bottom of section": "23",
    "Water table": "5",
    "Casing diameter": "50",
    "Section diameter": "100",
}


def slug_test():
    """13 m of water above the sensor, then a slug of 1 m that decays with T0 = 300 s."""
    seconds = sorted([*range(DURATION), 700])  # as in the real files, one time stands twice
    return solinst_csv(
        (FIRST_ROW + timedelta(seconds=t), 13 + (t >= WAIT) * math.exp((WAIT - t) / 300))
        for t in seconds
    )


@pytest.mark.parametrize(("language", "width"), [("en", 1280), ("fa", 390)])
def test_a_solinst_file_becomes_a_k_with_its_start_chosen_on_the_plot(visit, language, width):
    technician = visit("technician", language, width)
    page, dialog = technician.page, technician.page.locator("dialog")
    technician.start_test("lefranc")
    technician.box("Method").select_option("falling_head")
    technician.box("Geometry").select_option("section")
    technician.fill(SECTION)
    technician.choose_file("Import a table", "slug.csv", slug_test())
    technician.box("What the levels are", dialog).select_option("height")
    technician.fill({"Tape reading of the depth to water": technician.digits("5.00")}, dialog)
    page.keyboard.press("Tab")
    technician.sees("The report will say:")

    plot = dialog.locator("[data-name=whole] img")
    size = plot.bounding_box()
    # The axes run from 15 % to 97 % of the picture, with a margin of 5 % at each end.
    across = 0.149 + 0.821 * (0.05 + (WAIT - 5) / DURATION) / 1.1
    plot.click(position={"x": across * size["width"], "y": size["height"] * 0.07})
    expect(dialog.locator("[data-name=taken]")).to_be_visible()
    chosen = datetime.fromisoformat(technician.box("Start of the test", dialog).input_value())
    assert (chosen - FIRST_ROW).total_seconds() == WAIT  # the peak, though the press was before it
    technician.check_page()
    technician.press("Use these rows")
    technician.shows_result("1.42")  # Hvorslev's, as beside LEFRANC_K
    expect(page.locator(".conversion")).to_contain_text(technician.digits("18.000"))
    technician.saving_is("saved")
