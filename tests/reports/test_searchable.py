import html
import re
import subprocess
from types import SimpleNamespace

import pytest

from permeability_app.models import Lab
from permeability_app.reports.of_run import heading_of
from permeability_app.reports.rendering import render_html, typeset
from permeability_app.sheets.registry import COMPILATIONS, KINDS
from permeability_app.workflow import compilations
from tests.samples import EXAMPLES, example, example_result, pdf_pages

# Whole words, with their half-spaces, hamzas and vowel marks.
WORD = re.compile("[\u0621-\u065f\u0670-\u06d3\u200c]+")


def words_found(page):
    pdf = typeset(page, {"sheet.json": {}})
    poppler = subprocess.check_output(["pdftotext", "-", "-"], input=pdf).decode()
    texts = {"Poppler": poppler, "PDFium": " ".join(pdf_pages(pdf))}
    return {reader: set(WORD.findall(text)) for reader, text in texts.items()}


@pytest.mark.parametrize("kind", [*KINDS, *COMPILATIONS])
def test_readers_find_the_words_of_every_kind_of_persian_report(
    kind, quick_pdf, make_run, site, people, monkeypatch
):
    site.project.language = "fa"
    site.project.save()
    # A chart's text is drawn as paths, so an empty picture will do.
    blank = SimpleNamespace(name="", title="", uri="data:image/svg+xml,<svg width='9' height='9'/>")
    monkeypatch.setattr("permeability_app.reports.rendering.charts_of", lambda *_: [blank])
    if kind in COMPILATIONS:
        cited = {"lefranc_summary": "point-constant", "laboratory_summary": "table-3-constant"}
        source = make_run("signed", example(cited.get(kind, "table-8-B")))
        new = compilations.new_compilation(kind, getattr(site, COMPILATIONS[kind].subject))
        run = compilations.compile_reports(people.technician, new, 1, [source.report], "")
        result = run.result
    else:
        case = next(case for case in EXAMPLES if case["sheet"].get("kind") == kind)
        run, result = make_run("draft", case["sheet"]), example_result(case["name"])
    page = render_html(run.sheet, result, heading_of(run, Lab.current()))
    # The slanting watermark is not meant to be read as text.
    page = re.sub('<div class="watermark">.*?</div>', "", page)
    words = set(WORD.findall(html.unescape(re.sub("<[^>]+>", " ", page.partition("<body>")[2]))))
    assert len(words) > 50
    for reader, found in words_found(page).items():
        assert len(words & found) >= 0.95 * len(words), (reader, words - found)


@pytest.mark.parametrize("weight", ["span", "b"])
def test_each_cause_of_a_lost_word(weight):
    words = {
        "ligatures": "ضریب بالا استعلام",
        "half-spaces": "می\u200cشود نمونه\u200cبرداری",
        "hamza": "نشریهٔ",
        "Arabic and Persian forms of a letter": "عليه علیه كار کار",
        "a ligature first met with a vowel mark": "سرعت",
    }
    line = " ".join(words.values())
    page = f'<html lang="fa" dir="rtl"><{weight}>سَرد<br><br>{line}</{weight}>'
    for reader, found in words_found(page).items():
        assert set(line.split()) <= found, reader


def test_a_direction_mark_is_not_taken_for_a_half_space():
    (text,) = pdf_pages(typeset('<html dir="rtl">عمق \u20663 m\u2069 و \u2066نام\u2069 آن'))
    assert "عمق" in text and "\u200c" not in text
