"""Reissuing the reports that print a record's earlier name."""

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from ...models import Lab, Record, Report, User
from ...reports.amendment import name_changes
from ...sheets.changes import Change
from ...sheets.problems import Json
from ...workflow import reissuing, renaming
from ...workflow.outcomes import MOST_IN_A_BATCH
from ..forms.runs import ReissueForm
from ..requests import Request, find_or_404, refusals_on


def after_editing(record: Record, printed_before: dict[str, Json]) -> str:
    """Where to go once a record is saved: to the offer, if signed reports print what changed."""
    is_renamed = renaming.printed_names(record) != printed_before
    if is_renamed and renaming.reports_showing(record).exists():
        return reverse(f"{record._meta.model_name}_reissue", args=[record.pk])
    return record.get_absolute_url()


def offer(request: Request, model: type[Record], pk: int) -> HttpResponse:
    record = find_or_404(request, model, pk)
    outdated = renaming.outdated_reports(record)
    ready = reissuing.not_being_amended(outdated)[:MOST_IN_A_BATCH]
    form = ReissueForm(Report.objects.filter(pk__in=ready), request.POST or None)
    if form.is_valid():
        with refusals_on(form):
            chosen = [report.pk for report in form.cleaned_data["reports"]]
            return redirect(reissuing.start(request.user, chosen, form.cleaned_data["reason"]))
    context = {
        "record": record,
        "form": form,
        "count": len(outdated),
        "ready": ready,
        "others": len(outdated) - len(ready),
        "changes": _changes(record, ready),
        "citing": reissuing.citing(ready).only("number"),
        "signers": _signers(request, request.lab),
    }
    return render(request, "records/reissue.html", context)


def _changes(record: Record, reports: list[int]) -> list[Change]:
    printed = renaming.printed_names(record)
    rows = Report.objects.filter(pk__in=reports).values_list("language", "heading")
    found = (change for language, old in rows for change in name_changes(old, printed[language]))
    return list(dict.fromkeys(found))


def _signers(request: Request, lab: Lab) -> list[str]:
    """Whoever gives the reason has a hand in the amendments."""
    return [str(p) for p in User.objects.signers() if lab.allow_self_signing or p != request.user]
