import json
import subprocess
from urllib.request import Request, urlopen

from playwright.sync_api import expect

from tests.browser.server import COMMAND
from tests.samples import PASSWORD, constant_head, pdf_pages, trial


def test_signed_runs_become_a_signed_fit(visit, demo):
    tokens = {
        user: subprocess.check_output(
            [*COMMAND, "token", user], env=demo.environment, text=True
        ).strip()
        for user in ("technician", "supervisor")
    }

    def send(user, path, **body):
        headers = {"Authorization": f"Token {tokens[user]}", "Content-Type": "application/json"}
        with urlopen(
            Request(f"{demo.url}/api/v1/{path}/", json.dumps(body).encode(), headers)
        ) as reply:
            return json.load(reply)

    project = send("technician", "projects", client=1, code="FIT-1", name="Fit", language="en")[
        "id"
    ]
    hole = send("technician", "boreholes", project=project, name="B")["id"]
    sample = send("technician", "samples", borehole=hole, name="S", depth=1)["id"]
    numbers = []
    # k doubles with each step of e, so half a step from Table 3's 1.417e-3 cm/s gives 2.00e-3.
    for void_ratio, volume in ((0.5, 500), (0.6, 1000), (0.7, 2000)):
        sheet = constant_head(void_ratio=void_ratio, trials=[trial(volume=f"{volume} cm3")])
        run = (
            f"runs/{send('technician', 'runs', project=project, sample=sample, sheet=sheet)['id']}"
        )
        send("technician", f"{run}/submit", version=1)
        numbers.append(
            send("supervisor", f"{run}/sign", version=2, password=PASSWORD)["report_number"]
        )

    technician = visit("technician")
    address = technician.start_test("void_ratio_fit", "FIT-1")
    technician.press("Take from signed tests")
    technician.press("Take")
    technician.fill({"Void ratio in the field": "0.55"})
    technician.shows_result("2.00")
    expect(technician.page.locator("#live")).to_contain_text("Taylor")
    technician.check_page()
    technician.submit()

    supervisor = visit("supervisor")
    supervisor.sign(address)
    pdf = supervisor.download(supervisor.page.get_by_role("link", name="Download the report"))
    text = " ".join(pdf_pages(pdf))
    assert "2.00" in text and all(number in text for number in numbers)


def test_a_single_well_is_asked_for_no_observation_wells(visit):
    person = visit("technician", width=390)
    person.start_test("pumping")
    wells = person.page.get_by_role("heading", name="Observation wells")
    person.box("Method").select_option("single_well")
    expect(wells).to_be_hidden()
    person.box("Method").select_option("theis")
    expect(wells).to_be_visible()
