import shutil
from datetime import timedelta
from types import SimpleNamespace

import pytest
from django.utils import timezone

from permeability_app.models import AuditEntry, Job, Lab, SealKey, User, Vital
from permeability_app.web import banner
from permeability_app.workflow import status
from permeability_app.workflow.encryption import encrypt
from permeability_app.workflow.keys import make_key

PAGE = "/lab/status/"


@pytest.fixture(autouse=True)
def healthy(people, settings, tmp_path, monkeypatch):
    settings.DATA_DIR = tmp_path
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=50 << 30))
    make_key(None)
    Vital.note("worker")
    Vital.note("backup", chosen="", file="/backups/one.tarava", size=1 << 20, free=50 << 30)


def ago(**span):
    return timezone.now() - timedelta(**span)


def faults():
    lines = status.lines(Lab.current())
    return {line.name: line.text for line in lines if line.level == "fault"}


def test_a_healthy_lab_has_no_banner_though_it_has_no_address_or_mail(browser_of):
    admin = browser_of("admin")
    assert "needs-attention" not in admin.get("/").text
    page = admin.get(PAGE).text
    assert "no public address" in page and "Send a test message" not in page


def test_the_banner_is_for_administrators_in_their_language(browser_of):
    Vital.objects.filter(name="worker").update(at=ago(minutes=3))
    SealKey.objects.update(expires_at=ago(days=-29))
    assert "attention: Job worker, Seal." in browser_of("admin").get("/tests/").text
    for name in ("supervisor", "client", "stranger"):
        assert "needs-attention" not in browser_of(name).get("/", follow=True).text
    User.objects.update(language="fa")
    assert "، مهر دیجیتال" in browser_of("admin").get("/").text


def test_the_banner_asks_nothing_on_most_pages(
    lab, django_assert_num_queries, monkeypatch, settings
):
    settings.BANNER_KEPT_FOR = 20
    monkeypatch.setattr(banner.time, "monotonic", lambda: 0)
    assert banner.needing_attention(lab) == []
    Vital.objects.filter(name="worker").delete()
    with django_assert_num_queries(0):
        assert banner.needing_attention(lab) == []
    monkeypatch.setattr(banner.time, "monotonic", lambda: 20)
    assert banner.needing_attention(lab) == ["Job worker"]


def test_a_server_that_has_just_started_is_given_time():
    Vital.objects.update(at=ago(days=3))
    assert set(faults()) == {"backups", "worker"}
    Vital.note("started")
    assert not faults()


@pytest.mark.parametrize(("days", "words"), [(31, None), (29, "expires on"), (-1, "has expired")])
def test_the_seal_is_warned_of_thirty_days_ahead(days, words):
    SealKey.objects.update(expires_at=ago(days=-days))
    assert words in faults()["seal"] if words else not faults()


def test_a_lost_secret_key_names_who_is_locked_out_until_all_is_mended(settings):
    User.objects.filter(username="supervisor").update(code_secret=encrypt(b"secret"))
    settings.SECRET_KEY = "another"
    assert set(faults()) == {"seal", "secret_key"}
    make_key(None)
    assert list(faults()) == ["secret_key"] and "The supervisor" in faults()["secret_key"]
    User.objects.update(code_secret="")
    assert not faults()


def test_little_room_on_either_disk_is_a_fault(monkeypatch):
    Vital.note("backup", chosen="", file="one", size=1 << 20, free=200 << 20)
    assert "200.0 MB was free on the backup disk" in faults()["disk"]
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=90 << 20))
    assert "90.0 MB is free" in faults()["disk"]


def test_a_clock_set_back_is_a_fault(monkeypatch):
    yesterday = ago(days=1)
    monkeypatch.setattr(timezone, "now", lambda: yesterday)
    assert "Seal page" in faults()["clock"]


def test_failed_mail_is_a_fault_until_mail_goes_out_again(settings):
    settings.SENDS_MAIL = True
    Job.objects.create(kind="mail", state="failed", finished_at=ago(hours=1))
    assert "could not be sent: 1" in faults()["mail"]
    Job.objects.create(kind="mail", state="done", finished_at=ago(minutes=1))
    assert not faults()


def save(browser, **typed):
    usual = {"nightly_backups": "on", "backup_days": "30", "seen": Lab.current().version}
    return browser.post(PAGE, {"action": "save", **usual, **typed})


def test_the_backup_settings_are_saved_and_logged(browser_of, tmp_path):
    reply = save(browser_of("admin"), backup_folder=f'"{tmp_path}"', backup_days="۱۴")
    assert reply.status_code == 302
    assert (Lab.current().backup_folder, Lab.current().backup_days) == (str(tmp_path), 14)
    assert str(tmp_path) in str(AuditEntry.objects.order_by("pk").last().changes)


@pytest.mark.parametrize(
    ("field", "typed", "words"),
    [
        ("backup_folder", "backups", "full path"),
        ("backup_folder", "{tmp}/unplugged", "has no folder"),
        ("backup_folder", "{tmp}/" + "x" * 300, "cannot write"),
        ("backup_folder", "{static}/css", "Anyone can download"),
        ("backup_days", "0", "from 1 to 3650"),
        ("backup_days", "a month", "from 1 to 3650"),
    ],
)
def test_a_bad_choice_is_refused_at_its_field(browser_of, tmp_path, settings, field, typed, words):
    typed = typed.format(tmp=tmp_path, static=settings.ASSET_DIR)
    reply = save(browser_of("admin"), **{field: typed})
    assert words in reply.context["backups"].errors[field][0] and f'value="{typed}"' in reply.text
    assert Lab.current().backup_folder == "" and not (tmp_path / "unplugged").exists()
