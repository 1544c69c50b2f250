import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from permeability_app.models import Borehole, Sample, TestRun
from permeability_app.web import paging
from permeability_app.workflow import search

pytestmark = pytest.mark.usefixtures("quick_pdf")


@pytest.mark.parametrize("url", ["/", "/tests/", "/tests/?q=sand", "/samples/", "/api/v1/runs/"])
def test_more_rows_need_no_more_queries(url, make_run, site, browser_of, api_of):
    browser, counts = api_of("supervisor") if "api" in url else browser_of("supervisor"), []
    for number in range(2):
        site.sample = Sample.objects.create(
            borehole=site.borehole, name=f"N{number}", depth=1, description="Sand"
        )
        for status in ("draft", "submitted", "signed"):
            make_run(status)
        with CaptureQueriesContext(connection) as captured:
            assert browser.get(url).status_code == 200
        counts.append(len(captured))
    assert counts[0] == counts[1]


@pytest.mark.parametrize("few", [1, 300], ids=["common words", "rare words"])
def test_a_run_is_found_by_any_part_of_any_name_above_it(few, make_run, site, monkeypatch):
    monkeypatch.setattr(search, "FEW", few)
    run = make_run("signed")
    site.sample.description = 'ماسهٔ سيلتي 6" 5%'
    site.sample.save()
    for typed in ("سیلتی", '6" 5%', "s-۱ bh-1", "dam wne", run.report.number[3:].lower()):
        assert list(search.matching(TestRun.objects.all(), typed)) == [run], typed
    for typed in ("sand", "dam basalt", '"""', "d_m", "d%m"):
        assert not search.matching(TestRun.objects.all(), typed).exists(), typed


@pytest.mark.parametrize("few", [1, 300], ids=["common words", "rare words"])
def test_accents_and_hyphens_need_not_be_typed(few, make_run, site, people, monkeypatch):
    monkeypatch.setattr(search, "FEW", few)
    names = ["BH-2", "BH 3", "BH4", "BH-1-2", "BH-12", "Müller", "Sorensen", "آب‌بند"]
    for name in names:
        Borehole.objects.create(project=site.project, name=name, remarks="Private")
        Sample.objects.create(borehole=site.borehole, name=name, depth=1)
    typed = ["bh2", "bh3", "bh-4", "bh1-2", "bh12", "muller", "SØRENSEN", "اببند"]
    for word, name in zip(typed, names, strict=True):
        for model, user in ((Sample, None), (Borehole, None), (Borehole, people.client)):
            assert [found.name for found in search.matching(model.objects.all(), word, user)] == [
                name
            ]
    assert search.matching(Borehole.objects.filter(name="BH-2"), "bh 2").exists()
    assert not search.matching(Borehole.objects.all(), "private", people.client).exists()
    number = make_run("signed").report.number
    assert search.matching(TestRun.objects.all(), number.replace("-", "", 1)).exists()


def test_pages_lead_through_a_whole_list(make_run, browser_of, monkeypatch):
    monkeypatch.setattr(paging, "ROWS_ON_A_PAGE", 2)
    runs, browser = [make_run() for _run in range(3)], browser_of("technician")
    first, second = (browser.get(f"/tests/?page={number}") for number in (1, 2))
    assert first.context["page"] + second.context["page"] == runs[::-1]
    assert "?page=2" in first.text and "?page=3" not in second.text
