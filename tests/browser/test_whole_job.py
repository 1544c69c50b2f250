"""A schedule of twelve samples, from the client's file to the client's single PDF."""

import json
import re

import pypdfium2
import pytest
from playwright.sync_api import expect

from tests.samples import PASSWORD, TABLE_3_K, attachments_of

MOST_CLICKS = 15
SAMPLES = [(f"BH-{hole}", f"U{number}") for hole in (1, 2, 3) for number in (1, 2, 3, 4)]
SCHEDULES = {
    "en": ("Borehole,Sample,Depth (m),Test,Due", "Constant head,2031-01-03"),
    "fa": ("گمانه,نمونه,عمق (متر),آزمایش,موعد", "بار ثابت,۱۴۰۹/۱۰/۱۳"),
}
# Every click of the mouse, and what is typed into a password box, as the page itself sees them.
WATCH = """
addEventListener("mousedown", () => note("click"), true);
addEventListener("submit", ({ target }) => {
  if (target.querySelector("[type=password]")?.value) note("password");
}, true);
"""


def watched(person, events):
    person.context.expose_function("note", events.append)
    person.context.add_init_script(WATCH)
    person.page.goto("/")
    return person


def choose(person, label, place):
    """A menu takes two clicks, which Playwright does not make."""
    person.box(label).select_option(index=place)
    person.page.evaluate("note('click'), note('click')")


def add_project(supervisor, code):
    supervisor.page.goto("/projects/new/")
    supervisor.box("Client").select_option(label="Example Road Builders")
    supervisor.box("Language of reports").select_option(supervisor.language)
    supervisor.fill({"Job no.": code, "Project name": "Twelve samples"})
    supervisor.press("Save")
    supervisor.sees("Import the schedule")
    return supervisor.page.url


def import_and_assign(supervisor):
    page, (headings, wanted) = supervisor.page, SCHEDULES[supervisor.language]
    rows = [f"{hole},{name},{name[1]},{wanted}" for hole, name in SAMPLES]
    file = {
        "name": "schedule.csv",
        "mimeType": "text/csv",
        "buffer": "\n".join([headings, *rows]).encode(),
    }
    supervisor.press("Import the schedule")
    with page.expect_file_chooser() as chooser:
        page.click("#file")
    chooser.value.set_files(file)
    supervisor.press("Import", page.locator("#preview"))
    supervisor.press("Back to the project")
    page.click("[data-tick-all]")
    people = supervisor.box("Assigned to").locator("option").all_inner_texts()
    choose(supervisor, "Assigned to", len(people) - 1)  # the technician
    with page.expect_navigation():
        supervisor.press("Assign open requests")
    supervisor.check_page()


def enter_all(technician, code):
    """Publication 188, Table 3, with a volume for each sample. The sizes are typed once."""
    page = technician.page
    page.locator("#to-do tr", has_text=code).get_by_role("button").first.click()
    for place, (_hole, name) in enumerate(SAMPLES):
        page.wait_for_selector(".bench:not([data-loading])")
        expect(page.locator("#sample option:checked")).to_contain_text(name)
        if not place:
            sizes = {"length": "8.6 cm", "diameter": "10.45 cm", "area": "85.72 cm2"}
            technician.fill({f"Specimen {name}": size for name, size in sizes.items()})
            technician.check_page()
        readings = ["590", str(500 + 10 * place), "60", "20"]
        technician.type_cells(technician.cell("trials", 0, "head"), readings, key="Tab")
        is_last = place == len(SAMPLES) - 1
        with page.expect_navigation():
            label = "Submit for signature" if is_last else "Submit and start the next"
            page.get_by_role("button", name=technician.words(label)).press("Enter")


def review_and_sign(supervisor):
    page = supervisor.page
    page.route("**/pages/", lambda route: route.fulfill(body="<p></p>"))  # other tests draw them
    page.reload()
    with page.expect_navigation():
        supervisor.press("Review and sign")
    supervisor.check_page()
    for _test in SAMPLES:
        with page.expect_navigation():
            page.keyboard.press("KeyA")
    supervisor.check_page()
    page.click("[type=password]")
    page.keyboard.type(PASSWORD)
    supervisor.press("Sign the reports")
    page.wait_for_selector("[data-state=done]", timeout=90_000)
    supervisor.check_page()
    return re.findall(r"DEMO-\d+-\d+", page.inner_text("#job"))


@pytest.mark.parametrize(("language", "width"), [("en", 1280), ("fa", 390)])
def test_twelve_samples_reach_the_client_in_one_pdf(visit, language, width):
    code, events = f"JOB-{language}", []
    supervisor = watched(visit("supervisor", language, width), events)
    technician = watched(visit("technician", language, width), events)
    client = watched(visit("other-client", language, width), events)
    add_project(supervisor, code)
    events.clear()

    import_and_assign(supervisor)
    technician.page.reload()
    enter_all(technician, code)
    numbers = review_and_sign(supervisor)
    client.page.reload()
    job = client.page.locator(".job-line", has_text=code)
    expect(job).to_contain_text(re.compile(rf"{client.digits(12)} \S+ {client.digits(12)}"))
    client.check_page()
    pdf = client.download(job.get_by_role("button"))

    assert events.count("password") == 1 and 8 < events.count("click") <= MOST_CLICKS
    serials = [int(number[-4:]) for number in numbers]
    assert serials == list(range(serials[0], serials[0] + len(SAMPLES)))
    with pypdfium2.PdfDocument(pdf) as bound:
        assert len(bound) == 3 + len(SAMPLES) and len(list(bound.get_toc())) == 3 + 3 + len(SAMPLES)
    files = attachments_of(pdf)
    assert list(files) == [f"{number}.pdf" for number in numbers]
    last = attachments_of(files[f"{numbers[-1]}.pdf"])
    assert json.loads(last["report.json"])["language"] == language
    assert json.loads(last["result.json"])["k20"] == pytest.approx(TABLE_3_K * 610 / 500, rel=1e-4)
