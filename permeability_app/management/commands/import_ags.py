from argparse import ArgumentParser

from django.core.management.base import BaseCommand, CommandError
from django.db import transaction

from ...exchange.ags.dialect import is_ags
from ...exchange.ags.importing import plan_ags, project_for, read_ags
from ...exchange.text import ENCODINGS
from ...sheets.problems import SheetRefused
from ...workflow.audit import changing
from ...workflow.importing import apply_plan
from ..database import migrate_if_new
from ..sheet_files import read_file

NOT_AGS = (
    "{file} is not an AGS file, since it has no GROUP line. To import a table of boreholes or "
    "samples, or a schedule, press Import on the project's page, or send it to "
    "/api/v1/projects/ID/imports/. For a table of readings, use `tarava table`."
)


class Command(BaseCommand):
    help = "Import an AGS 3 or AGS 4 file, whole or not at all. Repeating it adds nothing."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE")
        parser.add_argument("--project", required=True, metavar="CODE", help="made if need be")
        parser.add_argument("--dry-run", action="store_true", help="only say what it would do")
        parser.add_argument("--encoding", choices=ENCODINGS, help="detected if left out")

    def handle(
        self,
        *,
        file: str,
        project: str,
        dry_run: bool,
        encoding: str | None = None,
        **_options: object,
    ) -> None:
        if not 0 < len(code := project.strip()) <= 60:
            raise CommandError("A project's code has 1 to 60 characters.", returncode=2)
        try:
            if not is_ags(data := read_file(file)):
                raise CommandError(NOT_AGS.format(file=file), returncode=2)
            groups = read_ags(data, encoding or "")
        except SheetRefused as refused:
            raise CommandError(str(refused), returncode=2) from None
        migrate_if_new()
        with changing():
            plan = plan_ags(groups, project_for(groups, code))
            apply_plan(None, plan)
            transaction.set_rollback(dry_run)
        for name, counts in plan.counts().items():
            self.stdout.write(
                f"{name}: " + ", ".join(f"{count} {outcome}" for outcome, count in counts.items())
            )
        for reason in plan.skipped:
            self.stdout.write(f"Skipped: {reason}")
        for note in plan.notes:
            self.stdout.write(note)
