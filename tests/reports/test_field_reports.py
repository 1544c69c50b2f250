import pytest

from permeability_app.management.demo.field import TABLE_6, TABLE_10
from permeability_app.plots import charts_of
from permeability_app.reports.heading import Heading
from permeability_app.reports.rendering import render_html, render_pdf
from permeability_app.sheets.reduction import reduce_sheet
from tests.samples import example, pdf_pages

# One example for each branch of the field tests' templates and plots.
VARIED = (
    "artesian tight-rock no-pressure-builds inclined-with-friction point-constant point-falling "
    "short-section soil-plug rising-to-equilibrium open-hole thiem-well-drawdown cooper-jacob-late"
)


def text_of(sheet):
    return " ".join(pdf_pages(render_pdf(sheet, reduce_sheet(sheet), Heading("en", number="R-1"))))


def test_appendix_2_has_the_record_and_both_the_suggestion_and_the_override():
    text = text_of(TABLE_6 | {"chosen_pattern": "washout", "override_reason": "Muddy return water"})
    for wanted in ("47–52 m", "16790 16833 43", "12.5", "Not stable", "3 Lu", "Washout (group D)"):
        assert wanted in text
    assert "Suggested: Dilation (group C) = 1.3" in text and "Muddy return water" in text


def test_appendix_3_has_the_three_methods_and_the_standards_answer():
    text = text_of(TABLE_10)
    for wanted in (
        "Constant head Falling head Rising head",
        "4815",
        "0.37 × 150",
        "100 × 110",
        "6.54 × 10",
    ):
        assert wanted in text


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", VARIED.split())
def test_every_variant_is_drawn_and_worded(name):
    sheet = example(name)
    html = render_html(sheet, reduce_sheet(sheet), Heading("fa"))
    assert "<img" in html and ">None<" not in html
    assert ("بسیار زیاد" in html) == (name == "no-pressure-builds")


def test_a_fits_plot_says_where_its_window_lies():
    fit, derivative, residuals = charts_of("pumping", reduce_sheet(example("cooper-jacob-late")))
    assert (fit.window["first"], fit.window["unit"], fit.window["log"]) == (45, "min", True)
    assert (derivative.window, residuals.window) == (None, None)
