import sys
from argparse import ArgumentParser
from collections.abc import Iterator

from django.conf import settings
from django.core.management.base import BaseCommand
from django.db import DatabaseError, connection
from django.utils import timezone

from ...models import Lab, triggers
from ...workflow import backup_folder, status
from ...workflow.status import Level
from ..database import cannot_open, pending_migrations
from ..diagnosis import holds_tables, installation_faults
from ..serving import is_served

Finding = tuple[Level, str, str]


class Command(BaseCommand):
    help = "Check the installation, and say how to mend each fault. It changes nothing."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--demo", action="store_true", help="check the demonstration lab")

    def handle(self, *, demo: bool, **_options: object) -> None:
        faults = 0
        self.stdout.write(f"Data folder: {settings.DATA_DIR}")
        for level, subject, text in _findings(demo):
            faults += level == Level.FAULT
            self.stdout.write(f"{'FAULT' if level == Level.FAULT else level:<6}{subject}: {text}")
        self.stdout.write(f"Faults found: {faults}." if faults else "No faults were found.")
        if faults:
            sys.exit(1)


def _findings(for_demo: bool) -> Iterator[Finding]:
    faults = list(installation_faults(for_demo))
    yield from ((Level.FAULT, fault.subject, fault.message) for fault in faults)
    faulty = {fault.subject for fault in faults}
    if "Settings" not in faulty:
        yield Level.OK, "Settings", "The environment and the data folder can be used."
    if "Pango" not in faulty:
        yield Level.OK, "Pango", "It is installed."
    if not settings.CAN_OPEN_DATABASE or any(
        fault.subject == "Database" and fault.stops_start for fault in faults
    ):
        return
    try:
        yield from _of_the_database()
    except DatabaseError as error:
        yield Level.FAULT, "Database", cannot_open(error)


def _of_the_database() -> Iterator[Finding]:
    if not holds_tables():
        yield Level.NOTE, "Database", "It is empty. `tarava serve` sets it up."
        yield from _of_the_backup_folder("")
        return
    if pending_migrations():
        yield Level.NOTE, "Database", "It is of an earlier release. `tarava serve` upgrades it."
        return
    if triggers.missing(connection):
        text = "It no longer guards the log and the reports. `tarava migrate` puts the guards back."
        yield Level.FAULT, "Database", text
    else:
        yield Level.OK, "Database", f"{connection.display_name} is up to date."
    lab = Lab.current()
    if not lab.is_set_up:
        yield (
            Level.NOTE,
            "Laboratory",
            "It is not set up. Open the link that `tarava serve` prints.",
        )
    else:
        with timezone.override(lab.zone):
            lines = status.lines(lab, is_served())
        yield from ((line.level, str(line.title), line.text.replace("\n", " ")) for line in lines)
    if lab.nightly_backups:
        yield from _of_the_backup_folder(lab.backup_folder)


def _of_the_backup_folder(chosen: str) -> Iterator[Finding]:
    try:
        backup_folder.look_at(chosen)
    except backup_folder.BackupTrouble as trouble:
        yield Level.FAULT, "Backup folder", str(trouble)
    else:
        yield Level.OK, "Backup folder", str(backup_folder.folder_for(chosen))
