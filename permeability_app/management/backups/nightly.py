"""The backup that the worker makes each night, or as soon afterwards as it is running."""

import logging
import shutil
import time
from datetime import datetime, timedelta
from pathlib import Path

from django.utils import timezone
from django.utils.translation import gettext as _

from ...language.script import isolated
from ...models import Lab, Vital
from ...workflow import backup_folder, folder_memory
from ...workflow.backup_folder import BackupTrouble
from ...workflow.jobs import Work
from ...workflow.refusals import Refused
from ...workflow.vitals import BACKUP, BACKUP_FAILURE
from ..database import sqlite_file
from . import keeping
from .turns import turn
from .writing import write_checked

HOUR = 2  # in the lab's time zone
RETRY_AFTER = timedelta(minutes=15)
CLOCKS_DIFFER_BY = timedelta(minutes=5)
SPARE_BYTES = 100 << 20  # a backup must not take the database's last room

logger = logging.getLogger(__name__)


def back_up_if_due() -> None:
    """A failure is recorded for the status page, and tried again later."""
    lab = Lab.current()
    if not lab.is_set_up:
        return
    folder_memory.remember(lab)
    if not _is_due(lab):
        return
    with turn() as is_mine:
        if is_mine and _is_due(lab):  # another worker may just have finished
            try:
                _back_up(lab)
            except BackupTrouble as trouble:
                logger.error("The nightly backup failed. %s", trouble)


def backup_job(work: Work) -> None:
    """Make a backup now, for the administrator who asked."""
    while not work.is_lost:
        with turn() as is_mine:
            if is_mine:
                try:
                    file = _back_up(Lab.current())
                except BackupTrouble as trouble:
                    raise Refused(str(trouble)) from None
                message = _("The backup was written and checked: %(file)s")
                work.job.message = message % {"file": isolated(file)}
                return
        time.sleep(1)


def _is_due(lab: Lab) -> bool:
    if not lab.nightly_backups:
        return False
    now, latest = timezone.now(), Vital.objects.in_bulk([BACKUP, BACKUP_FAILURE])

    def happened_since(name: str, start: datetime) -> bool:
        vital = latest.get(name)
        if not vital or vital.details.get("chosen") != lab.backup_folder:
            return False
        return start <= vital.at <= now + CLOCKS_DIFFER_BY

    if BACKUP_FAILURE in latest:
        return not happened_since(BACKUP_FAILURE, now - RETRY_AFTER)
    return not happened_since(BACKUP, _last_night(lab))


def _last_night(lab: Lab) -> datetime:
    now = timezone.localtime(timezone=lab.zone)
    today = now.replace(hour=HOUR, minute=0, second=0, microsecond=0, fold=0)
    return today if today <= now else today - timedelta(days=1)


def _back_up(lab: Lab) -> Path:
    folder = backup_folder.folder_for(lab.backup_folder)
    try:
        return _write(lab)
    except BackupTrouble as error:
        trouble = error
    except OSError as error:
        trouble = BackupTrouble.of(error, folder)
    except Exception:
        logger.exception("The backup failed")
        trouble = BackupTrouble(backup_folder.FAILED, folder)
    Vital.note(BACKUP_FAILURE, chosen=lab.backup_folder, trouble=vars(trouble))
    raise trouble


def _write(lab: Lab) -> Path:
    folder = backup_folder.opened(lab.backup_folder)
    keeping.delete_unfinished(folder, lab)
    if not _has_room(folder):
        keeping.delete_expired(folder, lab)
    if not _has_room(folder):
        raise BackupTrouble(backup_folder.FULL, folder)
    write_checked(file := folder / keeping.new_name(lab))
    keeping.delete_expired(folder, lab, good=file)
    database = sqlite_file()
    Vital.note(
        BACKUP,
        chosen=lab.backup_folder,
        file=str(file),
        size=file.stat().st_size,
        free=shutil.disk_usage(folder).free,
        is_beside_database=bool(database and database.stat().st_dev == file.stat().st_dev),
    )
    Vital.objects.filter(name=BACKUP_FAILURE).delete()
    return file


def _has_room(folder: Path) -> bool:
    latest = Vital.objects.filter(name=BACKUP).first()
    expected = latest.details.get("size", 0) if latest else 0
    return shutil.disk_usage(folder).free > expected + SPARE_BYTES
