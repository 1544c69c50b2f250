from datetime import timedelta

import pytest
from django.db.models import F
from django.test import Client as Browser

from permeability_app.models import AccessLink, Attempts, AuditEntry, Lab, User
from permeability_app.workflow.accounts import issue_link
from permeability_app.workflow.housekeeping import clear_expired
from tests.samples import PASSWORD

NEW = {"new_password": "another long password", "repeated": "another long password"}


def sign_in(username, password, **more):
    return Browser().post("/sign-in/", {"username": username, "password": password, **more})


def test_the_first_link_sets_up_the_lab_once(db):
    browser = Browser()
    assert browser.get("/").status_code == 503
    assert browser.get("/healthz").status_code == 200
    old, url = (f"/welcome/{issue_link(None, None)}/" for _ in range(2))
    assert browser.get(old).status_code == 404
    form = {
        "name": "خاک",
        "language": "fa",
        "time_zone": "Asia/Tehran",
        "full_name": "A",
        "username": "boss",
    }
    weak = browser.post(url, form | {"new_password": "password123", "repeated": "password123"})
    assert "too common" in weak.text and not Lab.objects.exists()
    assert 'dir="rtl"' in browser.post(url, form | NEW, follow=True).text
    assert User.objects.get().is_admin and Lab.objects.get().name == "خاک"
    assert Browser().post(url, form | NEW | {"username": "second"}).status_code == 404


def test_an_invitation_works_once_and_its_secret_is_not_stored(browser_of):
    admin = browser_of("admin")
    form = {"full_name": "New", "username": "new", "role": "technician", "is_active": "on"}
    url = admin.post(admin.post("/people/new/", form).url + "link/").context["address"]
    assert url.split("/")[-2] not in str(
        [*AccessLink.objects.values(), *AuditEntry.objects.values()]
    )
    assert sign_in("new", "anything at all").status_code == 200
    assert Browser().post(url, NEW).status_code == 302
    assert sign_in("NEW", NEW["new_password"]).status_code == 302
    assert Browser().get(url).status_code == 404


def test_a_reset_ends_other_sessions(people, browser_of):
    elsewhere = browser_of("technician")
    Browser().post(f"/welcome/{issue_link(people.admin, people.technician)}/", NEW)
    assert elsewhere.get("/").status_code == 302


def test_links_expire_and_are_cleared(people):
    url = f"/welcome/{issue_link(None, people.technician)}/"
    AccessLink.objects.update(expires_at=F("expires_at") - timedelta(days=7, seconds=1))
    assert Browser().get(url).status_code == 404
    clear_expired()
    assert not AccessLink.objects.exists()


def test_five_failures_start_a_growing_delay(people):
    def wait(seconds):
        Attempts.objects.update(since=F("since") - timedelta(seconds=seconds))

    assert [sign_in("technician", "no").status_code for _ in range(6)] == [200] * 5 + [429]
    assert sign_in("Technician", PASSWORD).status_code == 429
    assert sign_in("colleague", PASSWORD).status_code == 302
    wait(31)
    assert sign_in("technician", "no").status_code == 200
    wait(31)
    assert sign_in("technician", PASSWORD).status_code == 429
    wait(31)
    assert sign_in("technician", PASSWORD).status_code == 302


@pytest.mark.parametrize(
    ("wanted", "reached"), [("/tests/", "/tests/"), ("//elsewhere.example/", "/")]
)
def test_sign_in_leads_only_to_our_own_pages(people, wanted, reached):
    assert sign_in("technician", PASSWORD, next=wanted).url == reached


def test_changing_a_password_needs_the_present_one(browser_of):
    browser = browser_of("client")
    assert "password is wrong" in browser.post("/account/", NEW | {"password": "no"}).text
    assert browser.post("/account/", NEW | {"password": PASSWORD}).status_code == 302
    assert browser.get("/").status_code == 200
    assert sign_in("client", NEW["new_password"]).status_code == 302
