"""Publication 188's Table 3, from an empty project to the client's download."""

import json
import subprocess
from urllib.request import Request, urlopen

import pytest
from playwright.sync_api import expect

from permeability_app.sheets.analyses.seepage.sheet import STRUCTURES
from permeability_app.sheets.registry import EVERY_KIND
from tests.browser.server import COMMAND
from tests.samples import pdf_pages

LITRES = (
    "0 0.05 0.08 0.12 0.15 0.18 0.21 0.25 0.27 0.30 0.32 0.35 0.38 0.41 0.44 0.47 0.49 "
    "0.50 0.50 0.50 0.50 0.50 0.50"
)


def add_project(person, code):
    person.press("Projects")
    person.press("New project")
    person.box("Client").select_option(label="Example Water Authority")
    person.box("Language of reports").select_option(person.language)
    person.fill({"Job no.": code, "Project name": f"Table 3 {person.language}"})
    person.check_page()
    person.press("Save")
    person.sees("Import the schedule")
    return person.page.url


def enter_constant_head(person):
    page, dialog = person.page, person.page.locator("dialog")
    person.press("New test")
    page.click("button[value=constant_head]")
    person.add_borehole({"Borehole no.": "1"})
    person.press("New sample")
    person.fill(
        {"Sample no.": "3", "Depth": person.digits("3"), "Soil description": "Silty clay"}, dialog
    )
    person.check_page()
    person.press("Add", dialog)
    expect(dialog).to_be_hidden()

    person.type_cells(person.box("Specimen length"), ["8.6", "10.45", "85.72"])
    person.type_cells(person.cell("trials", 0, "head"), ["590", "500", "60", "20"], key="Tab")
    person.shows_result("1.42")
    page.click("[data-cards-do=add]")
    person.box("Phase").select_option("before_saturation")
    readings = [value for pair in enumerate(LITRES.split()) for value in pair]
    person.type_cells(person.cell("readings", 0, "time"), readings)
    person.shows_result("1.42")
    expect(page.locator("[data-working]")).to_contain_text(person.digits("85.72 × 590 × 60"))
    expect(page.locator("[data-charts] img")).to_have_count(2)
    person.saving_is("saved")
    person.check_page()
    person.submit()
    return page.url


def enter_falling_head(person, project):
    person.page.goto(project)
    person.press("New test")
    person.page.click("button[value=falling_head]")
    person.box("Borehole").select_option(label="1")
    person.box("Sample").select_option(index=1)
    sizes = {"Specimen length": "8.6", "Specimen area": "85.72", "Standpipe area": "10.54"}
    person.fill({label: person.digits(size) for label, size in sizes.items()})
    person.page.select_option("[data-unit='trials.time']", "min")
    person.type_cells(person.cell("trials", 0, "head_start"), ["100", "50", "30", "20"])
    person.shows_result("4.07")
    person.submit()
    return person.page.url


@pytest.mark.parametrize(("language", "width"), [("en", 1280), ("fa", 390)])
def test_table_3_reaches_the_client(visit, language, width):
    technician = visit("technician", language, width)
    technician.check_page()
    project = add_project(technician, f"T3-{language}")
    runs = [enter_constant_head(technician), enter_falling_head(technician, project)]

    client = visit("client", language, width)
    client.page.goto(project)
    expect(client.page.locator("a.download")).to_have_count(0)
    supervisor = visit("supervisor", language, width)
    supervisor.check_page()
    for run in runs:
        supervisor.page.goto("/")
        expect(
            supervisor.page.locator(f"a[href='{run.removeprefix(supervisor.url)}']")
        ).to_be_visible()
        supervisor.sign(run)

    client.page.reload()
    client.check_page()
    for link, k in zip(client.page.locator("a.download").all(), ("1.42", "4.07"), strict=True):
        (text,) = pdf_pages(client.download(link))
        assert sorted(client.digits(k)) in [sorted(text[i : i + 4]) for i in range(len(text))]
        assert link.inner_text().removeprefix("DEMO").removesuffix(".pdf") in text
    assert visit("other-client").context.request.get(runs[0]).status == 404


def test_a_script_can_use_the_demo(demo):
    token = subprocess.check_output(
        [*COMMAND, "token", "supervisor"], env=demo.environment, text=True
    )
    headers = {"Authorization": f"Token {token.strip()}"}
    with urlopen(Request(f"{demo.url}/api/v1/runs/?page_size=500", headers=headers)) as reply:
        runs = json.load(reply)["results"]
    assert {run["status"] for run in runs} == {"draft", "submitted", "signed"}
    assert {run["kind"] for run in runs} == set(EVERY_KIND)
    assert {
        run["result"]["structure"] for run in runs if run["kind"] == "seepage" and run["result"]
    } == set(STRUCTURES)
    sections = [run for run in runs if run["kind"] == "lugeon" and run["status"] == "signed"]
    dam = [run for run in sections if run["borehole"] == sections[-1]["borehole"]]
    assert len({run["result"]["pattern"] for run in dam} - {"undetermined"}) == 5
