import pytest

from permeability_app.language.fonts import missing_letters
from permeability_app.models import Report, TestRun
from permeability_app.reports.missing_letters import letter_warnings_of
from permeability_app.workflow import compilations, signing
from permeability_app.workflow.drafts import Draft
from permeability_app.workflow.refusals import Invalid
from tests.samples import bent_record, constant_head, example, trial

pytestmark = pytest.mark.usefixtures("quick_pdf")


def test_only_the_packaged_fonts_count():
    assert missing_letters("Sand\r\n\tµ γ ≥ é Ж می\u200cشود ۱۲٫۵ \u2066a\u2069\u202f") == []
    assert missing_letters("中 ก 中 \x07") == ["中", "ก", "\x07"]


def test_the_technician_and_the_signer_are_told_the_letter_and_its_place(
    make_run, site, people, browser_of
):
    site.project.contractor = "中 Drilling"
    site.project.save()
    sheet = constant_head(
        remarks="Wet ก", trials=[trial(), trial(exclude=True, reason="Leak \ue000")]
    )
    wanted = (
        "Project, Contractor: The report",
        "中 (U+4E2D)",
        "Remarks: The report",
        "ก (U+0E01)",
        "Trial 2, ",
        "U+E000",
    )
    draft = make_run("draft")
    body = {"user": people.technician.pk, "draft": Draft.of(draft).as_json() | {"sheet": sheet}}
    answer = browser_of("technician").post(f"/tests/{draft.pk}/preview/", body, "application/json")
    run = make_run("submitted", sheet)
    pages = [
        browser_of(name).get(run.get_absolute_url()).text for name in ("technician", "supervisor")
    ]
    for text in (" ".join(answer.json()["notices"]), *pages):
        assert [words for words in wanted if words not in text] == []

    report = signing.issue(people.supervisor, run, run.version)
    assert "U+" not in str(report.heading)
    assert "U+4E2D" not in browser_of("client").get(run.get_absolute_url()).text


def test_names_copied_from_cited_reports_and_the_signers_own_are_checked(
    make_run, site, people, lab
):
    site.sample.name = "S-中"
    site.sample.save()
    source = make_run("signed").report
    new = compilations.new_compilation("project_summary", site.project)
    summary = compilations.compile_reports(people.technician, new, 1, [source], "")
    people.supervisor.full_name = "ก"
    signer, cited = letter_warnings_of(summary, lab, people.supervisor)
    assert signer.startswith("Person, ") and cited.startswith("Reports cited: ")


def test_a_clean_report_or_a_misshapen_sheet_gives_no_warning(make_run, lab):
    assert letter_warnings_of(make_run("draft", example("table-8-B")), lab) == []
    run = make_run("draft")
    run.sheet = {"kind": run.kind, "remarks": ["中"], "trials": ["中", {"reason": 3}]}
    assert letter_warnings_of(run, lab) == []


def test_a_signers_reason_with_such_a_letter_is_refused_at_its_field(make_run, people):
    run = TestRun.objects.get(pk=make_run("submitted", bent_record()).pk)
    code = signing.doubts_in(run.result)[0]["code"]
    with pytest.raises(Invalid, match="U\\+4E2D") as refused:
        signing.issue(people.supervisor, run, run.version, accepted={code: "Checked 中"})
    assert refused.value.path == f"accepted.{code}" and not Report.objects.exists()
