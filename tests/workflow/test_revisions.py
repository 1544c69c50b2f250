import io
from dataclasses import replace

import pytest
from django.test import Client

from permeability_app.models import Report, TestRun
from permeability_app.workflow import attachments, compilations, drafts, review, revisions, signing
from permeability_app.workflow.integrity import find_damage
from permeability_app.workflow.refusals import Invalid, NotAllowed, Refused, WrongPassword
from tests.samples import PASSWORD, example, pdf_pages

quick = pytest.mark.usefixtures("quick_pdf")


def amendment(person, run, **changes):
    draft = revisions.amend(person, run, "Misread the scale")
    edited = replace(drafts.Draft.of(draft), sheet=draft.sheet | changes)
    draft = drafts.save_draft(person, draft, draft.version, edited)
    return review.submit(person, draft, draft.version)


def public_page(report):
    return Client().get(f"/verify/{report.heading['code']}/").text


def test_an_amendment_names_what_it_replaces_and_what_changed(make_run, people, site, browser_of):
    first = make_run("signed").report
    pdf = bytes(first.file.pdf)
    site.sample.depth = 3.5
    site.sample.save()
    run = amendment(people.colleague, first.run, length="17.2 cm")
    assert "it stands" in public_page(first)
    second = signing.issue(people.supervisor, run, run.version)

    assert second.number == f"{first.number}-R2"
    (text,) = pdf_pages(bytes(second.file.pdf))
    for wanted in (
        f"replaces report {first.number}",
        *(
            "Misread the scale",
            "1.42e-3 cm/s 2.83e-3 cm/s",
            "8.6 cm 17.2 cm",
            "Sample depth 3 m 3.5 m",
        ),
        "The colleague, The technician",
    ):
        assert wanted in text
    assert "Superseded" in public_page(first) and second.number in public_page(first)
    assert browser_of("client").get(f"/reports/{first.pk}.pdf").content == pdf
    newer = make_run("signed").report
    assert newer.serial == 2
    revisions.withdraw(people.supervisor, newer.run, "Wrong sample", PASSWORD)
    listed = browser_of("client").get("/").context["reports"]
    assert [each.standing for each in listed] == ["current", "superseded", "withdrawn"]
    assert list(find_damage()) == []


@quick
def test_one_amendment_at_a_time_and_only_of_the_current_revision(make_run, people):
    first = make_run("signed")
    with pytest.raises(Invalid):
        revisions.amend(people.technician, first, " ")
    abandoned = revisions.amend(people.technician, first, "One")
    with pytest.raises(Refused, match="under way"):
        revisions.amend(people.technician, first, "Two")
    drafts.discard(people.technician, abandoned, 1)
    run = amendment(people.technician, first)
    with pytest.raises(Refused, match="under way"):
        drafts.restore(people.technician, abandoned, 2)
    second = signing.issue(people.supervisor, run, run.version)
    with pytest.raises(Refused, match="still valid"):
        revisions.amend(people.technician, first, "Three")
    run = amendment(people.technician, second.run)
    assert signing.issue(people.supervisor, run, run.version).number.endswith("-0001-R3")


@quick
def test_whoever_entered_the_first_readings_cannot_sign_the_amendment(make_run, people):
    run = make_run("submitted", by=people.second_supervisor)
    first = signing.issue(people.supervisor, run, run.version)
    run = amendment(people.technician, first.run)
    with pytest.raises(NotAllowed):
        signing.issue(people.second_supervisor, run, run.version)


@quick
def test_withdrawal_takes_a_signer_a_reason_and_a_password(make_run, people, browser_of):
    run = make_run("signed")
    open_amendment = amendment(people.technician, run)
    for person, reason, password, refusal in (
        (people.technician, "Why", PASSWORD, NotAllowed),
        (people.supervisor, "", PASSWORD, Invalid),
        (people.supervisor, "Why", "wrong", WrongPassword),
    ):
        with pytest.raises(refusal):
            revisions.withdraw(person, run, reason, password)
    form = {"reason": "Samples were swapped", "password": PASSWORD}
    browser_of("supervisor").post(f"/tests/{run.pk}/withdraw/", form)
    assert "Samples were swapped" in browser_of("client").get(run.get_absolute_url()).text
    assert "Withdrawn" in public_page(run.report) and "swapped" not in public_page(run.report)
    with pytest.raises(Refused, match="withdrawn since"):
        signing.issue(people.supervisor, open_amendment, open_amendment.version)


@quick
def test_summaries_use_the_current_revision_and_flag_an_outdated_one(
    make_run, people, site, browser_of
):
    first = make_run("signed", example("table-8-B")).report
    summary = TestRun(kind="lugeon_summary", project=site.project, borehole=site.borehole)
    summary = compilations.compile_reports(people.technician, summary, 1, [first], "")
    run = amendment(people.technician, first.run, bottom="30 m")
    second = signing.issue(people.supervisor, run, run.version)
    log = compilations.current_log(people.client, site.borehole)
    assert [each["number"] for each in log["cited"]] == [second.number]
    with pytest.raises(Refused, match="no longer stand"):
        signing.issue(people.supervisor, summary, summary.version)
    review.recall(people.technician, summary, summary.version)
    browser = browser_of("technician")
    assert "Cites a report that no longer stands" in browser.get("/tests/").text
    assert browser.get(f"/tests/{summary.pk}/compile/").context["form"].initial["reports"] == [
        second
    ]


@quick
def test_attachments_freeze_with_the_run_and_follow_an_amendment(make_run, people, browser_of):
    run, photo = make_run(), b"\xff\xd8\xff" + bytes(100)
    for content, cause in ((b"<svg/>", "photo"), (photo + bytes(20 * 2**20), "20 MB")):
        with pytest.raises(Invalid, match=cause):
            attachments.attach(people.technician, run, "x.jpg", io.BytesIO(content))
    scan = attachments.attach(people.technician, run, "C:\\scans\\برگه.html", io.BytesIO(photo))
    assert (scan.name, scan.media_type) == ("برگه.html.jpg", "image/jpeg")
    run, url = review.submit(people.technician, run, 1), f"/attachments/{scan.pk}/"
    assert browser_of("client").get(url).status_code == 404
    with pytest.raises(Refused):
        attachments.detach(people.technician, scan)
    signing.issue(people.supervisor, run, run.version)
    assert browser_of("client").get(url).content == photo
    assert revisions.amend(people.technician, run, "Why").attachments.get().file_id == scan.file_id


@quick
def test_the_public_page_checks_a_copy_reveals_no_result_and_is_limited(make_run):
    report, visitor = make_run("signed").report, Client()
    url = visitor.get("/verify/", {"code": f" {report.code.lower().replace('0', 'o')} "}).url
    page = visitor.get(url).text
    assert report.number in page
    assert not any(secret in page for secret in ("1.42", "Owner", "P-1", "BH-1", "The technician"))
    pdf = bytes(Report.objects.get().file.pdf)
    assert "byte for byte" in visitor.post(url, {"copy": io.BytesIO(pdf)}).text
    assert "not the issued file" in visitor.post(url, {"copy": io.BytesIO(pdf + b" ")}).text
    statuses = [visitor.get("/verify/AAAA-AAAA-AAAA/").status_code for _ in range(28)]
    assert statuses == [404] * 27 + [429]
    assert visitor.get(url).status_code == 429
    assert Client(REMOTE_ADDR="127.0.0.2").get(url).status_code == 200
