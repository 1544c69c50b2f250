from types import SimpleNamespace

import pytest
from django.core.exceptions import ValidationError
from django.test import Client as Browser

from permeability_app.models import Lab
from permeability_app.reports.heading import Heading
from permeability_app.reports.rendering import render_html
from permeability_app.workflow import compilations, review, revisions, signing
from permeability_app.workflow.accounts import issue_link
from permeability_app.workflow.addresses import public_url, read_public_url
from permeability_app.workflow.mail import send_notice
from tests.samples import PASSWORD

pytestmark = pytest.mark.usefixtures("quick_pdf")
PUBLIC = "https://lab.example.com"
LOOPBACK = (
    "localhost LOCALHOST. a.localhost 127.0.0.1:8000 127.1 2130706433 0.0.0.0 [::1] [::ffff:7f00:1]"
)


def test_addresses_that_would_be_dead_links_are_refused():
    faults = {
        "only on the server": [f"http://{host}/" for host in LOOPBACK.split()],
        "whole web address": [
            *("lab.example.com", "ftp://lab.example.com", "https://", "https://lab example.com"),
            *("https://[", "https://lab.example.com:99999", "https://آزمایشگاه.ir"),
        ],
        "no page after it": [f"{PUBLIC}/verify/", f"{PUBLIC}?a=1"],
        "password": ["https://me:secret@lab.example.com"],
    }
    for fault, addresses in faults.items():
        for address in addresses:
            with pytest.raises(ValidationError, match=fault):
                read_public_url(address)
    assert read_public_url(" HTTPS://Lab.Example.com:443/\u200f") == PUBLIC
    assert read_public_url("http://192.168.1.۵:8000") == "http://192.168.1.5:8000"


def test_which_address_wins(lab, settings):
    for host in (*LOOPBACK.split(), "192.168.1.5", "labserver:8000", "lab.local"):
        assert public_url(f"http://{host}/") == ""
    assert public_url("https://signer.example.com/") == "https://signer.example.com"
    Lab.objects.update(public_url=PUBLIC)
    assert public_url("https://signer.example.com/") == PUBLIC
    settings.PUBLIC_URL = "http://127.0.0.1:8000"
    assert public_url() == PUBLIC
    settings.PUBLIC_URL = "https://set.example.com"
    assert public_url() == "https://set.example.com"


@pytest.mark.parametrize("site_url", ["", "http://127.0.0.1:8000/", f"{PUBLIC}/"])
def test_a_report_has_a_live_link_or_none(make_run, people, site_url):
    run = make_run("submitted")
    report = signing.sign(people.supervisor, run, run.version, PASSWORD, site_url)
    page = render_html(report.sheet, report.result, Heading(**report.heading))
    is_public = PUBLIC in site_url
    assert report.heading["verify_url"] == (f"{PUBLIC}/verify/" if is_public else "")
    assert report.heading["code"] in page
    assert ('class="qr"' in page) == ("/verify/" in page) == is_public
    assert ("give the laboratory this code" in page) != is_public


def test_set_up_asks_for_the_address(db):
    browser, link = Browser(), f"/welcome/{issue_link(None, None)}/"
    form = {"name": "Lab", "language": "en", "time_zone": "UTC", "full_name": "A", "username": "a"}
    form |= {"new_password": PASSWORD, "repeated": PASSWORD}
    page = browser.post(link, form | {"public_url": "http://127.0.0.1:8000"})
    assert list(page.context["lab_form"].errors) == ["public_url"]
    assert 'value="http://127.0.0.1:8000"' in page.text
    browser.post(link, form | {"public_url": f"{PUBLIC}/"})
    assert Lab.objects.get().public_url == PUBLIC


def test_the_settings_say_when_the_environment_wins(browser_of, settings):
    assert "TARAVA_URL" not in browser_of("admin").get("/lab/").text
    settings.PUBLIC_URL = PUBLIC
    assert f"TARAVA_URL setting is {PUBLIC}" in browser_of("admin").get("/lab/").text


def test_the_api_keeps_the_same_rules(api_of):
    api = api_of("admin")
    for field in ("public_url", "timestamp_url"):
        answer = api.send("lab/", {"version": 1, field: "http://localhost"}, "patch")
        assert [error["path"] for error in answer.json()["errors"]] == [field]
    api.send("lab/", api.read("lab/") | {"public_url": f"{PUBLIC}/"}, "patch")
    assert api.read("lab/")["public_url"] == PUBLIC


def test_mail_links_to_the_address(make_run, people, mailoutbox):
    Lab.objects.update(public_url=PUBLIC)
    people.supervisor.email = "supervisor@example.com"
    people.supervisor.save()
    run = make_run("submitted")
    asked = {"event": "submitted", "run": run.pk, "person": people.supervisor.pk}
    send_notice(SimpleNamespace(job=SimpleNamespace(arguments=asked)))
    assert PUBLIC + run.get_absolute_url() in mailoutbox[0].body


def test_the_site_answers_at_the_address_and_no_other(people, settings):
    ours = "permeability_app.web.public_host.accept_public_host"
    settings.MIDDLEWARE = list(dict.fromkeys([ours, *settings.MIDDLEWARE]))
    browser = Browser(enforce_csrf_checks=True, headers={"Host": "lab.example.com"})
    assert browser.get("/sign-in/").status_code == 400
    Lab.objects.update(public_url=PUBLIC)
    assert browser.get("/sign-in/", headers={"Host": "other.example.com"}).status_code == 400
    token = browser.get("/sign-in/").cookies[settings.CSRF_COOKIE_NAME].value
    form = {"username": "client", "password": PASSWORD, "csrfmiddlewaretoken": token}
    for origin, status in (("https://other.example.com", 403), (PUBLIC, 302)):
        assert browser.post("/sign-in/", form, headers={"Origin": origin}).status_code == status


@pytest.mark.parametrize("kind", ["project_summary", "darcy"])
@pytest.mark.parametrize("fate", ["Withdrawn", "Superseded"])
def test_the_public_page_says_when_a_cited_report_is_not_current(
    make_run, site, people, browser_of, kind, fate
):
    source = make_run("signed")
    if kind == "darcy":
        sheet = {"kind": kind, "gradient": 1, "k": "1.417e-5 m/s", "reports": source.report.number}
        report = make_run("signed", sheet).report
    else:
        new = compilations.new_compilation(kind, site.project)
        run = compilations.compile_reports(people.technician, new, 1, [source.report], "")
        report = signing.issue(people.supervisor, run, run.version)
    stranger, address = browser_of("stranger"), f"/verify/{report.heading['code']}/"
    assert "verdict success" in stranger.get(address).text
    if fate == "Withdrawn":
        revisions.withdraw(people.supervisor, source, "A leak", PASSWORD)
    else:
        draft = revisions.amend(people.technician, source, "A leak")
        draft = review.submit(people.technician, draft, draft.version)
        signing.issue(people.supervisor, draft, draft.version)
    page = stranger.get(address).text
    assert "verdict success" not in page and f"{source.report.number}</span>: {fate}" in page
    assert [word for word in ("A leak", "Owner", "Dam", "BH-1", "cm/s") if word in page] == []
