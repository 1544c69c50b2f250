import hashlib
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from threading import Barrier, get_ident

import pytest
from django.db import connection
from django.utils import timezone

from permeability_app.language.dates import jalali
from permeability_app.models import AuditEntry, Report, TestRun
from permeability_app.sheets.problems import SheetRefused
from permeability_app.workflow import drafts, records, review, signing
from permeability_app.workflow.refusals import Invalid, NotAllowed, Refused, Stale, WrongPassword
from tests.samples import PASSWORD, constant_head, pdf_pages, trial

quick = pytest.mark.usefixtures("quick_pdf")


def test_only_a_sheet_that_reduces_with_a_temperature_and_a_sample_is_submitted(
    make_run, people, site
):
    with pytest.raises(SheetRefused):
        make_run("submitted", constant_head(length=""))
    with pytest.raises(Invalid, match="temperature"):
        make_run("submitted", constant_head(trials=[trial(temperature=None)]))
    loose = drafts.create_run(people.technician, site.project, drafts.Draft(constant_head()))
    with pytest.raises(Invalid, match="sample"):
        review.submit(people.technician, loose, 1)
    assert not TestRun.objects.exclude(status="draft").exists()


def test_recall_is_for_the_author_and_return_for_a_supervisor(make_run, people):
    run = make_run("submitted")
    with pytest.raises(NotAllowed):
        review.recall(people.colleague, run, run.version)
    with pytest.raises(NotAllowed):
        review.send_back(people.colleague, run, run.version, "No")
    with pytest.raises(Invalid):
        review.send_back(people.supervisor, run, run.version, " ")
    run = review.send_back(people.supervisor, run, run.version, "Check L")
    assert (run.status, run.return_comment) == ("draft", "Check L")
    run = review.submit(people.technician, run, run.version)
    assert review.recall(people.technician, run, run.version).status == "draft"
    actions = AuditEntry.objects.order_by("pk").values_list("action", flat=True)
    assert list(actions) == ["created", "submitted", "returned", "submitted", "recalled"]


@quick
def test_a_signature_needs_the_role_the_password_and_the_version_seen(make_run, people):
    run = make_run("submitted")
    for user, version, password, refusal in (
        (people.colleague, run.version, PASSWORD, NotAllowed),
        (people.admin, run.version, PASSWORD, NotAllowed),
        (people.supervisor, run.version, "wrong", WrongPassword),
        (people.supervisor, run.version - 1, PASSWORD, Stale),
    ):
        with pytest.raises(refusal):
            signing.sign(user, run, version, password)
    assert not Report.objects.exists()
    report = signing.sign(people.supervisor, run, run.version, PASSWORD)
    assert report.number == f"R-{timezone.now().year}-0001"


def test_nobody_signs_their_own_readings_unless_the_lab_allows_it(make_run, people, lab):
    run = make_run()
    touched = drafts.Draft(constant_head(length="8.7 cm"), run.borehole, run.sample)
    run = review.submit(people.technician, drafts.save_draft(people.supervisor, run, 1, touched), 2)
    with pytest.raises(NotAllowed, match="another supervisor"):
        signing.sign(people.supervisor, run, run.version, PASSWORD)
    lab.allow_self_signing = True
    lab.save()
    report = signing.sign(people.supervisor, run, run.version, PASSWORD)
    assert "The signer also entered readings" in pdf_pages(bytes(report.file.pdf))[0]


def test_a_signed_run_is_frozen_with_its_names(make_run, people, site, browser_of):
    run = make_run("signed")
    pdf = bytes(run.report.file.pdf)
    assert hashlib.sha256(pdf).hexdigest() == run.report.sha256
    assert "also entered" not in pdf_pages(pdf)[0]
    for change in (
        lambda: drafts.save_draft(
            people.technician, run, run.version, drafts.Draft(constant_head())
        ),
        lambda: drafts.discard(people.technician, run, run.version),
        lambda: review.recall(people.technician, run, run.version),
        lambda: review.send_back(people.supervisor, run, run.version, "Again"),
        lambda: signing.sign(people.second_supervisor, run, run.version, PASSWORD),
    ):
        with pytest.raises(Refused, match="has been signed"):
            change()
    site.sample.name = "Renamed"
    records.save_record(people.technician, site.sample)
    for url in ("/", run.get_absolute_url(), f"/boreholes/{site.borehole.pk}/log/"):
        page = browser_of("client").get(url).text
        assert "S-1" in page and "Renamed" not in page
    assert browser_of("client").get(f"/reports/{run.report.pk}.pdf").content == pdf


@quick
@pytest.mark.parametrize("name", ["client", "project", "borehole", "sample"])
def test_renaming_what_the_report_shows_outdates_the_supervisors_view(make_run, people, site, name):
    run, record = make_run("submitted"), getattr(site, name)
    record.name = "Changed"
    records.save_record(people.technician, record)
    with pytest.raises(Stale):
        signing.sign(people.supervisor, run, run.version, PASSWORD)


def test_a_recall_during_rendering_wins_and_no_number_is_used(make_run, people, monkeypatch):
    run = make_run("submitted")

    def recall_meanwhile():
        review.recall(people.technician, run, run.version)

    monkeypatch.setattr(signing, "_prepare", around(signing._prepare, recall_meanwhile))
    with pytest.raises(Refused, match="draft"):
        signing.issue(people.supervisor, run, run.version)
    assert not Report.objects.exists()


def around(prepare, meanwhile):
    def prepared(*arguments):
        outcome = prepare(*arguments)
        meanwhile()
        return outcome

    return prepared


@quick
def test_a_persian_lab_numbers_by_the_jalali_year(make_run, lab):
    lab.language, lab.report_prefix = "fa", "KH"
    lab.save()
    year = jalali(timezone.now().date()).year
    assert [make_run("signed").report.number for _ in range(2)] == [
        f"KH-{year}-000{n}" for n in (1, 2)
    ]


def sign_together(monkeypatch, signatures):
    """As separate processes would: no shared lock, and all render before any commits."""
    everyone, waited = Barrier(len(signatures)), set()

    def wait_once():
        if get_ident() not in waited:
            waited.add(get_ident())
            everyone.wait(30)

    def sign(signature):
        try:
            return signing.issue(signature[0], signature[1], signature[1].version)
        except Refused as refusal:
            return refusal
        finally:
            connection.close()

    monkeypatch.setattr(signing, "_issuing", nullcontext())
    monkeypatch.setattr(signing, "_prepare", around(signing._prepare, wait_once))
    with ThreadPoolExecutor(len(signatures)) as pool:
        return list(pool.map(sign, signatures))


@pytest.mark.usefixtures("real_commits")
def test_concurrent_signatures_get_distinct_numbers_printed_on_their_own_pdfs(
    make_run, people, monkeypatch
):
    reports = sign_together(
        monkeypatch, [(people.supervisor, make_run("submitted")) for _ in range(3)]
    )
    assert sorted(report.serial for report in reports) == [1, 2, 3]
    for report in Report.objects.all():
        assert report.number in pdf_pages(bytes(report.file.pdf))[0]


@quick
@pytest.mark.usefixtures("real_commits")
def test_of_two_signatures_on_one_run_exactly_one_succeeds(make_run, people, monkeypatch):
    run = make_run("submitted")
    outcomes = sign_together(
        monkeypatch, [(people.supervisor, run), (people.second_supervisor, run)]
    )
    assert sorted(type(outcome).__name__ for outcome in outcomes) == ["Refused", "Report"]
    assert Report.objects.count() == AuditEntry.objects.filter(action="signed").count() == 1
