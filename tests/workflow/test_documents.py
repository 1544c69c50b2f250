"""Large PDFs, which a job draws while the request waits."""

from datetime import timedelta
from threading import BoundedSemaphore

import pytest
from django.utils import timezone

from permeability_app.models import Job, Vital
from permeability_app.workflow import documents, signing
from permeability_app.workflow.accounts import issue_token
from permeability_app.workflow.documents import Asker
from permeability_app.workflow.integrity import find_damage
from permeability_app.workflow.refusals import Refused
from tests.samples import pdf_pages

quick = pytest.mark.usefixtures("quick_pdf")


@pytest.fixture
def all_large(lab, monkeypatch):
    monkeypatch.setattr(documents, "LARGE_RUN", 0)
    monkeypatch.setattr(documents, "LARGE_LOG", 0)
    Vital.note("worker")


@pytest.fixture
def worker(all_large, work, monkeypatch):
    """Works whenever a request pauses."""
    monkeypatch.setattr(documents, "sleep", lambda _seconds: work())


def drawn():
    return list(Job.objects.filter(kind="document").values_list("state", flat=True))


@quick
def test_a_program_still_gets_its_pdf_in_one_request(worker, make_run, site, browser_of):
    draft, _signed = make_run(), make_run("signed")
    Job.objects.all().delete()
    hole = site.borehole.pk
    addresses = [f"/tests/{draft.pk}/draft.pdf", f"/api/v1/runs/{draft.pk}/draft/"]
    addresses += [f"/boreholes/{hole}/log.pdf", f"/api/v1/boreholes/{hole}/log/"]
    browser = browser_of("technician")
    token = {"Authorization": f"Token {issue_token(None, draft.created_by)}"}
    for address in addresses:
        assert browser.get(address, headers=token).content.startswith(b"%PDF"), address
    assert drawn() == ["done"] * 4


def test_a_large_report_is_drawn_by_the_job_and_sealed_whole(worker, make_run, people):
    run = make_run("submitted")
    report = signing.issue(people.supervisor, run, run.version)
    assert drawn() == ["done"] and report.number in pdf_pages(bytes(report.file.pdf))[0]
    assert list(find_damage()) == []


@quick
def test_a_browser_is_told_to_come_back_and_then_gets_it(
    all_large, make_run, browser_of, work, monkeypatch
):
    monkeypatch.setattr("permeability_app.web.views.pdfs.BROWSERS_WAIT", -1)
    run, browser, page = make_run(), browser_of("technician"), {"Accept": "text/html"}
    first, second = (browser.get(f"/tests/{run.pk}/draft.pdf", headers=page) for _tab in range(2))
    assert first.status_code == 202 and first["Location"] == second["Location"]
    work()
    assert browser.get(first["Location"], headers=page).content.startswith(b"%PDF")
    # A job's number is no key to another document.
    query = first["Location"].partition("?")[2]
    other = browser.get(f"/tests/{make_run().pk}/draft.pdf?{query}", headers=page)
    assert other.status_code == 202 and other["Location"] != first["Location"]


@quick
def test_a_request_that_is_abandoned_ends_and_its_job_is_dropped(
    all_large, make_run, work, monkeypatch
):
    with pytest.raises(Refused):
        documents.draft_pdf(make_run(), Asker(has_left=lambda: True))
    monkeypatch.setattr(documents, "FORGOTTEN", -1)
    work()
    assert drawn() == ["failed"]


def test_an_abandoned_small_one_is_never_drawn(make_run, monkeypatch):
    monkeypatch.setattr(documents, "_drawn", lambda _order: pytest.fail("It was drawn."))
    with pytest.raises(Refused):
        documents.draft_pdf(make_run(), Asker(has_left=lambda: True))


@quick
def test_with_no_worker_the_web_process_draws_it(all_large, make_run):
    Vital.objects.update(at=timezone.now() - timedelta(minutes=5))
    assert documents.draft_pdf(make_run(), Asker()).startswith(b"%PDF") and drawn() == []


def test_too_many_waiting_get_503_instead_of_the_last_threads(make_run, browser_of, monkeypatch):
    monkeypatch.setattr(documents, "_places", BoundedSemaphore(0))
    response = browser_of("technician").get(f"/tests/{make_run().pk}/draft.pdf")
    assert response.status_code == 503 and "Try again in a minute" in response.text
