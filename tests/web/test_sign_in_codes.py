"""Required sign-in codes at the API's door, and recovery codes."""

import base64

import pytest
from django.urls import reverse

from permeability_app.api.urls import urlpatterns
from permeability_app.language.letters import PERSIAN_DIGITS
from permeability_app.models import AuditEntry, Lab, User
from permeability_app.workflow import second_factor
from tests.samples import PASSWORD
from tests.web.test_security import SECRET, after_password, code


def test_a_token_changes_nothing_until_its_signer_has_the_required_codes(people, api_of):
    Lab.objects.update(require_codes=True)
    User.objects.filter(pk=people.admin.pk).update(also_signs=True)
    api, tried = api_of("admin"), 0
    for route in urlpatterns:
        url = reverse(route.name, args=[1] * route.pattern.regex.groups)
        for method in set(getattr(route.callback, "actions", ())) - {"get", "head"}:
            reply = getattr(api, method)(url, {}, "application/json")
            assert reply.status_code == 403 and "sign-in codes" in reply.text, (method, url)
            tried += 1
    assert tried > 40
    assert api.get("/api/v1/runs/").status_code == 200
    assert api_of("technician").send("clients/", {"name": "One"}).status_code == 201
    second_factor.turn_on(people.admin, SECRET, code(SECRET))
    assert api.send("clients/", {"name": "Two"}).status_code == 201


@pytest.fixture
def issued(people):
    return second_factor.turn_on(people.supervisor, SECRET, code(SECRET))


def sign_in_with(typed):
    return after_password("supervisor").post("/sign-in/code/", {"code": typed}, follow=True).text


def test_recovery_codes_are_shown_once_and_stored_as_digests(people, browser_of):
    browser = browser_of("supervisor")
    secret = base64.b32decode(browser.get("/account/codes/").context["secret"])
    form = {"password": PASSWORD, "code": code(secret)}
    browser.post("/account/codes/", form)
    shown = browser.post("/account/codes/", form, follow=True).context["codes"].split()  # twice
    assert len(set(shown)) == 10
    again = browser.get("/account/codes/").text
    assert "Recovery codes left: 10." in again
    kept = (
        f"{again} {[*User.objects.values(), *AuditEntry.objects.values()]} {dict(browser.session)}"
    )
    assert shown[0] not in kept and shown[0].replace("-", "") not in kept


def test_a_recovery_code_works_once_however_it_is_typed_and_is_logged(issued, people):
    persian = issued[0].translate(str.maketrans("0123456789-", PERSIAN_DIGITS + " "))
    assert "Recovery codes left: 9." in sign_in_with(persian)
    entry = AuditEntry.objects.first()
    assert (entry.action, entry.actor) == ("recovery_used", people.supervisor)
    assert "already been used" in sign_in_with(issued[0])
    assert "Recovery codes left: 8." in sign_in_with(issued[1].replace("-", ""))


def test_guesses_at_both_kinds_of_code_share_one_limit(issued):
    for guess in ("000000", "1" * 20, "2" * 20, "3" * 19, "111111"):
        assert "is wrong" in sign_in_with(guess)
    assert "Too many attempts" in sign_in_with(issued[0])
    assert len(User.objects.get(username="supervisor").recovery_codes) == 10


def test_new_recovery_codes_take_the_password_and_end_the_old_ones(issued, browser_of):
    browser = browser_of("supervisor")
    refused = browser.post("/account/codes/", {"password": "no", "renew": "1"})
    assert "password is wrong" in refused.text
    page = browser.post("/account/codes/", {"password": PASSWORD, "renew": "1"}, follow=True)
    assert AuditEntry.objects.first().action == "recovery_issued"
    assert "is wrong" in sign_in_with(issued[0])
    assert "Recovery codes left: 9." in sign_in_with(page.context["codes"].split()[0])
    browser.post("/account/codes/", {"password": PASSWORD})
    person = User.objects.get(username="supervisor")
    assert (person.code_secret, person.recovery_codes) == ("", [])


def test_a_recovery_code_works_after_the_secret_key_is_lost(issued, settings):
    settings.SECRET_KEY = "another key"
    assert "Enter a recovery code" in sign_in_with(code(SECRET, 1))
    assert "turn them on again" in sign_in_with(issued[0])


def test_the_count_of_recovery_codes_is_in_the_language_of_whoever_signed_in(issued):
    User.objects.filter(username="supervisor").update(language="fa")
    page = sign_in_with(issued[0])
    assert "Recovery codes left" not in page
    assert "کد بازیابی" in page
