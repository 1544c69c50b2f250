"""The commands that Django brings, which we replace."""

import io
import subprocess
import sys

import pytest
from django.core.management import CommandError, call_command

from permeability_app.management.commands import test as test_command
from permeability_app.models import AuditEntry, User
from tests.samples import PASSWORD, ROOT

GOOD = "quartz and feldspar"


def run(*arguments):
    call_command(*arguments, stdout=(output := io.StringIO()), stderr=output)
    return output.getvalue()


@pytest.fixture
def types(monkeypatch):
    def answer_with(*answers):
        waiting = list(answers)
        monkeypatch.setattr("getpass.getpass", lambda _question: waiting.pop(0))
        monkeypatch.setattr("builtins.input", lambda _question: waiting.pop(0))

    return answer_with


def logged(user):
    entries = AuditEntry.objects.filter(record_type="user", record_id=user.pk, actor=None)
    return [entry.action for entry in entries.order_by("pk")]


def test_changepassword_keeps_the_rules_and_is_logged(people, types):
    types("password123", "password123", GOOD, "a slip", GOOD, GOOD)
    printed = run("changepassword", "TECHNICIAN")
    assert "too common" in printed and "differ" in printed
    assert User.objects.get(username="technician").check_password(GOOD)
    assert logged(people.technician) == ["password_set"]


def test_changepassword_gives_up_without_a_change(people, types):
    types(*["short"] * 6)
    with pytest.raises(CommandError, match="nothing was changed"):
        run("changepassword", "technician")
    assert User.objects.get(username="technician").check_password(PASSWORD)


def test_createsuperuser_adds_a_logged_administrator(lab, types):
    types("chief", "The Chief", GOOD, GOOD)
    run("createsuperuser")
    chief = User.objects.get()
    assert chief.is_admin and chief.check_password(GOOD) and chief.full_name == "The Chief"
    assert logged(chief) == ["created", "password_set"]


def test_createsuperuser_without_questions(people, monkeypatch):
    assert "reset-link chief" in run("createsuperuser", "--noinput", "--username", "chief")
    assert not User.objects.get(username="chief").has_usable_password()
    monkeypatch.setenv("DJANGO_SUPERUSER_PASSWORD", "12345")
    for name, fault in (
        ("CHIEF", "already"),
        ("a b", "Username: "),
        ("", "--username"),
        ("x", "short"),
    ):
        with pytest.raises(CommandError, match=fault):
            run("createsuperuser", "--noinput", "--username", name)


def test_createsuperuser_leaves_the_first_administrator_to_the_set_up_page(db):
    with pytest.raises(CommandError, match="tarava serve"):
        run("createsuperuser", "--noinput", "--username", "chief")


def test_the_test_command_runs_pytest_and_fails_if_nothing_ran():
    command = [sys.executable, ROOT / "manage.py", "test", "-k", "no_such", "tests/compute"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == pytest.ExitCode.NO_TESTS_COLLECTED and "deselected" in done.stdout


def test_the_test_command_refuses_where_there_are_no_tests(monkeypatch, tmp_path):
    monkeypatch.setattr(test_command, "CHECKOUT", tmp_path)
    with pytest.raises(CommandError, match="No tests were run"):
        run("test")
