from argparse import ArgumentParser

from django.core.management.base import BaseCommand

from ...exchange.jobs import export_job, import_job
from ...workflow.batch_signing import sign_job
from ...workflow.documents import document_job
from ...workflow.jobs import perform, take_next
from ...workflow.mail import send_notice
from ...workflow.rechecks import catch_up
from ...workflow.reissuing import reissue_job
from ...workflow.solving import solve_job
from ..backups.nightly import backup_job
from ..consumers import consume, tidy

HANDLERS = {
    "backup": backup_job,
    "document": document_job,
    "export": export_job,
    "import": import_job,
    "mail": send_notice,
    "reissue": reissue_job,
    "sign": sign_job,
    "solve": solve_job,
}


class Command(BaseCommand):
    help = "Do queued jobs. Any number of workers can share a database."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--until-idle", action="store_true", help="stop when nothing is due")

    def handle(self, *, until_idle: bool, **_options: object) -> None:
        if not until_idle:
            consume(HANDLERS)
            return
        tidy()
        while job := take_next():
            perform(job, HANDLERS)
        catch_up(float("inf"))
