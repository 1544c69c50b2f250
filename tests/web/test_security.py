import base64
import hmac
import time

import pytest
from django.core import mail
from django.core.management import call_command
from django.test import Client

from permeability_app.models import Job, Lab, Report, User
from permeability_app.workflow import review, second_factor, signing
from permeability_app.workflow.accounts import issue_link
from permeability_app.workflow.refusals import NotAllowed, TooManyAttempts, WrongPassword
from tests.samples import PASSWORD

SECRET = b"12345678901234567890"


def code(secret, steps_ahead=0):
    """RFC 6238, written out apart from the library that the product uses."""
    digest = hmac.digest(secret, (int(time.time() // 30) + steps_ahead).to_bytes(8), "sha1")
    start = digest[-1] & 15
    return f"{(int.from_bytes(digest[start : start + 4]) & 0x7FFFFFFF) % 10**6:06}"


def after_password(username):
    browser = Client()
    browser.post("/sign-in/", {"username": username, "password": PASSWORD, "next": "/tests/"})
    return browser


def test_a_lab_can_require_codes_of_signers(quick_pdf, make_run, people, browser_of):
    Lab.objects.update(require_codes=True)
    run, browser = make_run("submitted"), browser_of("supervisor")
    assert browser_of("technician").get("/").status_code == 200
    assert browser.get("/").url == "/account/codes/"
    with pytest.raises(NotAllowed, match="codes"):
        signing.sign(people.supervisor, run, run.version, PASSWORD)
    secret = base64.b32decode(browser.get("/account/codes/").context["secret"])
    browser.post("/account/codes/", {"password": PASSWORD, "code": code(secret)})
    browser.post(f"/tests/{run.pk}/sign/", {"password": PASSWORD, "version": run.version})
    assert Report.objects.exists()


def test_a_code_is_needed_after_the_password_and_works_once(people):
    second_factor.turn_on(people.supervisor, SECRET, code(SECRET))
    browser = after_password("supervisor")
    assert browser.get("/").status_code == 302
    assert "code is wrong" in browser.post("/sign-in/code/", {"code": code(SECRET, 5)}).text
    fresh = code(SECRET, 1)
    assert browser.post("/sign-in/code/", {"code": fresh}).url == "/tests/"
    assert (
        "has been used" in after_password("supervisor").post("/sign-in/code/", {"code": fresh}).text
    )
    assert Client().post("/sign-in/code/", {"code": fresh}).url == "/sign-in/"


def test_guessing_codes_is_throttled_even_with_the_password(people):
    second_factor.turn_on(people.supervisor, SECRET, code(SECRET))
    pages = [
        after_password("supervisor").post("/sign-in/code/", {"code": "x"}).text for _ in range(6)
    ]
    assert ["Too many" in page for page in pages] == [False] * 5 + [True]


def test_a_reset_link_does_not_get_round_the_code_but_an_administrator_can_end_it(
    people, browser_of
):
    second_factor.turn_on(people.supervisor, SECRET, code(SECRET))
    browser, url = Client(), f"/welcome/{issue_link(None, people.supervisor)}/"
    assert (
        browser.post(url, {"new_password": PASSWORD, "repeated": PASSWORD}).url == "/sign-in/code/"
    )
    assert browser.get("/").status_code == 302
    browser_of("admin").post(f"/people/{people.supervisor.pk}/security/", {"codes_off": "1"})
    assert after_password("supervisor").get("/").status_code == 200


def test_signing_is_throttled(make_run, people):
    run = make_run("submitted")
    for refusal in [WrongPassword] * 5 + [TooManyAttempts]:
        with pytest.raises(refusal):
            signing.sign(people.supervisor, run, run.version, "wrong")


def test_a_token_is_stored_hashed_and_can_be_revoked(people, browser_of):
    browser = browser_of("client")
    token = browser.post("/account/tokens/", {"password": PASSWORD}).context["token"]
    headers, stored = (
        {"Authorization": f"Token {token}"},
        people.client.auth_token_set.values().get(),
    )
    assert token not in str(stored)
    browser_of("other_client").post("/account/tokens/", {"revoke": stored["token_key"]})
    assert Client().get("/api/v1/runs/", headers=headers).status_code == 200
    browser.post("/account/tokens/", {"revoke": stored["token_key"]})
    assert Client().get("/api/v1/runs/", headers=headers).status_code == 401


def test_pages_allow_only_our_own_scripts_and_styles(browser_of):
    policy = browser_of("stranger").get("/sign-in/")["Content-Security-Policy"]
    assert "default-src 'none'" in policy and "unsafe" not in policy and "*" not in policy


@pytest.fixture
def mailing(settings, people, django_capture_on_commit_callbacks):
    """Runs a change, then the jobs that it left, and gives who was told."""
    settings.SENDS_MAIL, settings.PUBLIC_URL = True, "https://lab.example"
    for user in User.objects.all():
        User.objects.filter(pk=user.pk).update(email=f"{user.username}@lab.example")

    def told(change):
        mail.outbox.clear()
        with django_capture_on_commit_callbacks(execute=True):
            change()
        call_command("worker", "--until-idle")
        return sorted(message.to[0].partition("@")[0] for message in mail.outbox)

    return told


def test_people_are_told_on_submit_return_and_issue(quick_pdf, mailing, make_run, people):
    run = make_run()
    assert mailing(lambda: review.submit(people.technician, run, 1)) == [
        "second_supervisor",
        "supervisor",
    ]
    assert f"https://lab.example/tests/{run.pk}/" in mail.outbox[0].body
    assert mailing(lambda: review.send_back(people.supervisor, run, 2, "Check")) == ["technician"]
    run.refresh_from_db()
    review.submit(people.technician, run, 3)
    assert mailing(lambda: signing.issue(people.supervisor, run, 4)) == ["client", "technician"]
    assert Report.objects.get().number in mail.outbox[0].subject


def test_a_mail_failure_never_blocks_a_signature(quick_pdf, mailing, make_run, people, monkeypatch):
    run = make_run("submitted")
    monkeypatch.setattr(Job, "save", lambda *_, **__: 1 / 0)
    assert mailing(lambda: signing.issue(people.supervisor, run, run.version)) == []
    assert Report.objects.exists()
