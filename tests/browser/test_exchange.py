import io
import zipfile

import pytest
from openpyxl import load_workbook
from playwright.sync_api import expect

from tests.exchange.ags_files import checker_errors

TABLE = "Bench 2\nHead (cm);Water;Time (min);T (°C);Notes in {}\n590;500;1,0;20\n"


@pytest.mark.parametrize(("language", "width"), [("en", 1280), ("fa", 390)])
def test_a_table_is_corrected_before_it_is_used_and_a_workbook_comes_back(visit, language, width):
    technician = visit("technician", language, width)
    page, dialog = technician.page, technician.page.locator("dialog")
    technician.start_test("constant_head")
    technician.fill({"Specimen length": "8.6", "Specimen area": "85.72"})
    technician.choose_file(
        "Import a table",
        "t.csv",
        TABLE.format(language).encode("cp1252"),  # so that neither is remembered for the other
        page.locator("[data-list=trials]"),
    )
    expect(dialog.get_by_role("alert")).to_contain_text("Water")
    page.select_option("#unit-1", "mL")
    expect(dialog).to_contain_text("500 mL")
    technician.check_page()
    technician.press("Use these rows")
    technician.shows_result("1.42")
    technician.saving_is("saved")

    workbook = technician.download(page.locator("a[href$='sheet.xlsx']"))
    technician.start_test("constant_head")
    technician.choose_file("Import a workbook", "t.xlsx", workbook)
    technician.press("Replace the sheet with this")
    technician.shows_result("1.42")
    technician.saving_is("saved")


def test_the_client_takes_the_package_and_the_lab_imports_its_ags(visit, tmp_path):
    client = visit("client")
    client.page.goto("/projects/")
    client.page.get_by_role("link", name="Example Valley Dam").click()
    address = client.page.url
    client.press("Results and downloads")
    client.check_page()
    files = {
        name: client.download(client.page.locator(f"button[value={name}]"))
        for name in ("xlsx", "ags", "zip")
    }
    results = load_workbook(io.BytesIO(files["xlsx"])).active.max_row - 1
    assert 5 < results < len(zipfile.ZipFile(io.BytesIO(files["zip"])).namelist())
    assert checker_errors(files["ags"], tmp_path) == {}

    technician = visit("technician", "fa", 390)
    technician.page.goto(address + "import/")
    renamed = files["ags"].replace(b'"BH-1"', b'"BH-77"')
    technician.page.set_input_files(
        "#file", {"name": "a.ags", "mimeType": "text/plain", "buffer": renamed}
    )
    technician.sees("To add")
    technician.check_page()
    technician.press("Import", technician.page.locator("#preview"))
    technician.page.wait_for_selector("[data-state=done]")
    technician.press("Back to the project")
    technician.press("Boreholes", technician.page.locator(".tabs"))
    expect(technician.page.get_by_role("link", name="BH-77")).to_be_visible()


def test_the_api_browser_needs_no_other_site(visit):
    page = visit(None).page
    page.goto("/api/v1/docs/")
    page.click("[data-tag=sheets]")
    expect(page.get_by_text("/api/v1/sheets/reduce/")).to_be_visible()


def test_pasted_headings_are_read_and_a_full_disk_loses_nothing(visit):
    technician = visit("technician")
    page, technician.expects_refusals = technician.page, True
    technician.start_test("constant_head")
    full = {"errors": [{"path": "", "message": "The server's disk is full."}]}
    page.route("**/save/", lambda route: route.fulfill(status=503, json=full))
    technician.cell("trials", 0, "head").evaluate(
        """(cell) => {
          const clipboardData = new DataTransfer();
          clipboardData.setData("text/plain", "Time (min)\\tHead (m)\\n1\\t5.9");
          cell.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
        }"""
    )
    technician.press("Use these rows")
    technician.sees("The server's disk is full.")
    page.reload()
    expect(technician.cell("trials", 0, "head")).to_have_value("5.9")
    page.unroute("**/save/")
    technician.saving_is("saved")
