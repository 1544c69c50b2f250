import io
from datetime import timedelta

import pytest
from django.core.management import CommandError, call_command
from django.utils import timezone

from benchmarks.installation import free_port
from permeability_app.management import diagnosis
from permeability_app.management.backups.nightly import back_up_if_due
from permeability_app.management.commands import doctor, serve
from permeability_app.models import Lab, Vital, triggers
from permeability_app.workflow import folder_memory
from permeability_app.workflow.accounts import issue_link
from permeability_app.workflow.keys import make_key

pytestmark = pytest.mark.usefixtures("data")


def diagnosed():
    printed = io.StringIO()
    try:
        call_command("doctor", stdout=printed)
    except SystemExit as stopped:
        assert stopped.code == 1
        return [line for line in printed.getvalue().splitlines() if line.startswith("FAULT")]
    assert "FAULT" not in printed.getvalue()
    return []


@pytest.fixture
def start(monkeypatch):
    """All that `serve` does before its processes start."""
    monkeypatch.setattr(serve, "run_site", lambda *_: None)
    monkeypatch.setattr(serve.connections, "close_all", lambda: None)
    monkeypatch.setattr(serve, "bring_up_to_date", lambda: None)

    def run(*flags):
        call_command("serve", *flags, port=free_port(), stdout=(printed := io.StringIO()))
        return printed.getvalue()

    return run


def test_before_the_first_start_all_is_well_and_nothing_is_made(command, tmp_path):
    code, printed = command("doctor", TARAVA_DATA_DIR=str(tmp_path / "new"))
    assert code == 0 and "No faults" in printed
    assert not (tmp_path / "new").exists()


def test_every_fault_is_named_at_once(command, data, tmp_path):
    (tmp_path / "weasyprint.py").write_text("print('advice')\nraise OSError('cannot load library')")
    without_pango = {"PYTHONPATH": str(tmp_path)}
    (data / "secret-key").touch()
    (data / "tarava.sqlite3").write_text("not a database" * 99)
    code, printed = command("doctor", TARAVA_URL="https://lab.example/x", **without_pango)
    faults = [line for line in printed.splitlines() if line.startswith("FAULT")]
    assert code == 1
    for fault, words in zip(faults, ("key file", "no path", "Pango", "restore"), strict=True):
        assert words in fault
    code, printed = command("worker", **without_pango)
    assert code == 1 and printed.startswith("Pango") and len(printed.splitlines()) == 1


def test_postgresql_out_of_reach_is_one_line_without_the_password(command, tmp_path):
    url = f"postgresql://me:hunter2@{str(tmp_path).replace('/', '%2F')}/lab"
    code, printed = command("serve", "--port", free_port(), DATABASE_URL=url)
    assert code == 1 and len(printed.splitlines()) == 1
    assert "Check DATABASE_URL" in printed and "hunter2" not in printed


def test_missing_pango_stops_the_start(db, start, monkeypatch):
    monkeypatch.setattr(diagnosis, "pango_fault", lambda: "Pango is missing.")
    with pytest.raises(CommandError, match=r"^Pango is missing\.$"):
        start()


def test_a_silent_worker_is_a_fault_only_while_the_site_is_served(lab, monkeypatch):
    Vital.objects.create(name="worker", at=timezone.now() - timedelta(days=3))
    assert diagnosed() == []
    monkeypatch.setattr(doctor, "is_served", lambda: True)
    (fault,) = diagnosed()
    assert "tarava worker" in fault


def test_lost_guards_and_a_missing_backup_folder_are_faults(lab, tmp_path):
    triggers.remove()
    Lab.objects.update(backup_folder=str(tmp_path / "usb"))
    guards, folder = diagnosed()
    assert "tarava migrate" in guards and "Connect its disk" in folder


def test_a_lost_key_warns_but_does_not_stop_the_start(lab, start, settings):
    make_key(None)
    settings.SECRET_KEY = "another"
    assert "Warning: The secret key has been lost" in start()


def test_a_lab_is_remembered_from_the_moment_it_is_set_up(
    db, start, django_capture_on_commit_callbacks
):
    assert "one-time link" in start() and "one-time link" in start()
    with django_capture_on_commit_callbacks(execute=True):
        Lab.objects.create(pk=1, name="Lab")
    Lab.objects.all().delete()
    with pytest.raises(CommandError, match="tarava restore FILE"):
        start()


def test_an_emptied_database_is_refused_until_a_new_lab_is_asked_for(lab, start, data):
    back_up_if_due()
    Lab.objects.all().delete()
    (backup,) = (data / "backups").iterdir()
    for flags in ([], ["--demo"]):
        with pytest.raises(CommandError, match="--new-lab") as refused:
            start(*flags)
    assert str(backup) in str(refused.value) and len(diagnosed()) == 1
    assert "one-time link" in start("--new-lab") and "one-time link" in start()


def test_a_new_node_joins_and_a_demo_can_be_wiped(lab, start):
    assert "Data folder" in start()
    Lab.objects.update(is_demo=True)
    folder_memory.remember(Lab.current())
    Lab.objects.all().delete()
    assert "one-time link" in start()


@pytest.mark.parametrize("trace", ["worker-heartbeat", "before-upgrade-20260101-000000.tarava"])
def test_a_folder_of_the_first_release_is_told_by_what_serving_left(db, start, data, trace):
    (data / trace).touch()
    with pytest.raises(CommandError, match="missing or empty"):
        start()
    issue_link(None, None)  # as that release left a database whose lab was never set up
    assert "one-time link" in start()


def test_a_worker_may_be_started_before_the_first_server(db, start, data):
    (data / "worker-heartbeat").touch()
    Vital.note("worker")
    assert "one-time link" in start()
