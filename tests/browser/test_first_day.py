"""From an empty installation to a client's download, following the first-steps list."""

import re

from tests.browser.server import serving
from tests.samples import PASSWORD, pdf_pages

MOST_PAGES = 18
NEW_PASSWORD = {"New password": PASSWORD, "The same again": PASSWORD}


def invite(administrator, name, button):
    administrator.fill({"Full name": f"The {name}", "Username": name})
    with administrator.page.expect_navigation():
        administrator.press(button)
    return administrator.page.input_value("#link")


def accept(person, link):
    person.page.goto(link)
    person.fill(NEW_PASSWORD)
    person.press("Save and sign in")
    person.page.wait_for_selector(".who")


def enter_table_3(technician):
    dialog = technician.page.locator("dialog")
    technician.press("Enter a test and submit it. Its borehole and sample can be added on the way.")
    technician.box("Project").select_option(index=1)
    technician.page.click("button[value=constant_head]")
    technician.add_borehole({"Borehole no.": "1"})
    technician.press("New sample")
    technician.fill({"Sample no.": "3", "Depth": "3"}, dialog)
    technician.press("Add", dialog)
    dialog.wait_for(state="hidden")
    technician.type_cells(technician.box("Specimen length"), ["8.6", "10.45"])
    technician.type_cells(technician.cell("trials", 0, "head"), ["590", "500", "60", "20"], "Tab")
    technician.submit()


def test_four_people_need_few_pages(visit, tmp_path):
    with serving(tmp_path, "--workers=1") as server:
        assert "password" not in server.printed
        everyone = [visit(None, url=server.url, width=390) for _person in range(4)]
        administrator, technician, supervisor, client = everyone
        administrator.page.goto(re.search(r"http\S+/welcome/\S+", server.printed)[0])
        administrator.check_page()
        lab = {"Laboratory name": "First Lab", "Full name": "The head", "Username": "head"}
        administrator.fill(lab | NEW_PASSWORD)
        administrator.press("Save and sign in")
        administrator.sees("Nobody can sign a report yet.")
        administrator.check_page()

        administrator.press("Add a supervisor to sign the reports, and your technicians.")
        links = {supervisor: invite(administrator, "supervisor", "Save and add another person")}
        links[technician] = invite(administrator, "technician", "Save and invite")
        administrator.check_page()
        administrator.page.fill("[name=new_client]", "First client")
        administrator.fill({"Job no.": "1", "Project name": "First job"})
        administrator.press("Save")
        links[client] = invite(administrator, "client", "Save and invite")
        administrator.sees("First steps")

        accept(technician, links[technician])
        enter_table_3(technician)
        accept(supervisor, links[supervisor])
        supervisor.page.locator("table.runs a").first.click()
        supervisor.fill({"Your password": PASSWORD})
        supervisor.press("Sign the report")
        supervisor.page.wait_for_selector("h1 .badge.signed")
        accept(client, links[client])
        (report,) = pdf_pages(client.download(client.page.locator("a.download")))

        assert "1.42" in report  # Publication 188, Table 3
        assert len(everyone) < sum(person.pages_seen for person in everyone) <= MOST_PAGES
