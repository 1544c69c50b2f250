"""Signs an example of every kind, and looks for its known answer wherever it is given out.

A test's example is the `example.json` in its folder. An analysis takes one from tests/examples.
"""

import html
import io
import re
import subprocess

import openpyxl
import pytest

from permeability_app.exchange.ags.importing import read_ags
from permeability_app.exchange.tables.files import read_grids
from permeability_app.exchange.workbooks import read_workbook
from permeability_app.language.letters import latin_digits
from permeability_app.models import Project, User
from permeability_app.sheets.reduction import reduce_sheet, reused
from permeability_app.sheets.registry import COMPILATIONS, KINDS, TESTS
from permeability_app.sheets.typed.units import UNITS
from permeability_app.workflow import compilations, drafts, review, signing
from tests.exchange.ags_files import checker_errors, exported
from tests.samples import EXAMPLES, check_declared, example_of_test

NUMBER = re.compile(r"(\d+(?:\.\d+)?)(?: ?× ?10 ?(-?\d+))?")
THREE_FIGURES = 0.005


def numbers_in(text):
    text = latin_digits(text).replace("٫", ".").replace("−", "-")
    text = " ".join(re.sub("[\u200e\u200f\u202a-\u202e\u2066-\u2069]", "", text).split())
    return [float(f"{digits}e{power or 0}") for digits, power in NUMBER.findall(text)]


def words_of(page):
    assert page.status_code == 200
    shown = re.sub("<script.*?</script>", "", page.text, flags=re.DOTALL)
    return html.unescape(re.sub("<[^>]+>", " ", shown))


def words_in_pdf(report):
    """As Poppler reads it, which keeps a figure whole inside a line of Persian."""
    pdf = bytes(report.file.pdf)
    return subprocess.check_output(["pdftotext", "-", "-"], input=pdf).decode()


def example_of(kind):
    """Its sheet, and the answer as pages print it, with the tolerance of the source."""
    if kind.name in TESTS:
        case = example_of_test(kind.name)
        printed = case["infiltration_rate"] if kind.has_infiltration_rate else case["k"] * 100
        return case["sheet"], pytest.approx(printed, rel=THREE_FIGURES, abs=0)
    case, figure = next(
        (case, figure)
        for case in EXAMPLES
        for figure in kind.figures
        if case["sheet"].get("kind") == kind.name and figure.name in case.get("expect", {})
    )
    answer, share = case["expect"][figure.name], THREE_FIGURES + case.get("tolerance", 0.001)
    low, high = answer if isinstance(answer, list) else (answer * (1 - share), answer * (1 + share))
    factor = UNITS[figure.unit].factor if figure.unit else 1
    return case["sheet"], pytest.approx((low + high) / 2 / factor, abs=(high - low) / 2 / factor)


def signed(run, people):
    report = signing.issue(people.supervisor, run, run.version)
    check_declared(report.result)
    return report


@pytest.mark.parametrize("language", ["en", "fa"])
@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_a_signed_example_gives_its_answer_everywhere(
    kind, language, site, people, browser_of, api_of, work, tmp_path
):
    Project.objects.update(language=language)
    User.objects.update(language=language)
    site.project.refresh_from_db()
    site.sample.description = "Soil"  # so that no example's k is doubted as unlike it
    site.sample.save()
    browser = browser_of("technician")
    sheet, answer = example_of(kind)

    draft = drafts.Draft(sheet, site.borehole, site.sample)
    run = drafts.create_run(people.technician, site.project, draft)
    assert browser.get(run.get_absolute_url(), follow=True).status_code == 200
    if run.result is None:  # a slow sheet waits for its job
        api_of("technician").send(f"runs/{run.pk}/solve/")
        work()
        run.refresh_from_db()
    report = signed(review.submit(people.technician, run, run.version), people)

    page = browser.get(run.get_absolute_url(), follow=True)
    assert f'lang="{language}"' in page.text
    assert answer in numbers_in(words_of(page))
    assert answer in numbers_in(words_in_pdf(report))
    workbook = browser.get(f"/tests/{run.pk}/sheet.xlsx").content
    check_sheet_comes_back(kind, report, workbook)

    if kind.name in TESTS:
        example = example_of_test(kind.name)
        for address in (
            f"/boreholes/{site.borehole.pk}/log/",
            f"/projects/{site.project.pk}/results/",
        ):
            assert answer in numbers_in(words_of(browser.get(address))), address
        check_compilations(kind, report, answer, site, people)
        check_workbook_of_results(example, report, site)
        check_ags(kind, example, report, site, tmp_path)


def check_sheet_comes_back(kind, report, workbook):
    sheet = read_workbook(read_grids(workbook))
    if kind.is_slow:  # reading it is enough, since its result depends only on this digest
        assert reused(sheet, None, report.result)
    else:
        result = reduce_sheet(sheet)
        names = {"k", "infiltration_rate", *(figure.name for figure in kind.figures)}
        signed_values = {name: report.result[name] for name in names if report.result.get(name)}
        assert {name: result[name] for name in signed_values} == pytest.approx(
            signed_values, rel=1e-9, abs=0
        )


def check_compilations(kind, report, answer, site, people):
    citing = [other for other in COMPILATIONS.values() if kind.name in other.compiles]
    assert {"borehole_log", "project_summary"} <= {other.name for other in citing}
    for other in citing:
        new = compilations.new_compilation(other.name, getattr(site, other.subject))
        run = compilations.compile_reports(people.technician, new, 1, [report], "")
        words = words_in_pdf(signed(run, people))
        assert report.number in words, other.name
        # A compilation of Lugeon tests alone gives their Lugeon values in place of k.
        if all(TESTS[name].has_lugeon_value for name in other.compiles):
            assert f"{example_of_test(kind.name)['lugeon_reported']} Lu" in latin_digits(words)
        else:
            assert answer in numbers_in(words), other.name


def check_workbook_of_results(example, report, site):
    workbook = openpyxl.load_workbook(io.BytesIO(exported(site.project, "xlsx")))
    headings, row = workbook.active.values
    cells = dict(zip(headings, row, strict=True))
    assert cells["Report no."] == report.number
    for heading, name in (("k (m/s)", "k"), ("Infiltration rate (m/s)", "infiltration_rate")):
        known = example.get(name)
        assert cells.get(heading) == (known and pytest.approx(known, rel=THREE_FIGURES, abs=0))
    assert (cells["Lugeon value as reported"] or "") == example.get("lugeon_reported", "")


def check_ags(kind, example, report, site, folder):
    """The example gives the first rows of each group, and a value for every heading written."""
    data = exported(site.project)
    assert checker_errors(data, folder) == {}
    groups = read_ags(data)
    for group, rows in example["ags"].items():
        assert len(groups[group].rows) >= len(rows), group
        for written, wanted in zip(groups[group].rows, rows, strict=False):
            for heading, value in wanted.items():
                if isinstance(value, str):
                    assert written[heading] == value, heading
                else:
                    close = pytest.approx(value, rel=THREE_FIGURES, abs=0)
                    assert float(written[heading]) == close, heading
    headings = kind.ags(report.result).headings
    checked = {heading for rows in example["ags"].values() for heading in rows[0]}
    assert {heading for heading, value in headings.items() if value is not None} <= checked
