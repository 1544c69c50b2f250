"""Invitations, and what a new laboratory is told."""

import re

import pytest
from django.test import Client as Browser

from permeability_app.models import AccessLink, Client, Job, Project, User
from permeability_app.workflow import first_steps
from tests.samples import PASSWORD, fresh

NEW_PERSON = {"full_name": "A newcomer", "username": "new", "role": "technician", "is_active": "on"}


def link_in(text):
    return re.search(r"/welcome/[\w-]+/", text)[0]


def test_saving_a_person_shows_their_link_once(browser_of):
    browser = browser_of("admin")
    page = browser.post("/people/new/", NEW_PERSON, follow=True)
    assert Browser().get(link_in(page.text)).status_code == 200
    assert "/welcome/" not in browser.get(page.request["PATH_INFO"]).text


def test_it_is_mailed_too_and_using_either_link_ends_both(browser_of, mail_sent):
    with mail_sent() as sent:
        page = browser_of("admin").post(
            "/people/new/", NEW_PERSON | {"email": "new@example.com"}, follow=True
        )
    (message,) = sent["new"]
    mailed, shown = link_in(message.body), link_in(page.text)
    assert mailed.split("/")[2] not in str(
        list(Job.objects.values()) + list(AccessLink.objects.values())
    )
    assert Browser().get(shown).status_code == 200
    Browser().post(mailed, {"new_password": PASSWORD, "repeated": PASSWORD})
    assert User.objects.get(username="new").check_password(PASSWORD)
    assert Browser().get(shown).status_code == 404


def test_the_api_invites_by_mail(api_of, mail_sent):
    with mail_sent() as sent:
        api_of("admin").send(
            "people/", {"username": "new", "full_name": "New", "email": "new@example.com"}
        )
    assert list(sent) == ["new"]


@pytest.mark.usefixtures("quick_pdf")
def test_a_lone_administrator_is_told_who_can_sign(make_run, lab, people, browser_of):
    User.objects.exclude(role__in=("admin", "client")).update(is_active=False)
    browser, run = browser_of("admin"), make_run("submitted", by=people.admin)
    assert "Nobody can sign a report yet." in browser.get("/").text
    assert "Nobody can sign this yet." in browser.get(run.get_absolute_url()).text
    assert "Nobody can sign" not in browser.post("/first-steps/", {"do": "alone"}, follow=True).text
    browser.post(f"/tests/{run.pk}/sign/", {"version": fresh(run).version, "password": PASSWORD})
    assert fresh(run).report.heading["self_signed"]


@pytest.mark.usefixtures("quick_pdf")
def test_the_list_lasts_until_a_client_downloads(make_run, lab, browser_of):
    run = make_run("submitted")
    assert (
        "can be signed by: The second_supervisor, The supervisor."
        in browser_of("technician").get(run.get_absolute_url()).text
    )
    assert first_steps.progress(lab) == (True, True, True, True, False)
    address = f"/reports/{make_run('signed').report.pk}.pdf"
    browser_of("admin").get(address)
    assert "First steps" in browser_of("admin").get("/").text
    browser_of("client").get(address)
    assert "First steps" not in browser_of("admin").get("/").text


def test_a_project_can_name_a_new_client_and_a_refusal_leaves_none_behind(site, browser_of):
    browser, project = (
        browser_of("technician"),
        {"name": "Weir", "language": "en", "new_client": "Another"},
    )
    assert "exists already" in browser.post("/projects/new/", project | {"code": "P-1"}).text
    assert (
        "not both"
        in browser.post("/projects/new/", project | {"code": "P-2", "client": site.client.pk}).text
    )
    assert not Client.objects.filter(name="Another").exists()
    browser.post("/projects/new/", project | {"code": "P-2"})
    browser.post("/projects/new/", project | {"code": "P-3", "new_client": " OWNER "})
    assert [str(project.client) for project in Project.objects.all()] == [
        "Owner",
        "Another",
        "Owner",
    ]
