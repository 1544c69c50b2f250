"""A client's schedule, from a table or from AGS."""

from datetime import date

import pytest

from permeability_app.exchange.jobs import Upload
from permeability_app.exchange.schedule import kind_named
from permeability_app.exchange.tables.layout import Corrections
from permeability_app.models import AuditEntry, Sample, TestRequest
from permeability_app.sheets.problems import SheetRefused
from permeability_app.workflow import scheduling
from tests.exchange.ags_files import ags
from tests.samples import PUBLIC_FILES

HEADINGS = "Borehole,Sample,Depth (m),Base (m),Test,Due"
FRIDAY = date(
    2031, 1, 3
)  # 13 Dey 1409: 1 Dey is the 277th day of a year that began on 21 March 2030


def load(site, *lines, what="schedule"):
    data = lines[0] if isinstance(lines[0], bytes) else "\n".join(lines).encode()
    return Upload(what, data, Corrections()).apply(None, site.project)


def requested():
    names = ("borehole__name", "sample__name", "kind", "top", "bottom", "due")
    return list(TestRequest.objects.values_list(*names))


@pytest.mark.parametrize(
    ("words", "kind"),
    [
        ("Falling head", "falling_head"),
        ("falling_head", "falling_head"),
        ("FALLING-HEAD PERMEABILITY", "falling_head"),
        ("FallingHead", "falling_head"),
        ("fh", "falling_head"),
        ("نفوذپذيري با بار افتان", "falling_head"),
        ("بار آبی ثابت", "constant_head"),
        ("BS 1377-5 : Permeability (constant head)", "constant_head"),
        ("Packer test in borehole", "lugeon"),
        ("آزمايش لوژان", "lugeon"),
        ("Lefranc falling head", "lefranc"),
        ("Falling head test in borehole", "lefranc"),
        ("Constant head permeability in a triaxial cell", "flexible_wall"),
        ("Triaxial permeability", "flexible_wall"),
        ("ASTM D5084 falling head", "flexible_wall"),
        ("نفوذپذیری سه‌محوری", "flexible_wall"),
        ("Triaxial UU", None),
        ("Constant head permeability in a Rowe cell", None),
        ("Constant head or falling head", None),
        ("Atterberg limits on CH clay", None),
        ("Permeability", None),
    ],
)
def test_a_test_is_known_by_what_clients_call_it(words, kind):
    assert getattr(kind_named(words), "name", None) == kind


@pytest.mark.parametrize("what", ["schedule", "samples"])
def test_a_table_makes_samples_and_requests_and_a_second_import_nothing(what, site):
    lines = [
        HEADINGS,
        "BH-1,S-1,,,Constant head,2031-01-03",
        "BH-2,U1,2,2.45,Falling head; Atterberg limits,1409/10/13",
        "BH-2,U1,2,,Constant head,",
        "BH-2,U2,4,,,",
    ]
    plan = load(site, *lines, what=what)
    assert requested() == [
        ("BH-1", "S-1", "constant_head", None, None, FRIDAY),
        ("BH-2", "U1", "falling_head", None, None, FRIDAY),
        ("BH-2", "U1", "constant_head", None, None, None),
    ]
    assert plan.skipped == ["Row 3: “Atterberg limits” is not a test that Tarava reports."]
    assert Sample.objects.count() == 3
    entries = AuditEntry.objects.count()
    load(site, *lines, what=what)
    assert AuditEntry.objects.count() == entries


def test_a_persian_schedule_with_a_column_for_each_test(site, people):
    load(
        site,
        "گمانه;نمونه;عمق (متر);بار آبی افتان;بار آبی ثابت;مهلت;کاردان;توضیحات",
        "BH-1;U7;۲٫۵;x;;۱۴۰۹/۱۰/۱۳;the TECHNICIAN;با آب مقطر",
    )
    request = TestRequest.objects.get()
    assert (request.kind, request.sample.depth, request.due) == ("falling_head", 2.5, FRIDAY)
    assert (request.assignee, request.instructions) == (people.technician, "با آب مقطر")


def test_a_field_tests_depths_are_its_section(site):
    load(
        site,
        HEADINGS,
        "BH-1,,10,15,Lugeon,",
        'BH-1,,7,,"Lefranc, falling head",',
        "W-1,,,,Pumping,",
    )
    assert [row[2:5] for row in requested()] == [
        ("lugeon", 10, 15),
        ("lefranc", 7, 7),
        ("pumping", None, None),
    ]
    assert Sample.objects.count() == 1


def test_a_schedule_as_a_client_writes_it(site):
    plan = load(
        site,
        "Schedule of tests,,,,",
        "BH No.,Sample,Depth (m),Test,Due",
        "BH-1,U1,3.0 - 3.45,Falling head,3 Jan 2031",
        ",U2,۵ تا ۵٫۵,Falling head,3 Jan 2020",
        ",,10-15,Lugeon,",
        "BH1,B3,7,Constant head,",
        "BH1,B3,7,Constant head,",
        "Total,,,4,",
    )
    assert requested() == [
        ("BH-1", "U1", "falling_head", None, None, FRIDAY),
        ("BH-1", "U2", "falling_head", None, None, date(2020, 1, 3)),
        ("BH-1", None, "lugeon", 10, 15, None),
        ("BH1", "B3", "constant_head", None, None, None),
    ]
    depths = Sample.objects.filter(name__startswith="U").values_list("depth", "base")
    assert list(depths) == [(3, 3.45), (5, 5.5)]
    assert plan.skipped == [
        "Row 7: Row 6 asks for the same test, so it is requested once.",
        "Row 8: This is a row of totals.",
    ]
    assert plan.notes == [
        "The due date 3 January 2020 has passed already.",
        "New boreholes: BH1.",
        "“BH1” will be a different borehole from “BH-1”. Is it a slip?",
    ]


def test_a_revised_schedule_moves_only_the_dates_of_open_requests(site, people, ask):
    ask(), scheduling.cancel(people.supervisor, ask("falling_head"), 1, "Not needed.")
    load(site, HEADINGS, "BH-1,S-1,,,Constant head + falling head,2031-01-03")
    assert list(TestRequest.objects.values_list("state", "due")) == [
        ("requested", FRIDAY),
        ("cancelled", None),
    ]


@pytest.mark.parametrize(
    ("lines", "said"),
    [
        ([HEADINGS, "BH-1,U1,2,,Falling head,Friday"], "Column F (Due), row 2"),
        ([HEADINGS, "BH-1,,2,,Falling head,"], "Sample no., row 2"),
        ([HEADINGS, "BH-1,U1,,,Falling head,"], "Depth, row 2"),
        ([HEADINGS, "BH-1,,15,10,Lugeon,"], "Down to, row 2"),
        ([HEADINGS, "BH-1,,,10,Lugeon,"], "Depth, row 2"),
        ([HEADINGS, "BH-1,U1,2,,Lugeon and falling head,"], "Test, row 2"),
        (["Site,Sample,Depth (m),Test", "North,U1,2,FH"], "which borehole"),
        ([HEADINGS, "BH-1,U1,2,,FH,", "BH-1,U1,5,,CH,"], "another depth"),
        (["Borehole,Sample,Depth (m)", "BH-1,U1,2"], "which test is wanted"),
    ],
)
def test_a_faulty_row_is_named_and_nothing_is_imported(lines, said, site):
    with pytest.raises(SheetRefused) as refused:
        load(site, *lines)
    assert said in refused.value.problems[0].message
    assert (Sample.objects.count(), requested()) == (1, [])


@pytest.mark.parametrize("what", ["schedule", "ags"])
def test_ags_schedules_the_permeability_tests_that_are_still_wanted(what, site):
    file = ags(
        LOCA=["LOCA_ID", "", "BH9"],
        LBSG=["LBSG_REF|LBSG_DUE|LBSG_STAT", "|yyyy-mm-dd|", "1|2031-01-03|", "0||Completed"],
        LBST=[
            "LOCA_ID|SAMP_TOP|SAMP_REF|LBSG_REF|LBST_TEST|LBST_TTYP|LBST_STAT|LBST_DUE|LBST_DONE",
            "|m||||||yyyy-mm-dd|yyyy-mm-dd",
            "BH9|1.00|1|1|Permeability|Falling head|||",
            "BH9|2.00|2|1|Constant head permeability||AWAITING START|2031-01-10|",
            "BH9|3.00|3|1|Permeability||||",
            "BH9|4.00|4|1|Falling head||NOT REQUIRED||",
            "BH9|5.00|5|1|Falling head||||2030-12-01",
            "BH9|6.00|6|0|Falling head||||",
            "BH9|7.00|7|1|Moisture content||||",
        ],
    )
    plan = load(site, file, what=what)
    assert [(row[1], row[2], row[5]) for row in requested()] == [
        ("1", "falling_head", FRIDAY),
        ("2", "constant_head", date(2031, 1, 10)),
    ]
    reasons = ("which permeability test", "NOT REQUIRED", "has been done", "Completed")
    assert all(reason in line for reason, line in zip(reasons, plan.skipped, strict=True))
    assert "were not read: 1." in plan.notes[0]
    assert load(site, file).counts()["testrequest"] == {"added": 0, "changed": 0, "same": 2}


@pytest.mark.skipif(not PUBLIC_FILES.exists(), reason="other people's files are not here")
def test_a_real_schedule_of_other_tests_requests_nothing(site):
    plan = load(site, (PUBLIC_FILES / "ags/portadown_fas1_ptst.ags").read_bytes())
    assert requested() == [] and "were not read: 517." in plan.notes[0]  # its rows of LBST
