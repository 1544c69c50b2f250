"""A run's report, as the records stand now."""

from dataclasses import replace

from ..language.script import writing_in
from ..models import Lab, Project, TestRun
from .heading import Heading
from .rendering import render_pdf


def project_heading(project: Project, lab: Lab) -> Heading:
    with writing_in(project.language, lab.digits):
        return Heading(
            language=project.language,
            digits=lab.digits,
            lab_name=lab.shown_name,
            lab_address=lab.shown_address,
            lab_contact=lab.contact,
            client=project.client.name,
            client_address=project.client.address,
            job_number=project.code,
            project=project.name,
            location=project.location,
            contractor=project.contractor,
            engineer=project.engineer,
        )


def heading_of(run: TestRun, lab: Lab) -> Heading:
    with writing_in(run.project.language, lab.digits):
        heading = replace(
            project_heading(run.project, lab),
            borehole=run.borehole.name if run.borehole else "",
            description=_ground_tested(run),
            testers=[str(user) for user in run.entered_by.all()],
            instruments=[
                {"type": str(each.get_type_display()), "name": each.name}
                for each in run.instruments.all()
            ],
        )
        if sample := run.sample:
            heading = replace(
                heading,
                sample=sample.name,
                depth=sample.depth,
                base=sample.base,
                sample_type=str(sample.get_type_display()),
                description=sample.description,
                client_reference=sample.client_reference,
            )
    return heading


def _ground_tested(run: TestRun) -> str:
    """The strata that a field test's section passes through; for a point, the one below it."""
    if not run.borehole or run.top is None or run.bottom is None:
        return ""
    strata = run.borehole.strata.filter(top__lt=max(run.bottom, run.top + 1e-6), base__gt=run.top)
    return " / ".join(stratum.description for stratum in strata)


def draft_pdf(run: TestRun, lab: Lab) -> bytes:
    return render_pdf(run.sheet, run.result or {}, heading_of(run, lab), bytes(lab.logo))
