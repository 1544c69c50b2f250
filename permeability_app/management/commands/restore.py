from argparse import ArgumentParser
from pathlib import Path

from django.core.management.base import BaseCommand, CommandError

from ..backups.restoring import restore_backup
from ..database import only_one_starting
from ..ownership import role_fault


class Command(BaseCommand):
    help = "Rebuild an empty installation from a backup."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE", type=Path)

    def handle(self, *, file: Path, **_options: object) -> None:
        with only_one_starting():
            if fault := role_fault():
                raise CommandError(fault)
            manifest = restore_backup(file)
        self.stdout.write(
            f"Restored the backup of {manifest['made_at']}. `tarava verify` checks it."
        )
