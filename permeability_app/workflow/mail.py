"""Telling people by mail. The job worker sends it after the change, so it can block nothing."""

from django.conf import settings
from django.core.mail import EmailMessage
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from ..language.script import writing_in
from ..models import Lab, Role, TestRun, User
from .addresses import public_url
from .jobs import Work, enqueue


def notify(event: str, run: TestRun, actor: User) -> None:
    if not settings.SENDS_MAIL:
        return

    def tell() -> None:
        for person in _recipients(event, run).exclude(pk=actor.pk):
            enqueue("mail", None, event=event, run=run.pk, person=person.pk)

    transaction.on_commit(tell, robust=True)


def _recipients(event: str, run: TestRun) -> QuerySet[User]:
    authors = Q(pk__in=run.entered_by.values("pk")) | Q(pk=run.submitted_by_id)
    signers = Q(role=Role.SUPERVISOR) | Q(role=Role.ADMIN, also_signs=True)
    staff = (signers if event == "submitted" else authors) & ~Q(role=Role.CLIENT)
    is_public = event in ("issued", "withdrawn")
    wanted = staff | Q(client=run.project.client_id) if is_public else staff
    return User.objects.filter(wanted, is_active=True).exclude(email="")


def send_notice(work: Work) -> None:
    """Names the test and links to it. Results and comments stay behind the sign-in."""
    asked, lab = work.job.arguments, Lab.current()
    run, person = TestRun.objects.get(pk=asked["run"]), User.objects.get(pk=asked["person"])
    with writing_in(person.language or lab.language, lab.digits):
        subject = {
            "submitted": _("Waiting for signature"),
            "returned": _("Returned to you"),
            "issued": _("Report issued"),
            "withdrawn": _("Report withdrawn"),
        }[asked["event"]]
        number = run.names.get("number", "")
        address = public_url(lab=lab)
        link = address and address + run.get_absolute_url()
        lines = [f"{subject} {number}".strip(), str(run.project), str(run), link, lab.shown_name]
        heading = " ".join(f"{subject}: {number or run.project.code}".split())
    EmailMessage(heading, "\n\n".join(filter(None, lines)), to=[person.email]).send()
