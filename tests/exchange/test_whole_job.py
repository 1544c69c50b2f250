"""The job as one PDF, read back with PDFium, which had no part in binding it."""

import pypdfium2
import pytest

from permeability_app.exchange import whole_job
from permeability_app.models import Borehole, Job, ReportFile, Sample, TestRun, triggers
from permeability_app.reports.sealing import read_seal
from permeability_app.workflow import drafts, review, revisions, signing
from permeability_app.workflow.records import save_record
from tests.exchange.ags_files import exported
from tests.samples import PASSWORD, attachments_of, constant_head, pdf_pages, trial


def signed_in(hole, site, people, sheet):
    borehole = Borehole.objects.create(project=site.project, name=hole)
    draft = drafts.Draft(
        sheet, borehole, Sample.objects.create(borehole=borehole, name="U1", depth=2)
    )
    run = review.submit(
        people.technician, drafts.create_run(people.technician, site.project, draft), 1
    )
    return signing.issue(people.supervisor, run, 2)


def looks(page):
    """Below the line that marks it as a copy."""
    return page.render(scale=0.6, crop=(0, 0, 0, 23)).to_pil().tobytes()


def test_it_has_each_current_report_as_signed_and_its_sealed_original(
    ask, make_run, site, people, api_of, work
):
    ask(), ask("falling_head")
    long = signed_in("BH-10", site, people, constant_head(trials=[trial()] * 45))
    short = signed_in("BH-2", site, people, constant_head())
    revisions.withdraw(people.supervisor, (gone := make_run("signed")), "A leak.", PASSWORD)
    site.sample.unsuitable_reason = "It had dried out."
    save_record(people.technician, site.sample)
    api = api_of("client")
    job = api.send(f"projects/{site.project.pk}/exports/", {"format": "pdf"}).json()
    work()
    response = api.get(f"/api/v1/jobs/{job['id']}/file/")
    assert response["Content-Type"] == "application/pdf"

    originals = {f"{report.number}.pdf": bytes(report.file.pdf) for report in (short, long)}
    cover, contents, summary, *copies = pdf_pages(pdf := response.getvalue())
    assert "Dam" in cover and "Owner" in cover and "Reports in this file 2" in cover
    assert f"{short.number} 4" in contents and f"{long.number} 5" in contents
    assert "1.42 × 10−3" in summary and "It had dried out." in summary
    assert gone.report.number not in " ".join([contents, summary, *copies])
    assert len(copies) > 2 and f"Page {3 + len(copies)} of {3 + len(copies)}" in copies[-1]
    with pypdfium2.PdfDocument(pdf) as bound:
        marks = [
            (mark.level, mark.get_title(), mark.get_dest().get_index()) for mark in bound.get_toc()
        ]
        assert marks[3:] == [
            (0, "Borehole BH-2", 3),
            (1, f"{short.number} – Constant head – U1", 3),
            (0, "Borehole BH-10", 4),
            (1, f"{long.number} – Constant head – U1", 4),
        ]
        attached = attachments_of(pdf)
        assert attached == originals and all(read_seal(file).is_sound for file in attached.values())
        pages = [page for file in originals.values() for page in pypdfium2.PdfDocument(file)]
        assert [looks(page) for page in list(bound)[3:]] == [looks(page) for page in pages]

    TestRun.objects.filter(report=long).update(is_held=True)
    assert list(attachments_of(exported(site.project, "pdf", people.supervisor))) == [
        f"{short.number}.pdf"
    ]
    partial = pdf_pages(
        exported(site.project, "pdf", people.client, borehole=short.run.borehole_id)
    )
    assert "not all of them" in partial[0] and len(partial) == 4


@pytest.mark.usefixtures("quick_pdf")
def test_it_is_refused_with_the_reason(make_run, site, api_of, browser_of, work, monkeypatch):
    api, url = api_of("client"), f"projects/{site.project.pk}/exports/"
    assert "No report has been issued" in api.send(url, {"format": "pdf"}).text
    report = make_run("signed").report
    api.send(url, {"format": "pdf"})
    triggers.remove()
    ReportFile.objects.update(pdf=b"%PDF-altered")
    work()
    assert f"{report.number} is damaged" in Job.objects.get(state="failed").message
    monkeypatch.setattr(whole_job, "MOST_REPORTS", 0)
    page = browser_of("client").post(f"/projects/{site.project.pk}/results/", {"format": "pdf"})
    assert "Choose one borehole at a time" in page.text
