import sys

from django.core.management.base import BaseCommand

from ...models import AuditEntry, Report
from ...workflow.integrity import find_damage
from ...workflow.snapshots import snapshot
from ..database import require_database


class Command(BaseCommand):
    help = "Check the log's chain and every report, and name what is damaged."

    def handle(self, **_options: object) -> None:
        require_database()
        faults = 0
        with snapshot():
            for fault in find_damage():
                self.stdout.write(fault)
                faults += 1
            checked = (
                f"{AuditEntry.objects.count()} log entries and {Report.objects.count()} reports"
            )
        self.stdout.write(f"Checked {checked}: {f'{faults} faults' if faults else 'all intact'}.")
        if faults:
            sys.exit(1)
