import pytest
from hypothesis import given
from hypothesis import strategies as st

from permeability_app.exchange.ags.importing import plan_ags, read_ags
from permeability_app.models import (
    AuditEntry,
    Borehole,
    Project,
    ReportedResult,
    Sample,
    Stratum,
    TestRun,
)
from permeability_app.sheets.kinds.lefranc.sheet import LefrancSheet
from permeability_app.sheets.problems import Problem, SheetRefused
from permeability_app.workflow import compilations, importing
from permeability_app.workflow.integrity import find_damage
from tests.exchange.ags_files import (
    ags,
    another_project,
    checker_errors,
    exported,
    imported,
    news,
    sample_keys,
)
from tests.samples import PUBLIC_FILES, example

SAMPLE = "LOCA_ID|SAMP_TOP|SAMP_REF|SAMP_TYPE|SAMP_ID"
SECTION = "LOCA_ID|FGHG_TOP|FGHG_BASE|FGHG_TESN"
AWKWARD = ags(
    LOCA=["LOCA_ID|LOCA_GL|LOCA_FDEP", "|m|m", "B/1|#12.5|30", "b/1"],
    GEOL=[
        "LOCA_ID|GEOL_TOP|GEOL_BASE|GEOL_DESC",
        "|m|m|",
        'B/1|0|2|Fill,\r\n6" casing',
        "B/1|2|2|Seam",
    ],
    SAMP=[SAMPLE, "|m|||", "B/1|1.50|007|U|", "B/1|1.50|007|D|", "nowhere|1|1|D|"],
    PTST=[
        f"{SAMPLE}|PTST_TESN|PTST_K",
        "|m|||||m/s",
        "B/1|1.50|007|U||1|5.4E-011",
        "B/1|1.50|007|D||1|0.000000000000",
    ],
    FGHG=[f"{SECTION}|FGHG_IPRM|FGHG_ILUG", "|m|m||cm/s|", "B/1|10|15|1|2e-4|12"],
    FGHS=[f"{SECTION}|FGHS_STG|FGHS_FLOW", "|m|m|||l/s", "B/1|10|15|1|1|0.04"],
    IPRG=["LOCA_ID|IPRG_TOP|IPRG_BASE|IPRG_TESN|IPRG_IPRM", "|m|m||m/s", "B/1|5|5|1|3e-6"],
    IPRT=[
        "LOCA_ID|IPRG_TOP|IPRG_BASE|IPRG_TESN|IPRT_TIME|IPRT_DPTH",
        "|m|m||hh:mm:ss|m",
        "B/1|5|5|1|00:01:30|-0.4",
    ],
    PUMG=["LOCA_ID|PUMG_TEST", "|", "b/1|A"],
    PUMT=[
        "LOCA_ID|PUMG_TEST|PUMT_DTIM|PUMT_DPTH",
        "||yyyy-mm-ddThh:mm|m",
        "b/1|A|2020-01-01T10:00|3",
    ],
)


def content(project):
    holes, results = project.boreholes, ReportedResult.objects.filter(borehole__project=project)
    return [
        sorted(rows, key=repr)
        for rows in (
            holes.values_list("name", *Borehole.measures, "is_dry"),
            Stratum.objects.filter(borehole__project=project).values_list(
                "borehole__name", "top", "base", "description"
            ),
            Sample.objects.filter(borehole__project=project).values_list(
                "borehole__name", "name", "depth", "base", "description", "grading"
            ),
            results.values_list("borehole__name", "top", "bottom", "k", "lugeon"),
        )
    ]


# The counts are those of the README beside the files.
@pytest.mark.parametrize(
    ("name", "holes", "samples", "results"),
    [
        ("19-1316_small_grading", 2, 20, 0),
        ("portadown_fas1_ptst", 39, 751, 46),
        ("541241c_8bit", 35, 535, 2),  # its ISAG has two soakaways
        ("a487_newline_in_field", 38, 0, 0),
        ("ags3_a4026_iprm", 16, 128, 3),
    ],
)
def test_a_public_file_goes_in_and_comes_out_valid(name, holes, samples, results, site, tmp_path):
    if not (file := PUBLIC_FILES / "ags" / f"{name}.ags").exists():
        pytest.skip("the public files are not here")
    project, data = another_project(site), file.read_bytes()
    imported(data, project)
    found = content(project)
    assert [len(found[place]) for place in (0, 2, 3)] == [holes, samples, results]
    again = imported(data, project).counts().values()
    assert not any(each["added"] or each["changed"] for each in again)
    out = exported(project)
    assert checker_errors(out, tmp_path) == {}
    assert sample_keys(out) == sample_keys(data)
    assert news(imported(out, project)) == []
    copy = Project.objects.create(client=site.client, code="P-3", name="Copy", language="en")
    imported(out, copy)
    assert content(copy) == found


def test_an_awkward_file_is_read_as_it_was_meant(site, tmp_path):
    project = another_project(site)
    plan = imported(AWKWARD, project)
    assert [len(each) for each in content(project)] == [2, 2, 2, 5]
    hole = project.boreholes.get(ags_id="B/1")
    assert (hole.ground_level, hole.strata.first().description) == (12.5, 'Fill,\n6" casing')
    packer, older = (hole.reported.get(top=top) for top in (10, 5))
    assert (packer.k, packer.lugeon, packer.stages[0]["flow"]) == pytest.approx((2e-6, 12, 4e-5))
    assert (older.readings[0]["elapsed"], older.readings[0]["value"]) == (90, -0.4)
    assert {each.k for each in hole.reported.filter(family="laboratory")} == {5.4e-11, None}
    assert any("nowhere" in line for line in plan.skipped)
    out = exported(project)
    assert checker_errors(out, tmp_path) == {}
    assert ("B/1", "1.50", "007", "U", "") in sample_keys(out)
    assert not list(find_damage())


@pytest.mark.usefixtures("quick_pdf")
def test_signed_results_and_persian_names_survive_a_round_trip(make_run, site, tmp_path):
    sheets = ["table-3-constant", "table-3-falling", "table-8-B", "table-8-D"]
    runs = [make_run("signed", example(name)) for name in sheets]
    make_run("submitted")
    # Each pair is spelt alike in Latin letters.
    for name in ("سد", "صد", "sd"):
        Borehole.objects.create(project=site.project, name=name, remarks='=1+1 6" ماسه')
    out, copy = exported(site.project), another_project(site)
    assert out.isascii() and checker_errors(out, tmp_path) == {}
    imported(out, copy)
    assert content(copy)[:3] == content(site.project)[:3]
    assert copy.boreholes.get(name="صد").remarks == '=1+1 6" ماسه'
    theirs = {each.reference: each for each in ReportedResult.objects.all()}
    assert len(theirs) == len(runs)
    for run in runs:
        found = theirs[run.report.number]
        assert found.k == pytest.approx(run.k, rel=1e-8, abs=0)
        assert (found.lugeon or 0) == pytest.approx(run.lugeon or 0, rel=1e-8)
    flows = [stage["flow"] for stage in theirs[runs[2].report.number].stages]
    assert flows == pytest.approx([stage["flow"] for stage in runs[2].result["stages"]], abs=1e-9)
    assert not any(each["added"] for each in imported(out, site.project).counts().values())


@pytest.mark.usefixtures("quick_pdf")
def test_results_of_others_are_on_the_log_but_in_nothing_that_is_signed(
    make_run, site, people, browser_of
):
    make_run("signed")
    ReportedResult.objects.create(
        borehole=site.borehole, family="field", top=4, bottom=5, k=7.77e-7
    )
    assert (
        "Reported by others"
        in browser_of("technician").get(f"/boreholes/{site.borehole.pk}/log/").text
    )
    for kind, subject in (("borehole_log", site.borehole), ("project_summary", site.project)):
        run = compilations.new_compilation(kind, subject)
        offered = list(compilations.citable(people.technician, run))
        compilations.compile_reports(people.technician, run, 1, offered, "")
    assert all("7.77e-07" not in str(run.result) for run in TestRun.objects.all())


def test_feet_limits_and_other_clocks_keep_their_meaning(site):
    data = ags(
        LOCA=["LOCA_ID", "", "A"],
        SAMP=[f"{SAMPLE}|SAMP_BASE", "|ft||||ft", "A|10.00|1|D||12.00"],
        FGHG=[f"{SECTION}|FGHG_ILUG", "|m|m||", "A|1|2|1|<1"],
        FGHT=[
            f"{SECTION}|FGHT_TIME|FGHT_DURN",
            "|m|m||dd/mm/yyyy hh:mm|min",
            "A|1|2|1|03/04/2025 9:30|1:30",
        ],
    )
    imported(data, site.project)
    imported(exported(site.project), copy := another_project(site))
    assert Sample.objects.values_list("depth", "base").get(borehole__project=copy, name="1") == (
        3.048,
        3.6576,
    )
    result = ReportedResult.objects.get(borehole__project=copy)
    assert (result.lugeon_bound, result.lugeon) == ("<", 1)
    assert (result.readings[0]["at"], result.readings[0]["elapsed"]) == ("2025-04-03T09:30:00", 90)
    assert b",<1," in exported(copy, "csv")


def test_an_import_that_fails_half_way_leaves_nothing(site, monkeypatch):
    add = importing._add

    def fail_at_results(actor, model, steps):
        if model is ReportedResult:
            raise OSError("disk full")
        add(actor, model, steps)

    monkeypatch.setattr(importing, "_add", fail_at_results)
    with pytest.raises(OSError, match="disk full"):
        imported(AWKWARD, site.project)
    assert (Borehole.objects.count(), Sample.objects.count(), AuditEntry.objects.count()) == (
        1,
        1,
        0,
    )


CELLS = st.sampled_from(
    [
        "",
        "-1",
        "0",
        "1e999",
        "nan",
        "x",
        '"',
        "9" * 40,
        "1:2",
        "0001-01-01T00:00",
        "۱",
        "\n",
        "<5",
        "#",
    ]
)


@given(
    st.dictionaries(st.integers(0, AWKWARD.count(b'"')), CELLS, max_size=6),
    st.integers(0, 2 * len(AWKWARD)),
)
def test_a_damaged_file_is_planned_or_refused(changes, length):
    cells = AWKWARD.decode().split('"')
    data = '"'.join(changes.get(place, cell) for place, cell in enumerate(cells)).encode()[:length]
    try:
        plan = plan_ags(read_ags(data), Project())
    except SheetRefused as refused:
        assert refused.problems[0].message
    else:
        assert all(step.name for step in plan.steps.values() if isinstance(step.record, Borehole))


@pytest.mark.usefixtures("quick_pdf")
def test_a_signed_sheet_that_is_no_longer_accepted_still_exports_its_result(
    make_run, site, monkeypatch
):
    make_run("signed", example("table-10-S4"))
    monkeypatch.setattr(LefrancSheet, "check", lambda _sheet: [Problem("top", "A stricter rule.")])
    groups = read_ags(exported(site.project))
    (row,) = groups["FGHG"].rows
    assert float(row["FGHG_IPRM"]) == pytest.approx(6.54e-5, rel=0.002)  # Publication 188, Table 10
    assert "readings are in the signed report only" in row["FGHG_REM"]
    assert "FGHT" not in groups
