import errno
import shutil
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta
from types import SimpleNamespace

import pytest
from django.db import connection
from django.utils import timezone

from permeability_app.management.backups import keeping, writing
from permeability_app.management.backups.checking import is_whole
from permeability_app.management.backups.nightly import back_up_if_due
from permeability_app.models import Job, Lab, Vital
from permeability_app.workflow import status, vitals
from permeability_app.workflow.jobs import enqueue

pytestmark = pytest.mark.usefixtures("data")


@pytest.fixture
def later(monkeypatch):
    """Moves the clock on from noon UTC, then gives the worker its minute."""
    clock = SimpleNamespace(now=datetime(2031, 3, 1, 12, tzinfo=UTC))
    monkeypatch.setattr(timezone, "now", lambda: clock.now)

    def move(**span):
        clock.now += timedelta(**span)
        back_up_if_due()

    return move


@pytest.fixture
def disk(lab, tmp_path):
    (folder := tmp_path / "usb").mkdir()
    Lab.objects.update(backup_folder=str(folder))
    return folder


def made(folder):
    return sorted(folder.glob("tarava-*.tarava"))


def line():
    return status.lines(Lab.current())[0]


def test_one_is_made_each_night_and_a_pc_that_was_off_catches_up(lab, data, later):
    Lab.objects.update(time_zone="Asia/Tehran")  # where 02:00 is 22:30 UTC
    for span in ({}, {"hours": 10}, {"minutes": 31}, {"hours": 9}, {"days": 3}, {"minutes": 1}):
        later(**span)
    files = made(data / "backups")
    assert [file.name[7:22] for file in files] == [
        "2031-03-01-1530",
        "2031-03-02-0201",
        "2031-03-05-1101",
    ]
    assert all(map(is_whole, files)) and str(files[-1]) in line().text
    assert ("same disk" in line().text) == (connection.vendor == "sqlite")


def test_none_is_made_before_set_up_or_when_turned_off(db, data):
    back_up_if_due()
    Lab.objects.create(pk=1, name="Lab", nightly_backups=False)
    back_up_if_due()
    assert not (data / "backups").exists() and line().level == "note"


def test_a_clock_that_was_set_back_does_not_stop_them(disk, later):
    later()
    later(days=-400)
    assert len(made(disk)) == 2


def test_only_its_own_old_backups_are_deleted(disk, later):
    later()
    (first,) = made(disk)
    others = [disk / "tarava-2020-01-01-020000-00000000.tarava", disk / f"Copy of {first.name}"]
    for file in others:
        shutil.copy(first, file)
    (unfinished := disk / f".{first.name}.0123abcd.partial").touch()
    later(days=29)
    assert first.exists() and not unfinished.exists()
    later(days=2)
    assert not first.exists() and len(made(disk)) == 3 and all(file.exists() for file in others)


def test_a_full_disk_never_costs_the_last_good_one(disk, later, monkeypatch):
    for _night in range(3):
        later(days=1)
    _oldest, good, damaged = made(disk)
    damaged.write_bytes(b"rot")
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=1000))
    later(days=90)
    assert made(disk) == [good] and "no room" in line().text


def test_one_that_does_not_read_back_is_not_kept_and_is_tried_again(disk, later, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(writing.os, "fsync", lambda file: writing.os.ftruncate(file, 500))
        later()
    later(minutes=5)
    assert [file.name for file in disk.iterdir()] == [".tarava-backups"]
    assert line().level == "fault" and "read back" in line().text
    later(minutes=11)
    assert len(made(disk)) == 1 and line().level == "ok"


@pytest.mark.parametrize("leaves_mount_point", [False, True])
@pytest.mark.parametrize("is_chosen", [False, True])
def test_an_unplugged_disk_is_waited_for(disk, later, settings, leaves_mount_point, is_chosen):
    if not is_chosen:
        Lab.objects.update(backup_folder="")
        settings.BACKUP_DIR = disk
    later()
    away = disk.rename(disk.with_name("away"))
    if leaves_mount_point:
        disk.mkdir()
    later(days=1)
    assert disk.exists() == leaves_mount_point and not any(disk.glob("*"))
    assert line().level == "fault" and "Connect" in line().text
    away.replace(disk)
    later(minutes=16)
    assert len(made(disk)) == 2 and line().level == "ok"


def test_a_dead_workers_turn_lapses(disk, later):
    Vital.note(vitals.BACKUP_TURN)
    later(minutes=1)
    assert not made(disk)
    later(minutes=2)
    assert made(disk)


def test_several_workers_make_one(real_commits, disk, monkeypatch):
    names = iter("abcd")
    monkeypatch.setattr(keeping, "new_name", lambda _lab: f"tarava-{next(names)}.tarava")

    def worker(_number):
        back_up_if_due()
        connection.close()

    with ThreadPoolExecutor(3) as pool:
        list(pool.map(worker, range(3)))
    assert len(made(disk)) == 1


def test_back_up_now_says_where_it_went_or_why_not(disk, browser_of, work, monkeypatch):
    Lab.objects.update(nightly_backups=False)
    admin = browser_of("admin")
    pages = {admin.post("/lab/status/", {"action": "back_up"}).url for _press in range(2)}
    work()
    (page,), (file,) = pages, made(disk)
    assert str(file) in admin.get(page).text

    def refuse(_file):
        raise OSError(errno.EROFS, "Read-only file system")

    monkeypatch.setattr(writing.os, "fsync", refuse)
    enqueue("backup", None)
    work()
    job = Job.objects.first()
    assert job.state == "failed" and "Read-only file system" in job.message
