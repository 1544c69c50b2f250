"""What became of each run in a job that works through many."""

from typing import TypedDict

from django.utils.translation import gettext as _

from ..language.script import parted, section_in_words
from ..models import Job, TestRun

MOST_IN_A_BATCH = 200


class Outcome(TypedDict):
    run: int
    name: str
    report: str  # the number of the report that was signed, or is being reissued
    left_out: str  # the reason, or nothing if all went well


def note(job: Job, run: TestRun, report: str = "", left_out: str = "") -> None:
    name = parted([run, section_in_words(run.top, run.bottom)])
    job.outcomes.append(Outcome(run=run.pk, name=name, report=report, left_out=left_out))


def in_words(job: Job, summary: str) -> str:
    """The summary, and then a line that names each run that was left out."""
    lines = [
        _("Left out: %(name)s. %(left_out)s") % outcome
        for outcome in job.outcomes
        if outcome["left_out"]
    ]
    return "\n".join([summary, *lines])
