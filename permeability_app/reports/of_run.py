"""A run's report, as the records stand now."""

from dataclasses import replace
from datetime import date

from ..language.script import writing_in
from ..models import Borehole, Instrument, Lab, Project, Stratum, TestRun
from ..sheets.results import Result
from .amendment import changes_since
from .conformity import conformity_of
from .heading import Heading, InstrumentLine
from .names import names_of
from .notices import notices_of
from .rendering import render_pdf


def project_heading(project: Project, lab: Lab) -> Heading:
    with writing_in(project.language, lab.digits):
        return Heading(
            language=project.language,
            digits=lab.digits,
            **names_of(lab),
            **names_of(project.client),
            **names_of(project),
        )


def heading_of(run: TestRun, lab: Lab, accepted: dict[str, str] | None = None) -> Heading:
    with writing_in(run.project.language, lab.digits):
        heading = replace(
            project_heading(run.project, lab),
            borehole=run.borehole.name if run.borehole else "",
            description=_ground_tested(run),
            testers=[str(user) for user in run.entered_by.all()],
            instruments=[
                _instrument(instrument, run.tested_on)
                for instrument in run.instruments.prefetch_related("calibrations")
            ],
            notices=notices_of(run),
            conformity=conformity_of(run, accepted),
            accepted=accepted or {},
            cited=list(run.cites.order_by("number").values_list("number", flat=True)),
            attachments=[
                {"name": attachment.name, "sha256": attachment.file_id}
                for attachment in run.attachments.all()
            ],
        )
        if run.sample:
            heading = replace(heading, **names_of(run.sample))
        if run.amends:
            changes = [list(change) for change in changes_since(run.amends, run, heading)]
            heading = replace(
                heading,
                changes=changes,
                replaces=run.amends.number,
                amendment_reason=run.amendment_reason,
            )
    return heading


def _instrument(instrument: Instrument, tested_on: date | None) -> InstrumentLine:
    calibration = instrument.calibration_on(tested_on) if tested_on else None
    return {
        "type": str(instrument.get_type_display()),
        "name": instrument.name,
        "description": instrument.description,
        "certificate": calibration.certificate if calibration else "",
        "due_on": str(calibration.due_on) if calibration else "",
    }


def strata_tested(
    borehole: Borehole | None, top: float | None, bottom: float | None
) -> list[Stratum]:
    """The strata that a field test's section passes through; for a point, the one below it."""
    if not borehole or top is None or bottom is None:
        return []
    return list(borehole.strata.filter(top__lt=max(bottom, top + 1e-6), base__gt=top))


def _ground_tested(run: TestRun) -> str:
    strata = strata_tested(run.borehole, run.top, run.bottom)
    return " / ".join(stratum.description for stratum in strata)


def draft_pdf(run: TestRun, lab: Lab) -> bytes:
    return render_pdf(
        run.sheet, run.result or Result(warnings=[]), heading_of(run, lab), bytes(lab.logo)
    )
