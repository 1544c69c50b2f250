"""A new laboratory's way from an empty installation to a client's first download."""

from typing import NamedTuple

from ..models import Lab, Project, Report, Role, Status, TestRun, User, Vital
from . import guards, vitals
from .audit import changing
from .records import save_record


class Progress(NamedTuple):
    """Which steps are done, in their order. The download ends the list, so it is never done."""

    signer: bool
    project: bool
    client: bool
    test: bool
    report: bool


def signers_of(run: TestRun, lab: Lab) -> list[User]:
    """Those whom the rule of the second person allows to sign it."""
    return [
        person
        for person in User.objects.signers()
        if lab.allow_self_signing or not guards.entered(person, run)
    ]


def reports_can_be_signed(lab: Lab) -> bool:
    """It takes a signer and a colleague, or a signer who may sign their own tests."""
    staff = User.objects.staff()
    return User.objects.signers().exists() and (lab.allow_self_signing or staff.count() > 1)


def progress(lab: Lab) -> Progress | None:
    """None once the list is finished."""
    if Vital.objects.filter(name=vitals.FIRST_STEPS).exists():
        return None
    return Progress(
        signer=reports_can_be_signed(lab),
        project=Project.objects.exists(),
        client=User.objects.filter(role=Role.CLIENT).exists(),
        test=TestRun.objects.exclude(status=Status.DRAFT).exists(),
        report=Report.objects.exists(),
    )


def finish() -> None:
    if not Vital.objects.filter(name=vitals.FIRST_STEPS).exists():
        Vital.note(vitals.FIRST_STEPS)


def note_download(user: User) -> None:
    if not user.works_here:
        finish()


@changing()
def work_alone(administrator: User) -> None:
    """Let a one-person laboratory sign its own tests. Its reports say that it does."""
    lab, person = Lab.objects.get(), User.objects.get(pk=administrator.pk)
    lab.allow_self_signing = person.also_signs = True
    save_record(administrator, lab)
    save_record(administrator, person)
