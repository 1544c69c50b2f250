"""Long work: its progress, and its file."""

from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import render

from ...exchange.jobs import job_file
from ...models import Job, Project
from ...workflow.access import visible
from ...workflow.approvals import next_to_review
from ...workflow.releasing import held_reports
from ..paging import Page
from ..requests import Request, find, find_or_404, is_scripted


def index(request: Request) -> HttpResponse:
    jobs = visible(request.user, Job).exclude(kind="mail", state=Job.State.DONE)
    jobs = jobs.exclude(kind="document")  # whoever asked for it is waiting on its own page
    jobs = jobs.exclude(kind="reissue", owner=None)  # it only submits what was waiting
    jobs = jobs.exclude(kind="solve", finished_at__isnull=False)  # its draft shows how that ended
    return render(
        request, "exchange/jobs.html", {"page": Page(request, jobs.select_related("owner"))}
    )


def show(request: Request, pk: int) -> HttpResponse:
    job = find_or_404(request, Job, pk)
    project = find(request, Project, job.arguments.get("project"))
    context: dict[str, object] = {"job": job, "project": project}
    if job.outcomes:
        within = project.pk if project else None
        context["has_more"] = request.user.can_sign and next_to_review(request.user, None, within)
        context["is_held"] = project and request.user.supervises and held_reports(project).exists()
    return render(
        request, "exchange/progress.html" if is_scripted(request) else "exchange/job.html", context
    )


def download(request: Request, pk: int) -> HttpResponseBase:
    return job_file(find_or_404(request, Job, pk))
