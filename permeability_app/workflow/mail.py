"""Telling people by mail. The job worker sends it after the change, so it can block nothing.

A message names the work and links to it. Results and comments stay behind the sign-in.
"""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from django.conf import settings
from django.core.mail import EmailMessage
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from ..language.script import figure, isolated, writing_in
from ..models import Lab, Report, Role, TestRun, User
from ..sheets.problems import Json
from . import accounts
from .addresses import public_url
from .jobs import Work, enqueue


class Message(NamedTuple):
    subject: str
    paragraphs: list[str]


def notify(event: str, run: TestRun, actor: User) -> None:
    if not settings.SENDS_MAIL:
        return

    def tell() -> None:
        for person in _recipients(event, run).exclude(pk=actor.pk):
            enqueue("mail", None, event=event, run=run.pk, person=person.pk)

    transaction.on_commit(tell, robust=True)


def notify_of_reports(reports: Iterable[Report], actor: User, to_staff: bool = True) -> None:
    """Each person gets one message for each project, however many reports it has."""
    if not settings.SENDS_MAIL:
        return

    def tell() -> None:
        listed: dict[tuple[int, int], list[int]] = defaultdict(list)
        for run in TestRun.objects.filter(report__in=reports).defer("sheet", "result"):
            for person in _recipients("issued", run).exclude(pk=actor.pk):
                if to_staff or not person.works_here:
                    listed[person.pk, run.project_id].append(run.pk)
        for (person_id, _project), runs in listed.items():
            enqueue("mail", None, event="reports", runs=runs, person=person_id)

    transaction.on_commit(tell, robust=True)


def _recipients(event: str, run: TestRun) -> QuerySet[User]:
    authors = Q(pk__in=run.entered_by.values("pk")) | Q(pk=run.submitted_by_id)
    authors |= Q(pk=run.handed_to_id)
    signers = Q(pk__in=User.objects.signers().values("pk"))
    staff = (signers if event == "submitted" else authors) & ~Q(role=Role.CLIENT)
    is_public = event in ("issued", "withdrawn") and not run.is_held
    wanted = staff | Q(client=run.project.client_id) if is_public else staff
    return User.objects.filter(wanted, is_active=True).exclude(email="")


def send_notice(work: Work) -> None:
    asked, lab = work.job.arguments, Lab.current()
    person = User.objects.get(pk=asked["person"])
    if asked["event"] == "invited" and (person.has_usable_password() or not person.is_active):
        return
    with writing_in(person.language or lab.language, lab.digits):
        if asked["event"] == "invited":
            subject, paragraphs = _invitation(person, lab, asked["site_url"])
        elif asked["event"] == "reports":
            subject, paragraphs = _about_reports(asked["runs"], lab)
        else:
            subject, paragraphs = _about_run(asked, lab)
        body = "\n\n".join(filter(None, [*paragraphs, lab.shown_name]))
    EmailMessage(" ".join(subject.split()), body, to=[person.email]).send()


def _about_run(asked: Json, lab: Lab) -> Message:
    run = TestRun.objects.get(pk=asked["run"])
    subject = {
        "submitted": _("Waiting for signature"),
        "returned": _("Returned to you"),
        "issued": _("Report issued"),
        "withdrawn": _("Report withdrawn"),
    }[asked["event"]]
    number = run.names.get("number", "")
    address = public_url(lab=lab)
    link = address and address + run.get_absolute_url()
    return Message(
        f"{subject}: {number or run.project.code}",
        [f"{subject} {number}".strip(), str(run.project), str(run), link],
    )


def _about_reports(ids: list[int], lab: Lab) -> Message:
    runs = TestRun.objects.filter(pk__in=ids).select_related("report").order_by("report__number")
    runs = runs.defer("sheet", "result", "report__sheet", "report__result")
    project, address = runs[0].project, public_url(lab=lab)
    return Message(
        f"{_('Reports issued')}: {project.code}",
        [
            _("The laboratory has issued these reports for %(project)s:") % {"project": project},
            "\n".join(f"{isolated(run.report.number)}: {run}" for run in runs),
            address and address + project.get_absolute_url(),
        ],
    )


def _invitation(person: User, lab: Lab, site_url: str) -> Message:
    """Its link is made here, so that no secret waits in the queue."""
    words = {
        "lab": lab.shown_name,
        "username": isolated(person.username),
        "days": figure(accounts.LINK_DAYS),
    }
    return Message(
        _("Your account at %(lab)s") % words,
        [
            _("%(lab)s has opened an account for you, with the username %(username)s.") % words,
            _("Open this link to choose your password. It works once, for %(days)s days.") % words,
            accounts.link_for_mail(person, site_url),
        ],
    )
