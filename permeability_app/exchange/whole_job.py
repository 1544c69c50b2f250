"""A job as one PDF: cover, contents, summary, and a copy of each current report.

The file itself is not sealed. The sealed originals are attached to it, byte for byte. It is
what the client is sent, so it leaves out held reports whoever asks for it.
"""

import base64
import hashlib
from dataclasses import replace
from typing import NamedTuple

from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.translation import gettext as _

from ..language.script import figure, isolated, section_in_words, uses_persian_digits, writing_in
from ..models import Lab, ReportFile
from ..plots import charts_of
from ..reports import binding, rendering
from ..reports.heading import Heading
from ..reports.of_run import project_heading
from ..sheets.compilations import ranges_by_kind
from ..sheets.registry import EVERY_KIND, TESTS
from ..workflow import progress
from ..workflow.refusals import Refused
from .selection import Progress, ReportLine, Selection, in_order

MOST_REPORTS = 1000  # they are all held in memory


class Part(NamedTuple):
    line: ReportLine
    pdf: bytes
    pages: range

    @property
    def title(self) -> str:
        """For its bookmark."""
        line = self.line
        place = line["sample"] or section_in_words(line["top"], line["bottom"])
        words = (line["number"], str(EVERY_KIND[line["kind"]].label), place)
        return " – ".join(filter(None, words))


class Chapter(NamedTuple):
    title: str
    parts: list[Part]
    borehole: str = ""


def against_binding(selection: Selection) -> Refused | None:
    count = replace(selection, released_only=True).reports(with_compilations=True).count()
    if not count:
        return Refused(
            _("No report has been issued to the client yet, so there is no PDF to make.")
        )
    if count > MOST_REPORTS:
        message = _(
            "One PDF can hold %(most)s reports. Choose one borehole at a time, or download the ZIP."
        )
        return Refused(message % {"most": figure(MOST_REPORTS)})
    return None


def job_pdf(selection: Selection, report_progress: Progress) -> bytes:
    selection = replace(selection, released_only=True)
    lines, lab = in_order(selection.ours(with_compilations=True), "borehole"), Lab.current()
    steps = 2 * len(lines)  # typesetting takes about as long as binding
    report_progress(0, steps)
    heading = project_heading(selection.project, lab)
    with writing_in(heading.language, heading.digits):
        chapters = _chapters([_part(line) for line in lines])
        context = {
            "heading": heading,
            "logo": base64.b64encode(lab.logo).decode(),
            "parties": _parties(heading),
            "chapters": chapters,
            **_summary(selection, lines),
        }
        html = render_to_string("reports/job.html", context)
    parts = [part for chapter in chapters for part in chapter.parts]
    frame = rendering.typeset(html, {f"{part.line['number']}.pdf": part.pdf for part in parts})
    return binding.bind(
        frame, [part.pdf for part in parts], lambda done: report_progress(len(lines) + done, steps)
    )


def _part(line: ReportLine) -> Part:
    pdf = bytes(ReportFile.objects.get(pk=line["pk"]).pdf)
    if hashlib.sha256(pdf).hexdigest() != line["sha256"]:
        message = _("The stored copy of report %(number)s is damaged. Tell the laboratory.")
        raise Refused(message % {"number": isolated(line["number"])})
    return Part(line, pdf, range(binding.page_count(pdf)))


def _chapters(parts: list[Part]) -> list[Chapter]:
    """The tests of each borehole, and then all that was worked out from them."""
    by_borehole: dict[str, list[Part]] = {}
    for part in parts:
        if part.line["kind"] in TESTS:
            by_borehole.setdefault(part.line["borehole"], []).append(part)
    chapters = [Chapter(_("Borehole"), tests, name) for name, tests in by_borehole.items()]
    if derived := [part for part in parts if part.line["kind"] not in TESTS]:
        derived.sort(key=lambda part: EVERY_KIND[part.line["kind"]].is_analysis)
        chapters.append(Chapter(_("Summaries and analyses"), derived))
    return chapters


def _parties(heading: Heading) -> list[tuple[str, str]]:
    return [
        (_("Job no."), heading.job_number),
        (_("Location"), heading.location),
        (_("Client"), heading.client),
        (_("Contractor"), heading.contractor),
        (_("Supervising engineer"), heading.engineer),
    ]


def _summary(selection: Selection, lines: list[ReportLine]) -> dict[str, object]:
    user, project = selection.user, selection.project
    tests = [line for line in lines if line["kind"] in TESTS]
    is_partial = any(value not in (None, "") for value in selection.filters.values())
    summary: dict[str, object] = {
        "count": len(lines),
        "tests": tests,
        "has_lugeon": any(test["lugeon_reported"] for test in tests),
        "has_verdicts": any(test["conformity"] for test in tests),
        "ranges": ranges_by_kind(tests),
        "charts": charts_of("project_summary", {"cited": tests, "by_borehole": True}),
        "today": timezone.localdate(),
        "persian_digits": uses_persian_digits(),
        "is_partial": is_partial,
    }
    if user and not is_partial:
        summary["tally"] = progress.tally(user, project, released_only=True)
        summary["not_tested"] = progress.not_tested(user, project)
    return summary
