"""Imports and exports as the pages, the API and the job worker all run them."""

from dataclasses import asdict
from typing import NamedTuple

from django.http import Http404, StreamingHttpResponse
from django.utils.translation import gettext as _

from ..language.script import figure
from ..models import Job, Lab, Project, User
from ..reports.downloads import disposition
from ..sheets.problems import SheetRefused
from ..workflow.access import visible
from ..workflow.audit import begin_change, changing
from ..workflow.first_steps import note_download
from ..workflow.guards import enforce
from ..workflow.importing import Plan, apply_plan
from ..workflow.jobs import Work, enqueue, pieces
from ..workflow.refusals import NotAllowed
from .ags.dialect import is_ags
from .ags.importing import plan_ags, read_ags
from .ags.parsing import AgsFile
from .depth_ranges import with_ranges_split
from .package import MEDIA_TYPES, Export
from .recognition import kind_of_table, refuse_readings, unrecognised
from .records_in import COLUMNS, names_tests, plan_records
from .selection import Selection
from .tables.files import read_grids
from .tables.grid import Grid
from .tables.layout import Corrections
from .tables.reading import Table, read_table
from .text import guess_in_words
from .whole_job import against_binding

# "samples" with a Test column is taken for a schedule. This asks for its samples alone.
SAMPLES_ONLY = "samples_only"
IMPORTS = ("ags", *COLUMNS, SAMPLES_ONLY)


class Preview(NamedTuple):
    plan: Plan
    table: Table | None = None
    grids: tuple[Grid, ...] = ()


class Upload:
    """A file, read once. Planning is quick, and is done again under the lock when it is applied.

    An AGS file is always read as one. `what` says which kind a table is; if it is empty or "ags",
    the table's headings decide. Afterwards `what` is the kind that the file was taken for.
    """

    def __init__(
        self, what: str, data: bytes, corrections: Corrections, grids: list[Grid] | None = None
    ) -> None:
        """`grids` are those of `data`, if it has been read already."""
        self.corrections = corrections
        self.groups = AgsFile()
        self.grids: list[Grid] = []
        if is_ags(data):
            self.what, self.groups = "ags", read_ags(data, corrections.encoding)
        else:
            self.grids = grids or read_grids(data, corrections.encoding)
            self.what = self._kind_of_table(what)
        self.encoding = self.grids[0].encoding if self.grids else self.groups.encoding

    def _kind_of_table(self, asked: str) -> str:
        if asked == "samples" and names_tests(self._table("schedule")):
            return "schedule"
        if asked in COLUMNS or asked == SAMPLES_ONLY:
            return "samples" if asked == SAMPLES_ONLY else asked
        found = kind_of_table(self.grids, self.corrections)
        if found != "schedule":
            refuse_readings(self.grids)
        if not found:
            raise unrecognised()
        return found

    def preview(self, project: Project) -> Preview:
        if self.what == "ags":
            return Preview(plan_ags(self.groups, project))
        table = self._table(self.what)
        plan = plan_records(self.what, table, project)
        if not self.corrections.encoding and (guess := guess_in_words(self.encoding)):
            plan.notes.insert(0, guess)
        return Preview(plan, table, tuple(self.grids))

    def _table(self, what: str) -> Table:
        reading = COLUMNS[what], self.corrections, Lab.current().date_order
        table = read_table(self.grids, *reading)
        split = with_ranges_split(table.layout) if what != "boreholes" else None
        return read_table([split], *reading) if split else table

    def checked(self, project: Project) -> Plan:
        """Its plan with all the notes, unless the table has problems."""
        plan, table, _grids = self.preview(project)
        if table and table.problems:
            raise SheetRefused(table.problems)
        plan.notes += table.notes if table else []
        return plan

    @changing()
    def apply(self, actor: User | None, project: Project) -> Plan:
        plan = self.checked(Project.objects.get(pk=project.pk))
        apply_plan(actor, plan)
        return plan


def start_import(
    actor: User, project: Project, what: str, data: bytes, corrections: Corrections
) -> Job:
    begin_change()
    return enqueue(
        "import", actor, data, project=project.pk, what=what, corrections=asdict(corrections)
    )


def start_export(actor: User, export: Export) -> Job:
    selection = export.selection
    if export.format == "pdf":
        enforce(against_binding(selection))
    begin_change()
    return enqueue(
        "export",
        actor,
        project=selection.project.pk,
        filters=selection.filters,
        format=export.format,
    )


def project_of(job: Job) -> Project:
    """Asked again when it runs and when it is fetched, since its owner may have lost access."""
    project = (
        job.owner and visible(job.owner, Project).filter(pk=job.arguments.get("project")).first()
    )
    if not project:
        raise NotAllowed(_("Your role does not allow this."))
    return project


def import_job(work: Work) -> None:
    job, said = work.job, work.job.arguments["corrections"]
    by_column = {
        name: {int(index): each for index, each in said[name].items()}
        for name in ("fields", "units")
    }
    work.progress(0, 2)
    upload = Upload(job.arguments["what"], work.read(), Corrections(**said | by_column))
    work.progress(1, 2)
    plan = upload.apply(job.owner, project_of(job))
    counts = {
        name: figure(sum(each[name] for each in plan.counts().values()))
        for name in ("added", "changed")
    }
    job.message = _("Imported. Added: %(added)s. Changed: %(changed)s.") % counts
    if plan.skipped:
        skipped = _("Skipped, as the preview listed: %(count)s.")
        job.message += " " + skipped % {"count": figure(len(plan.skipped))}
    if not upload.corrections.encoding and (guess := guess_in_words(upload.encoding)):
        job.message += " " + guess


def export_job(work: Work) -> None:
    job = work.job
    export = Export(
        Selection(job.owner, project_of(job), job.arguments["filters"]), job.arguments["format"]
    )
    job.file_name, job.media_type = export.file_name, MEDIA_TYPES[export.format]
    export.write(work, work.progress)


def job_file(job: Job) -> StreamingHttpResponse:
    try:
        project_of(job)
    except NotAllowed:
        raise Http404 from None
    if not job.has_file:
        raise Http404
    if job.owner:
        note_download(job.owner)
    return StreamingHttpResponse(
        pieces(job, job.attempt), job.media_type, headers=disposition(job.file_name)
    )
