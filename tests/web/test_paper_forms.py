"""Blank forms for the bench and the rig."""

from dataclasses import replace
from datetime import date

import pytest

from permeability_app.language.script import writing_in
from permeability_app.models import Stratum
from permeability_app.reports.heading import Heading
from permeability_app.reports.paper_forms import Order, forms_html, forms_pdf
from permeability_app.sheets.registry import TESTS
from tests.samples import pdf_pages


@pytest.mark.parametrize("language", ["en", "fa"])
def test_every_kind_has_a_form_of_one_page(language):
    heading = Heading(language, project="A dam " * 9, description="Silty clay " * 8)
    orders = [Order(kind, heading, instructions="Keep it. " * 20) for kind in TESTS.values()]
    with writing_in(language):
        assert len(pdf_pages(forms_pdf(orders))) == len(TESTS)


def test_ticked_requests_are_printed_with_their_headers(ask, site, people, browser_of):
    Stratum.objects.create(borehole=site.borehole, top=0, base=40, description="Marl")
    requests = [
        ask(
            "falling_head", assignee=people.technician, due=date(2031, 3, 2), instructions="Soak it"
        ),
        ask("lugeon", borehole=site.borehole, top=12.5, bottom=17),
    ]
    ticked = {"forms": "1", "requests": [request.pk for request in requests]}
    bench, rig = pdf_pages(browser_of("technician").post("/requests/", ticked, follow=True).content)
    for wanted in ("Test Lab", "P-1", "Owner", "BH-1", "S-1", "3 m", "Sand", "Soak it"):
        assert wanted in bench
    assert "The technician" in bench and "2 March 2031" in bench
    assert all(wanted in rig for wanted in ("Lugeon", "12.5", "17", "Marl", "Final pressure"))
    assert "25" not in rig  # the borehole's water table is to be measured again


@pytest.mark.parametrize(("count", "words"), [(0, "at least one"), (31, "at most 30")])
def test_too_few_or_too_many_ticks_are_explained(count, words, ask, browser_of):
    ticked = {"forms": "1", "requests": [ask().pk] * count}
    assert words in browser_of("technician").post("/requests/", ticked, follow=True).text


def test_an_analysis_has_no_form(make_run, browser_of):
    browser = browser_of("technician")
    run = make_run("draft", {"kind": "darcy"})
    for address in ("/forms/darcy.pdf", f"/tests/{run.pk}/form.pdf"):
        assert browser.get(address).status_code == 404
    assert "form.pdf" not in browser.get(run.get_absolute_url()).text


def test_a_kind_that_declares_no_form_gets_one_from_its_sections():
    page = forms_html([Order(replace(TESTS["lugeon"], paper=None), Heading("en"))])
    assert all(label in page for label in ("Hole diameter", "Gauge pressure", "Meter at end"))
    assert "Reason for overriding" not in page
