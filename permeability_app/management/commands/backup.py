from argparse import ArgumentParser
from pathlib import Path

from django.core.management.base import BaseCommand

from ..backups.writing import write_backup
from ..database import require_database


class Command(BaseCommand):
    help = "Write everything, keys included, to one file. The site can go on running."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE", type=Path)

    def handle(self, *, file: Path, **_options: object) -> None:
        require_database()
        write_backup(file)
        self.stdout.write(f"Wrote {file}. It holds the lab's keys, so keep it private.")
