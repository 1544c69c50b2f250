"""Other laboratories' results, as their AGS files give them. Values are those written in each."""

import csv
import io
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from permeability_app.exchange.ags.importing import plan_ags, read_ags
from permeability_app.exchange.ags.speeds import read_speed
from permeability_app.models import Project, ReportedResult, Sample
from permeability_app.plots.others import with_k
from permeability_app.sheets.problems import SheetRefused
from permeability_app.sheets.typed import Unreadable
from tests.exchange.ags_files import (
    FILES,
    ags,
    another_project,
    checker_errors,
    exported,
    imported,
    news,
)

CASES = json.loads((FILES / "cases.json").read_text("utf-8"))
EVERY_GROUP = (FILES / "every-group.ags").read_bytes()
IPRG = "LOCA_ID|IPRG_TOP|IPRG_BASE|IPRG_TESN|IPRG_STG|IPRG_TYPE|IPRG_IPRM", "|m|m||||m/s"
PTST = "LOCA_ID|SAMP_TOP|SAMP_REF|SAMP_TYPE|PTST_TESN|PTST_K"


def stored(*fields):
    return list(ReportedResult.objects.order_by("pk").values_list(*fields))


def in_situ(*rows):
    return ags(IPRG=[*IPRG, *(f"BH-1|{row}" for row in rows)])


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_a_file_goes_in_whole_and_comes_out_again(case, site):
    project, data = another_project(site), (FILES / case["file"]).read_bytes()
    plan = imported(data, project)
    out = exported(project)
    values = [
        float(row[heading].lstrip("<>"))
        for group in read_ags(out).values()
        for row in group.rows
        for heading in ("PTST_K", "FGHG_IPRM", "ISAG_SI")
        if row[heading]
    ]
    assert plan.skipped == []
    if "k" in case:
        assert sorted(values) == pytest.approx(sorted(case["k"]), rel=1e-9, abs=0)
    if "samples" in case:
        assert Sample.objects.filter(borehole__project=project).count() == case["samples"]
    assert [words for words in case.get("holds", []) if words not in out.decode()] == []
    assert [words for words in case.get("says", []) if words not in " ".join(plan.notes)] == []
    assert news(imported(data, project)) == news(imported(out, project)) == []


def test_an_export_of_every_group_is_valid_and_gives_the_same_results_elsewhere(site, tmp_path):
    imported(EVERY_GROUP, site.project)
    out = exported(site.project)
    assert checker_errors(out, tmp_path) == {}
    imported(out, copy := another_project(site))
    first, second = (
        sorted(
            repr({**result.as_result(), "id": 0})
            for result in ReportedResult.objects.filter(borehole__project=project)
        )
        for project in (site.project, copy)
    )
    assert first == second and len(first) == 9


SPELLINGS = [
    *("{m}E-{p}", "{m}e-00{p}", "{m} E-{p}", "{m}E -{p}", "{m}D-{p}", "{m}xE-{p}", "{m}E–{p}"),
    *("{m}x10-{p}", "{m} X 10 -{p}", "{m}×10^-{p}", "{m}*10E-{p}", "{m}x10e-{p}", "{m}*10**-{p}"),
    *("{m}x10(-{p})", "{m}x10^(-{p})", "{m}·10⁻{raised}", "{m}х10-{p}", "{comma}x10-{p}"),
    *("#{m}E-{p}", "{m}x10-{p} m/s", "{m}E-{p}ms-1", "{decimal}"),
]
BOUNDS = {"": "", "<": "<", "< ": "<", "<=": "<", "≤": "<", "Less than ": "<", ">": ">", "≥ ": ">"}


@given(st.integers(100, 999), st.integers(1, 9), st.sampled_from(list(BOUNDS)))
def test_every_spelling_of_a_number_gives_the_same_k(figures, power, bound):
    mantissa = f"{figures / 100:.2f}"
    parts = {"m": mantissa, "comma": mantissa.replace(".", ","), "p": power}
    parts |= {"raised": "⁰¹²³⁴⁵⁶⁷⁸⁹"[power], "decimal": f"0.{'0' * (power - 1)}{figures}"}
    for spelling in SPELLINGS:
        written = (bound + spelling.format(**parts)).replace(f"{bound}#", f"#{bound}")
        assert read_speed(written, "m/s")[:2] == (float(f"{mantissa}e-{power}"), BOUNDS[bound])


@pytest.mark.parametrize(
    ("written", "unit", "k"),
    [
        ("<10-9", "m/s", 1e-9),
        ("10^-7", "m/sec", 1e-7),
        ("2.5", "x10-6 m/s", 2.5e-6),
        ("2.5", "m/s x 10^-9", 2.5e-9),
        ("2.5", "E-6 cm/s", 2.5e-8),
        ("3E-7", "cm s-1", 3e-9),
        ("3E-7 cm/s", "m/s", 3e-9),
        ("0.864", "m/d", 1e-5),
        ("36", "mm/hr", 1e-5),
    ],
)
def test_units_and_powers_of_ten_are_applied(written, unit, k):
    assert read_speed(written, unit).value == k


@pytest.mark.parametrize(
    ("written", "unit"),
    [
        *((text, "m/s") for text in ("2.5-6", "2.5x10", "2.5x106", "1E-6 to 3E-6", "1E-6-2E-6")),
        *((text, "m/s") for text in ("1,250E-6", "-2E-6", "2.5E", "2.5x10-6.5", "1E-1234", "<")),
        *(("2.5", unit) for unit in ("Lu", "m", "x10^6 m/s", "m2/s")),
        ("2.5E-6", "x10-6 m/s"),
    ],
)
def test_a_doubtful_k_is_not_guessed(written, unit):
    with pytest.raises(Unreadable):
        read_speed(written, unit)


def test_a_k_that_cannot_be_read_is_named_and_kept_as_written(site):
    plan = imported(in_situ("5|6||||1E-6 to 3E-6", "7|8||||10E-8", "9|10||||2.5"), site.project)
    assert stored("k", "details")[0] == (None, {"IPRG_IPRM": "1E-6 to 3E-6 m/s"})
    assert [line[:18] for line in plan.skipped] == ["IPRG_IPRM, line 4:"]
    assert "line 5: A value such as 10E-8" in plan.notes[0] and "over 1 m/s" in plan.notes[1]


def test_a_revised_value_does_not_keep_the_old_limit_nor_the_reverse(site):
    for written, kept in (("<1E-9", (None, 1e-9, "<")), ("2E-9", (2e-9, None, ""))) * 2:
        assert news(imported(in_situ(f"5|6|1|||{written}"), site.project))
        assert stored("k", "k_limit", "k_bound") == [kept]
    assert news(imported(in_situ("5|6|1|||"), site.project)) == []
    assert "replaces the one" in imported(in_situ("5|6|1|||3E-9"), site.project).notes[-1]


def test_repeats_stay_apart_in_any_order_and_over_several_files(site):
    rows = ["5|6|||Falling Head|1E-6", "5|6|||Falling Head|1E-6", "5|6|||Falling Head|3E-6"]
    imported(in_situ(*rows), site.project)
    assert stored("reference", "k") == [("", 1e-6), ("(2)", 1e-6), ("(3)", 3e-6)]
    assert news(imported(in_situ(*rows[::-1]), site.project)) == []
    imported(in_situ("5|6|||Rising Head|4E-6"), site.project)
    assert stored("k") == [(1e-6,), (1e-6,), (3e-6,), (4e-6,)]


@pytest.mark.parametrize(
    ("rows", "tests"),
    [
        (["1|Packer|1E-7", "2|Packer|9E-7", "3|Packer|2E-7"], [(2e-7, True, 3)]),
        (["1||1E-7", "2||1E-7"], [(1e-7, False, 2)]),
        (["1|Lugeon|", "2|Lugeon|3E-7", "3|Lugeon|"], [(3e-7, False, 3)]),
        (["1|WPT|1E-7", "2|WPT|9E-7", "|WPT|4E-7"], [(4e-7, False, 2)]),
        (["|Packer|1E-7", "|Packer|2E-7", "|Packer|3E-7"], [(2e-7, True, 3)]),
        (["|Packer|1E-7", "|Packer|2E-7"], [(1e-7, False, 0), (2e-7, False, 0)]),
        (
            ["1|PT|1E-7", "2|PT|1E-7", "1|PT|5E-7", "2|PT|5E-7"],
            [(1e-7, False, 2), (5e-7, False, 2)],
        ),
        (["1|Falling Head|1E-6", "2|Falling Head|2E-6"], [(1e-6, False, 0), (2e-6, False, 0)]),
        (["1|Pump-in|1E-6", "2|Bail|2E-6"], [(1e-6, False, 0), (2e-6, False, 0)]),
        (["1|Packer|<1E-8", "2|Packer|<1E-8", "3|Packer|2E-7"], [(None, True, 3)]),
    ],
)
def test_only_a_packer_tests_stages_are_one_test(rows, tests, site):
    imported(in_situ(*(f"20|23||{row}" for row in rows)), site.project)
    found = stored("k", "k_is_median", "stages")
    assert [(k, is_median, len(stages)) for k, is_median, stages in found] == tests


def test_stages_that_the_release_stored_apart_are_pointed_out(site):
    for reference in ("", "/2"):
        place = {"family": "field", "top": 20, "bottom": 23, "reference": reference}
        ReportedResult.objects.create(borehole=site.borehole, **place, k=1e-7)
    plan = imported(in_situ("20|23||1|Packer|1E-7", "20|23||2|Packer|1E-7"), site.project)
    assert len(stored("pk")) == 2 and "An earlier import" in plan.notes[-1]


def test_depths_are_mended_and_readings_still_find_their_test(site):
    plan = imported(in_situ("6|0||||1E-6", "9|8||||2E-6", "|12||||3E-6", "|||||4E-6"), site.project)
    assert stored("top", "bottom") == [(6, 6), (8, 9), (12, 12), (None, None)]
    assert len(plan.notes) == 4 and not plan.skipped
    imported(EVERY_GROUP, site.project)
    assert [row["value"] for row in ReportedResult.objects.get(top=6, bottom=7).readings] == [
        0.5,
        0.8,
    ]


def test_each_block_of_a_group_has_its_own_headings_and_units(site):
    first = ags(PTST=[PTST, "|m||||cm/s", "A|2|1|U|1|3E-7"])
    in_feet = ags(PTST=[f"PTST_K|{PTST[:-7]}", "m/s||ft|||", "4E-9|A|10|2|U|1"])
    remarks = ags(PTST=[f"{PTST[:-7]}|PTST_REM", "|m||||", "A|2|1|U|1|Cracked"])
    no_units = b'"GROUP","PTST"\r\n"DATA","A","5","3","U","1","5E-7"'
    plan = imported(b"\r\n".join([first, no_units, in_feet, remarks, first]), site.project)
    assert stored("top", "k", "remarks") == [(2, 3e-9, "Cracked"), (5, 5e-9, ""), (3.048, 4e-9, "")]
    assert "states no units" in plan.notes[0]


def test_an_old_file_may_give_a_group_twice_too(site):
    block = '"**IPRM"\n"*HOLE_ID","*IPRM_TOP","*IPRM_IPRM"\n"<UNITS>","m","{}"\n"A","{}","2E-6"\n'
    imported((block.format("m/s", 1) + block.format("cm/s", 2)).encode(), site.project)
    assert stored("top", "k") == [(1, 2e-6), (2, 2e-8)]


def test_a_bad_line_about_a_soakaway_stops_nothing_else(site):
    data = in_situ("5|6||||1E-6") + b"\r\n" + ags(ISAG=["LOCA_ID|ISAG_SI", "|m/s", "A|1|2E-5"])
    assert "Line 8 has more values" in imported(data, site.project).skipped[0]
    assert stored("k") == [(1e-6,)]


def test_limits_rates_and_what_was_said_are_shown_as_such_everywhere(site, browser_of, api_of):
    imported(EVERY_GROUP, site.project)
    limit = ReportedResult.objects.get(k_bound="<")
    browser, project = browser_of("technician"), site.project.pk
    for url in (f"/boreholes/{limit.borehole_id}/log/", f"/projects/{project}/results/"):
        page = browser.get(url).text
        for words in ("&lt;&nbsp;", "Rejected", "Side-wall leak", "Flexible-wall cell", "23.5"):
            assert words in page, words
        assert "Infiltration rate" in page and "Laboratory values are corrected" not in page
    for result in ReportedResult.objects.all():
        page = browser.get(result.get_absolute_url()).text
        assert ("Infiltration rate" in page) == (result.family == "soakaway")
    assert "&lt; <span" in browser.get(limit.get_absolute_url()).text

    lines = api_of("technician").read(f"projects/{project}/results/")["results"]
    assert sorted(line["k"] for line in lines if line["k"]) == [3.12e-8, 2e-7, 6e-7, 2.5e-6]
    (line,) = (line for line in lines if line["k_bound"] == "<")
    assert (line["k_limit"], line["status"], line["stress"]) == (1e-9, "Approved", 100_000)

    rows = list(csv.DictReader(io.StringIO(exported(site.project, "csv").decode("utf-8-sig"))))
    assert {(row["k (m/s)"], row["k (cm/s)"]) for row in rows} > {("<1.00E-09", "<1.00E-07")}
    soakaways = [row for row in rows if row["Infiltration rate (m/s)"]]
    assert [row["k (m/s)"] for row in soakaways] == ["", ""]
    assert {row["Corrected to 20 °C"] for row in rows} == {""}

    drawn = with_k([result.as_result() for result in ReportedResult.objects.all()])
    assert {place["k"]: words for place, words, _marker in drawn} == {
        1e-9: "Less than this (others)",
        1e-5: "More than this (others)",
        3.12e-8: "Rejected by its laboratory",
        **dict.fromkeys((2e-7, 6e-7, 2.5e-6), "Reported by others"),
    }


@given(
    st.sampled_from(sorted(FILES.glob("*.ags"))),
    st.lists(st.tuples(st.floats(0, 1), st.integers(0, 40), st.binary(max_size=4)), max_size=5),
)
def test_a_mutated_file_is_planned_or_refused(file, mutations):
    data = file.read_bytes()
    for where, length, inserted in mutations:
        start = int(where * len(data))
        data = data[:start] + inserted + data[start + length :]
    try:
        steps = plan_ags(read_ags(data), Project()).steps.values()
    except SheetRefused as refused:
        assert refused.problems[0].message
    else:
        results = [step.record for step in steps if isinstance(step.record, ReportedResult)]
        assert all(bool(result.k_bound) == bool(result.k_limit) for result in results)
