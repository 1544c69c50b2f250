"""A run's report, as the records stand now."""

from dataclasses import replace

from ..language.script import writing_in
from ..models import Lab, TestRun
from .heading import Heading
from .rendering import render_pdf


def heading_of(run: TestRun, lab: Lab) -> Heading:
    project = run.project
    with writing_in(project.language, lab.digits):
        heading = Heading(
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
            borehole=run.borehole.name if run.borehole else "",
            testers=[str(user) for user in run.entered_by.all()],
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


def draft_pdf(run: TestRun, lab: Lab) -> bytes:
    return render_pdf(run.sheet, run.result or {}, heading_of(run, lab), bytes(lab.logo))
