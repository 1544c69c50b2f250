"""Whether the lab's work is being backed up."""

from datetime import timedelta

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from ...language.dates import moment_in_words
from ...language.script import isolated
from ...models import AuditEntry, Vital
from ..backup_folder import BackupTrouble
from ..vitals import BACKUP, BACKUP_FAILURE, STARTED
from .lines import Level, Line, Scene, size_in_words

OVERDUE_AFTER = timedelta(hours=36)
TIME_TO_CATCH_UP = timedelta(minutes=30)


def backups(scene: Scene) -> Line:
    level, state = _state(scene)
    text = f"{state}\n{_latest(scene.vitals.get(BACKUP))}".strip()
    return Line("backups", gettext_lazy("Backups"), level, text)


def _state(scene: Scene) -> tuple[Level, str]:
    if not scene.lab.nightly_backups:
        return Level.NOTE, _("Nightly backups are turned off, so you must make your own.")
    failure = scene.vitals.get(BACKUP_FAILURE)
    if failure and failure.details["chosen"] == scene.lab.backup_folder:
        message = _(
            "The backup of %(time)s failed. %(reason)s Tarava tries again every 15 minutes."
        )
        reason = BackupTrouble(**failure.details["trouble"])
        return Level.FAULT, message % {"time": moment_in_words(failure.at), "reason": reason}
    if scene.is_recent(BACKUP, OVERDUE_AFTER):
        if scene.vitals[BACKUP].details.get("is_beside_database"):
            return Level.OK, _(
                "The backups are on the same disk as the database. Choose a folder on another "
                "disk, so that one failure cannot take both."
            )
        return Level.OK, ""
    if _is_overdue(scene):
        return Level.FAULT, _(
            "A backup is overdue. Check that the job worker is running, then press “Back up now” "
            "on the Status page."
        )
    return Level.NOTE, _("A backup will be made as soon as the job worker gets to it.")


def _is_overdue(scene: Scene) -> bool:
    if not scene.is_served or scene.is_recent(STARTED, TIME_TO_CATCH_UP):
        return False
    if BACKUP in scene.vitals:
        return True
    set_up = AuditEntry.objects.order_by("pk").values_list("at", flat=True).first()
    return set_up is not None and timezone.now() - set_up > TIME_TO_CATCH_UP


def _latest(backup: Vital | None) -> str:
    if not backup:
        return _("No backup has been made yet.")
    return _("The latest backup was written and checked on %(time)s: %(file)s (%(size)s).") % {
        "time": moment_in_words(backup.at),
        "file": isolated(backup.details["file"]),
        "size": size_in_words(backup.details["size"]),
    }
