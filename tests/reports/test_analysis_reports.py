"""What the reports of analyses and of pumping tests print."""

import html
import re
from importlib import import_module

import numpy as np
import pytest
from matplotlib.text import Text
from pytest import approx

from permeability_app import plots
from permeability_app.language.script import writing_in
from permeability_app.management.demo.analyses import FIT, NET
from permeability_app.management.demo.field import pumping
from permeability_app.plots.straightened_laws import straightened
from permeability_app.reports.heading import Heading
from permeability_app.reports.rendering import render_html
from permeability_app.sheets.reduction import reduce_sheet
from permeability_app.sheets.typed.units import UNITS
from tests.samples import EXAMPLES, example, example_result

pytestmark = pytest.mark.xdist_group("examples")  # so that each is solved once

# As docs/methods/analyses.md writes them.
LAWS = {
    "Taylor": lambda e, n, c: 10 ** (n * e + c),
    "Kozeny–Carman": lambda e, n, c: c * e**3 / (1 + e),
    "Samarasinghe": lambda e, n, c: c * e**n / (1 + e),
    "Juárez-Badillo": lambda e, n, c: c * (1 + e) ** n,
    "Power law": lambda e, n, c: c * e**n,
}
SHEETS = {
    "fit": FIT,
    "net": NET,
    "cooper-jacob": pumping() | {"method": "cooper_jacob", "aquifer": "unconfined"},
    "oedometer": next(case["sheet"] for case in EXAMPLES if "cv" in case["sheet"]),
    "pile": example("pile-5") | {"saturated_unit_weight": "20 kN/m3", "mesh": "coarse"},
}
NAMED = (
    *("single-well", "single-well-with-radii", "two-piezometers", "flow-along-layers"),
    *("plan-a-fall", "plan-a-flow", "grain-size", "heave-in-a-narrow-cofferdam"),
)


@pytest.fixture(autouse=True)
def charts_as_words(monkeypatch):
    """A chart is not drawn. Its words are added to its title, where the page shows them."""

    def charts_of(kind, result):
        drawings = import_module(f"{plots.__name__}.{kind}").figures(result)
        for drawing in drawings:
            words = [text.get_text() for text in drawing.figure.findobj(Text)]
            yield plots.Chart(drawing.name, " ".join([drawing.title, *words]), b"")

    rendering = "permeability_app.reports.rendering"
    monkeypatch.setattr(f"{rendering}.charts_of", lambda *given: list(charts_of(*given)))


def printed(sheet, result, language="en"):
    return render_html(sheet, result, Heading(language, "persian")).partition("<h1>")[2]


def words_of(markup):
    return " ".join(html.unescape(re.sub("<[^>]+>", " ", markup)).split())


def number_in(cell):
    text = words_of(cell).replace("−", "-").replace(" × 10 ", "e")
    return None if text == "—" else float(text)


def test_a_calculator_gets_the_printed_k_from_each_law_as_printed():
    rows = re.findall(r'<td class="law">(.*?)</tr>', printed(FIT, reduce_sheet(FIT)), re.DOTALL)
    assert len(rows) == len(LAWS)
    for row in rows:
        law = LAWS[words_of(row.partition("<small>")[0])]
        n, c, _rmse, k = map(number_in, re.findall("<td>(.*?)</td>", row, re.DOTALL))
        assert law(0.75, n, c) == approx(k, rel=0.005, abs=0)


def test_each_law_is_straight_on_its_own_axes():
    result = reduce_sheet(FIT)
    for name in result["models"]:
        with writing_in("en"):
            axes = straightened(result, name, "black").axes
        x, y = axes.transScale.transform(axes.lines[0].get_xydata()).T
        assert np.corrcoef(x, y)[0, 1] == approx(1, abs=1e-9), name


@pytest.mark.parametrize("name", [*SHEETS, *NAMED])
def test_a_persian_report_has_no_mark_that_reads_as_a_digit(name):
    sheet = SHEETS.get(name) or example(name)
    result = reduce_sheet(sheet) if name in SHEETS else example_result(name)
    words = words_of(printed(sheet, result, "fa"))
    for symbol in sorted((unit.symbol for unit in UNITS.values()), key=len, reverse=True):
        if "/" in symbol:
            words = words.replace(symbol, "")
    assert re.findall(".{0,15}[/·].{0,15}", words) == []


def test_a_heave_report_says_whether_it_is_for_one_wall_or_a_pit():
    for name, sentence in (("wedge", "a single wall"), (NAMED[-1], "a pit that is 3 m wide")):
        assert sentence in words_of(printed(example(name), example_result(name)))


def test_a_result_stored_without_the_flow_along_its_layers_is_printed():
    sheet = example("flow-along-layers") | {"gradient_along": None}
    result = reduce_sheet(sheet)
    for part in (result, *result["layers"]):
        del part["flow_along"]
    del result["gradient_along"]
    words = words_of(printed(sheet, result))
    assert "4.06 × 10 −5 m/s" in words and "Flow along" not in words  # by hand, ΣkH/ΣH
