import io
from argparse import ArgumentParser
from pathlib import Path

from django.core.management.base import BaseCommand, CommandError

from ...exchange.package import Export
from ...exchange.selection import Selection
from ...language.letters import fold
from ...models import Project
from ...workflow.snapshots import snapshot
from ..database import require_database
from ..sheet_files import write_file


class Command(BaseCommand):
    help = "Write a project's holes, strata, samples and results as AGS 4.1.1."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("code", metavar="CODE")
        parser.add_argument("--output", required=True, type=Path, metavar="X.ags")

    def handle(self, *, code: str, output: Path, **_options: object) -> None:
        require_database()
        if not (project := Project.objects.filter(key=fold(code)).first()):
            raise CommandError(f"There is no project {code!r}.", returncode=2)
        with snapshot():
            Export(Selection(None, project), "ags").write(buffer := io.BytesIO())
        write_file(output, buffer.getvalue())
