"""The server's disk, job worker, mail, clock and address."""

import shutil
from datetime import timedelta

from django.conf import settings
from django.db import connection
from django.db.models import Max
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from ...language.dates import moment_in_words
from ...language.script import figure, isolated
from ...models import Job
from ..addresses import public_url
from ..clock import is_behind
from ..vitals import BACKUP, STARTED, TEST_MAIL, WORKER
from .lines import Level, Line, Scene, size_in_words

LITTLE_ROOM = 500 << 20
LONGEST_SILENCE = timedelta(minutes=2)
_THIS_MACHINE = ("localhost", "127.0.0.1", "::1")


def disk(scene: Scene) -> Line:
    return Line("disk", gettext_lazy("Disk space"), *_disk_state(scene))


def _disk_state(scene: Scene) -> tuple[Level, str]:
    backup = scene.vitals[BACKUP].details if BACKUP in scene.vitals else {}
    wanted = LITTLE_ROOM + backup.get("size", 0)
    try:
        free = shutil.disk_usage(settings.DATA_DIR).free
    except OSError:
        return Level.NOTE, _("The free space on the data folder's disk cannot be measured.")
    if free < wanted:
        message = _(
            "Only %(size)s is free on the disk of %(folder)s. Free some space, since nothing can "
            "be saved on a full disk."
        )
        facts = {"size": size_in_words(free), "folder": isolated(settings.DATA_DIR)}
        return Level.FAULT, message % facts
    if scene.lab.nightly_backups and backup.get("free", wanted) < wanted:
        message = _(
            "Only %(size)s was free on the backup disk after the latest backup. Free some space "
            "or keep backups for fewer days, then back up again."
        )
        return Level.FAULT, message % {"size": size_in_words(backup["free"])}
    text = _("%(size)s is free on the data folder's disk.") % {"size": size_in_words(free)}
    if connection.vendor == "postgresql":
        text += " " + _("Tarava cannot see PostgreSQL's disk, so watch that one yourself.")
    return Level.OK, text


def worker(scene: Scene) -> Line:
    return Line("worker", gettext_lazy("Job worker"), *_worker_state(scene))


def _worker_state(scene: Scene) -> tuple[Level, str]:
    if not scene.is_served:
        if scene.is_recent(WORKER, LONGEST_SILENCE):
            return Level.OK, _("The job worker was running a moment ago.")
        return Level.NOTE, _("The job worker is not running. It starts with the server.")
    if scene.is_recent(WORKER, LONGEST_SILENCE):
        return Level.OK, _("The job worker is running.")
    if scene.is_recent(STARTED, LONGEST_SILENCE):
        return Level.NOTE, _("The server has just started, and is waiting for its job worker.")
    message = _(
        "No job worker is running, so backups, mail, exports and long calculations are waiting. "
        "Restart Tarava, or run “%(command)s” on the server."
    )
    text = message % {"command": isolated("tarava worker")}
    if beat := scene.vitals.get(WORKER):
        text += " " + _("It was last seen on %(time)s.") % {"time": moment_in_words(beat.at)}
    return Level.FAULT, text


def mail(scene: Scene) -> Line:
    return Line("mail", gettext_lazy("Mail"), *_mail_state(scene))


def _mail_state(scene: Scene) -> tuple[Level, str]:
    if not settings.SENDS_MAIL:
        return Level.NOTE, _(
            "Mail is not set up, so nobody is notified. To set it up, set TARAVA_SMTP_URL on the "
            "server."
        )
    jobs = Job.objects.filter(kind="mail")
    failed = jobs.filter(state=Job.State.FAILED)
    if failed_at := failed.aggregate(at=Max("finished_at"))["at"]:
        facts = {"count": figure(failed.count()), "time": moment_in_words(failed_at)}
        text = _("Messages that could not be sent: %(count)s, the latest on %(time)s.") % facts
        test = scene.vitals.get(TEST_MAIL)
        sent_since = jobs.filter(state=Job.State.DONE, finished_at__gt=failed_at)
        if (test and test.at > failed_at) or sent_since.exists():
            return Level.NOTE, text + " " + _("Mail has been sent since then.")
        mend = _("Send a test message from the Status page to see why, and check TARAVA_SMTP_URL.")
        return Level.FAULT, f"{text} {mend}"
    is_encrypted = settings.EMAIL_USE_TLS or settings.EMAIL_USE_SSL
    if settings.EMAIL_HOST_PASSWORD and not (is_encrypted or settings.EMAIL_HOST in _THIS_MACHINE):
        message = _(
            "The mail password is sent unencrypted. Start TARAVA_SMTP_URL with %(scheme)s if the "
            "mail server allows it."
        )
        return Level.NOTE, message % {"scheme": isolated("smtp+starttls://")}
    message = _("Mail is sent through %(host)s, and none has failed lately.")
    return Level.OK, message % {"host": isolated(settings.EMAIL_HOST)}


def clock(_scene: Scene) -> Line:
    title, now = gettext_lazy("Clock"), {"time": moment_in_words(timezone.now())}
    if is_behind():
        message = _(
            "The server's clock says %(time)s, which is before the log's last entry, so no report "
            "can be signed. Correct the clock. If it is right, confirm it on the Seal page."
        )
        return Line("clock", title, Level.FAULT, message % now)
    return Line("clock", title, Level.OK, _("The server's clock says %(time)s.") % now)


def public_address(scene: Scene) -> Line:
    title, address = gettext_lazy("Public address"), public_url(lab=scene.lab)
    if not address:
        text = _(
            "There is no public address, so reports carry a verification code but no link. If "
            "clients can reach this site, enter its address on the Laboratory page."
        )
        return Line("address", title, Level.NOTE, text)
    message = _("The QR code on new reports leads to %(address)s.")
    return Line("address", title, Level.OK, message % {"address": isolated(address)})
