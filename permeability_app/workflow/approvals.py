"""The signing queue: what waits for a signer, and what they have reviewed so far."""

from django.db.models import Exists, OuterRef, QuerySet

from ..models import Approval, Lab, Status, TestRun, User
from . import guards, rechecks
from .audit import Action, changing, log
from .refusals import Refused
from .signing import acceptance


def waiting(signer: User, project: int | None = None) -> QuerySet[TestRun]:
    """Oldest first. Each has `is_approved` if this signer has reviewed its present version."""
    approved = signer.approvals.filter(run=OuterRef("pk"), version=OuterRef("version"))
    runs = TestRun.objects.filter(status=Status.SUBMITTED).annotate(is_approved=Exists(approved))
    return (runs.filter(project=project) if project else runs).order_by("submitted_at", "pk")


def approved(signer: User) -> QuerySet[TestRun]:
    return waiting(signer).filter(is_approved=True)  # type: ignore[misc]


def _unapproved(signer: User, project: int | None) -> QuerySet[TestRun]:
    runs = waiting(signer, project).defer("sheet", "result")
    return runs.filter(is_approved=False)  # type: ignore[misc]


def next_to_review(
    signer: User, after: TestRun | None = None, project: int | None = None
) -> TestRun | None:
    """Those that this person could not sign are passed over."""
    runs = _unapproved(signer, project)
    if after and after.submitted_at:
        runs = runs.filter(submitted_at__gte=after.submitted_at).exclude(
            submitted_at=after.submitted_at, pk__lte=after.pk
        )
    lab = Lab.current()
    return next((run for run in runs if not guards.against_signing(signer, run, lab)), None)


def barred(signer: User, project: int | None = None) -> list[tuple[TestRun, Refused]]:
    """The waiting tests that this person cannot sign, each with the reason."""
    lab, runs = Lab.current(), _unapproved(signer, project)
    return [(run, why) for run in runs if (why := guards.against_signing(signer, run, lab))]


def approve(
    actor: User, run: TestRun, version: int, accepted: dict[str, str] | None = None
) -> None:
    """`accepted` is as for a signature. It is given here, one test at a time, or not at all."""
    rechecks.as_it_would_be_signed(guards.reloaded(run))
    with changing():
        run = guards.reloaded(run)
        guards.enforce(guards.against_signing(actor, run, Lab.current()))
        guards.enforce(guards.against_version(run, version))
        reasons = acceptance(run, accepted)
        Approval.objects.update_or_create(
            run=run, signer=actor, defaults={"version": version, "accepted": reasons}
        )
        log(actor, Action.APPROVED, run, {}, {"accepted": "\n".join(reasons.values()) or None})


def reasons_given(signer: User, run: TestRun, version: int) -> dict[str, str]:
    approval = signer.approvals.filter(run=run, version=version).first()
    return approval.accepted if approval else {}
