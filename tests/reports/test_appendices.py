"""The standard's four forms, and what any report must keep to on paper."""

import html
import json
import re
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.path import Path

from permeability_app.language.script import writing_in
from permeability_app.management.demo.field import FALLING, RIG, TABLE_6, TABLE_10
from permeability_app.plots.lefranc_sketch import sketch
from permeability_app.reports.rendering import render_html, render_pdf, typeset
from permeability_app.sheets.reduction import reduce_sheet
from permeability_app.sheets.registry import COMPILATIONS
from tests.reports.test_laboratory_report import SIGNED
from tests.samples import example, pdf_pages

ON_SITE = replace(
    SIGNED,
    borehole="BH 15",
    client_address="2 Owner Street",
    contractor="Driller",
    engineer="Consultant",
    location="Left bank",
    description="Conglomerate",
    code="ABCD-EFGH-JKLM",
    verify_url="https://lab.example/verify/",
)


def words_of(page):
    return (
        " ".join(html.unescape(re.sub("<[^>]+>", " ", page)).split())
        .replace(" ,", ",")
        .replace(" .", ".")
    )


def printed(sheet, language="en"):
    return words_of(render_html(sheet, reduce_sheet(sheet), replace(ON_SITE, language=language)))


def compiled(kind, *sheets, language="en"):
    cited = [
        {"kind": sheet["kind"], "number": f"R-{index}", "sheet": sheet, "result": result}
        | {
            "top": result["top"],
            "bottom": result["bottom"],
            "k": result["k"],
            "doubt": "",
            "accepted": {},
        }
        for index, (sheet, result) in enumerate((sheet, reduce_sheet(sheet)) for sheet in sheets)
    ]
    result = COMPILATIONS[kind].reduce({"cited": cited, "ground": None})
    return render_html({"kind": kind}, result, replace(ON_SITE, language=language))


@pytest.mark.parametrize("language", ["en", "fa"])
def test_the_standards_seven_stages_fit_one_page_with_a_rig_and_a_grouting_pressure(language):
    sheet = TABLE_6 | RIG | {"packer_depth": "47 m", "flushed": True, "grouting_pressure": "9 bar"}
    pdf = render_pdf(sheet, reduce_sheet(sheet), replace(ON_SITE, language=language))
    assert len(pdf_pages(pdf)) == 1


def test_appendix_2_has_both_pressures_and_says_who_calculated():
    text = printed(TABLE_6)
    assert "2 9:10 5 5 2.5 5 5 16858 16888 30 1.20" in text  # Table 6, the second stage
    assert "Initial Final" in text and "Calculated by The tester" in text
    assert "Calculated by An engineer" in printed(TABLE_6 | {"calculated_by": "An engineer"})


def test_appendix_3_can_be_checked_with_a_calculator():
    text = printed(TABLE_10)
    assert "10 4591 41 8.20" in text and "25 4725 90 9.00" in text
    assert "9.00 L/min and 9.00 L/min, which differ by 0.0 %" in text and "Pumping in" in text
    assert "Pumping out" in printed(TABLE_10 | {"level": "3.3 m"})
    text = printed(FALLING)
    assert "10 3.18 1.28 2.62" in text  # it rests at 5.8 m, and read 1.90 m before
    time, start, end, slope = re.search(r"= 1 (\d+) × log (\S+) (\S+) = (\S+)", text).groups()
    assert 10 ** (float(slope) * float(time)) == pytest.approx(float(start) / float(end), rel=1e-3)


def test_an_excluded_reading_is_passed_over_by_the_differences():
    readings = [dict(reading) for reading in TABLE_10["readings"]]
    readings[2] |= {"meter": "smudged", "exclude": True}
    assert "15 4635 85 8.50" in printed(TABLE_10 | {"readings": readings})


def test_only_a_point_test_says_that_it_measures_the_mean_k():
    assert "√(k h × k v )" in printed(example("point-constant"))
    assert "√" not in printed(TABLE_10)


def test_appendix_4_has_one_scale_the_clock_and_its_own_names():
    late = json.loads(json.dumps(TABLE_6))
    late["stages"][0]["started_at"] = "۲۳۵۵"
    page = compiled("lugeon_summary", example("table-8-D"), late)
    widths = [float(width) for width in re.findall(r'<div style="width: ([\d.]+)%', page)]
    stages = [*reduce_sheet(example("table-8-D"))["stages"], *reduce_sheet(late)["stages"]]
    scales = [stage["lugeon"] / width for stage, width in zip(stages, widths, strict=True)]
    assert max(scales) == pytest.approx(min(scales), rel=0.02)
    text = words_of(page)
    assert "0:05" in text and "7 15 10:00 10:15" in text
    assert text.count("Gauge pressure alone") == 1
    persian = words_of(compiled("lugeon_summary", example("table-8-D"), language="fa"))
    assert "فرسایش و شستشو" in persian


def test_results_stored_by_the_first_release_still_print():
    added = {"backflow", "friction_loss", "last_flows", "pressure_start", "pressure_end"}

    def without(node):
        if isinstance(node, dict):
            return {key: without(value) for key, value in node.items() if key not in added}
        return [without(item) for item in node] if isinstance(node, list) else node

    for sheet, wanted in ((TABLE_6, "16858 16888 30"), (TABLE_10, "last two intervals")):
        assert wanted in words_of(render_html(sheet, without(reduce_sheet(sheet)), ON_SITE))


@pytest.mark.parametrize("filler", [75, 85, 95])
def test_signatures_take_the_result_with_them_to_a_new_page(filler, monkeypatch):
    monkeypatch.setattr("permeability_app.reports.rendering.charts_of", lambda *_: [])
    page = render_html(TABLE_10, reduce_sheet(TABLE_10), ON_SITE)
    pages = pdf_pages(
        typeset(page.replace("<h1>", f'<div style="height: {filler + 40}mm"></div><h1>'))
    )
    assert len(pages) == 2
    assert "Checked and signed by" in pages[-1] and "6.54 × 10" in pages[-1]


@settings(max_examples=12)
@given(
    st.sampled_from(["en", "fa"]),
    st.sampled_from(["section", "point", "soil_plug", "open_hole"]),
    st.sampled_from(["constant_head", "falling_head", "rising_head"]),
    st.sampled_from([None, -1, 0, 2, 7.2, 8]),
    st.sampled_from([0, 0.3]),
    st.sampled_from([None, 0.3, 5]),
)
def test_no_line_or_label_crosses_a_label_of_the_sketch(
    language, geometry, method, table, rim, level
):
    given = {"geometry": geometry, "method": method, "water_table": table, "dry": table is None}
    given |= {"casing_height": rim, "level": level, "top": 7, "bottom": 8, "plug_length": 0.5}
    with writing_in(language):
        figure = sketch(given | {"casing_diameter": 0.113, "section_diameter": 0.101}).figure
    renderer, (axes,) = FigureCanvasAgg(figure).get_renderer(), figure.axes
    labels = [text.get_window_extent(renderer).padded(-1) for text in axes.texts if text.get_text()]
    lines = [line.get_xydata() for line in axes.lines]
    lines += [part for drawn in axes.collections for part in getattr(drawn, "get_segments", list)()]
    lines += [[arrow.xy, arrow.xyann] for arrow in axes.texts if hasattr(arrow, "xyann")]
    for label in labels:
        assert label.count_overlaps(labels) == 1 and figure.bbox.contains(label.x1, label.y0)
        for line in lines:
            assert not Path(axes.transData.transform(line)).intersects_bbox(label, filled=False)


def test_a_side_by_side_form_says_when_its_tests_disagree():
    tighter = FALLING | {"casing_diameter": "30 mm"}
    assert "14 times the lowest" in words_of(compiled("lefranc_summary", FALLING, tighter))
    assert "times the lowest" not in compiled("lefranc_summary", FALLING, FALLING)
