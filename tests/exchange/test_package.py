"""The results page, its downloads, bulk imports, and the jobs behind them."""

import csv
import hashlib
import io
import zipfile
from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone
from openpyxl import load_workbook

from permeability_app.exchange.ags.importing import read_ags
from permeability_app.exchange.records_in import COLUMNS, IN_A_BLANK_TABLE, blank_table
from permeability_app.exchange.tables.files import read_grids
from permeability_app.exchange.tables.headers import Vocabulary
from permeability_app.language.script import writing_in
from permeability_app.models import Borehole, Job, Project, ReportedResult, Sample, User
from permeability_app.plots import charts_of
from permeability_app.workflow import compilations, jobs, revisions, signing
from tests.exchange.ags_files import exported
from tests.samples import PASSWORD, TABLE_3_K, example, pdf_pages


@pytest.mark.usefixtures("quick_pdf")
def test_a_client_gets_current_signed_results_only(make_run, site, people, browser_of, work):
    lab, packer, withdrawn = (
        make_run("signed"),
        make_run("signed", example("table-8-B")),
        make_run("signed"),
    )
    revisions.withdraw(people.supervisor, withdrawn, "Wrong sample", PASSWORD)
    make_run("submitted")
    client, url = browser_of("client"), f"/projects/{site.project.pk}/results/"
    numbers = [lab.report.number, packer.report.number]
    assert [each["number"] for each in client.get(url).context["page"]] == numbers
    assert [each["number"] for each in client.get(url + "?top=۱۰").context["page"]] == numbers[1:]

    workbook = load_workbook(
        io.BytesIO(client.post(url + "?kind=constant_head", {"format": "xlsx"}).content)
    )
    headings, row = workbook.active.values
    values = dict(zip(headings, row, strict=True))
    assert (values["k (m/s)"], values["Top (m)"]) == (pytest.approx(TABLE_3_K, rel=1e-5), 3)

    job_page = client.post(url, {"format": "zip"}).url.removesuffix("#download")
    assert "<progress" in client.get(job_page).text
    work()
    archive = zipfile.ZipFile(io.BytesIO(client.get(job_page + "file/").getvalue()))
    assert archive.namelist() == [*(f"{number}.pdf" for number in numbers), "index.csv"]
    assert hashlib.sha256(archive.read(f"{numbers[0]}.pdf")).hexdigest() == lab.report.sha256
    assert lab.report.sha256 in archive.read("index.csv").decode()
    User.objects.filter(pk=people.client.pk).update(client=people.other_client.client)
    assert client.get(job_page + "file/").status_code == 404


def test_awkward_text_stays_that_text_everywhere(make_run, site, people, browser_of):
    text = '=1+1 <script> $x$ 6" casing'
    Borehole.objects.update(name=text)
    Sample.objects.update(name=text, description=text)
    site.borehole.strata.create(top=0, base=9, description=text)
    site.borehole.refresh_from_db(), site.sample.refresh_from_db()
    run = make_run("signed")
    other = ReportedResult.objects.create(
        borehole=site.borehole,
        family="field",
        top=1,
        bottom=2,
        k=1e-6,
        method=text,
        details={text: text},
    )
    summary = compilations.new_compilation("project_summary", site.project)
    summary = compilations.compile_reports(people.technician, summary, 1, [run.report], text)
    browser = browser_of("technician")
    for url in (
        f"/projects/{site.project.pk}/results/",
        f"/boreholes/{site.borehole.pk}/log/",
        other.get_absolute_url(),
        run.get_absolute_url(),
        summary.get_absolute_url(),
    ):
        page = browser.get(url).text
        assert "=1+1 &lt;script&gt; $x$ 6&quot; casing" in page and "<script> $" not in page
    for report in (run.report, signing.issue(people.supervisor, summary, summary.version)):
        assert text in pdf_pages(bytes(report.file.pdf))[0]
    (chart,) = charts_of("borehole_log", compilations.current_log(people.technician, site.borehole))
    assert b"<script" not in chart.svg and b"$x$" in chart.svg

    cell = load_workbook(io.BytesIO(exported(site.project, "xlsx"))).active["A2"]
    assert (cell.value, cell.data_type) == (text, "s")
    assert list(csv.reader(exported(site.project, "csv").decode().splitlines()))[1][0] == f"'{text}"
    assert read_ags(exported(site.project))["GEOL"].rows[0]["GEOL_DESC"] == text


def upload(browser, site, what, text, **more):
    form = {"what": what, "file": SimpleUploadedFile("table.csv", text.encode()), **more}
    return browser.post(f"/projects/{site.project.pk}/import/", form)


def test_samples_are_previewed_then_imported_once(site, browser_of, work):
    browser = browser_of("technician")
    table = "Borehole,Sample,Depth (cm),Date of sampling\nbh-۱,S-1,350,1403/05/12\nBH-2,S-1,100,"
    counts = upload(browser, site, "samples", table).context["plan"].counts()
    assert counts["sample"] == {"added": 1, "changed": 1, "same": 0}
    assert Sample.objects.count() == 1
    for _twice in range(2):
        upload(browser, site, "samples", table, do="import")
        work()
    found = Sample.objects.order_by("pk").values_list("borehole__name", "depth", "sampled_on")
    assert [(name, depth, day and day.isoformat()) for name, depth, day in found] == [
        ("BH-1", 3.5, "2024-08-02"),
        ("BH-2", 1, None),
    ]


def test_one_bad_row_stops_the_whole_import(site, browser_of, work):
    upload(
        browser_of("technician"),
        site,
        "boreholes",
        "Borehole,Inclination (deg)\nA,45\nB,95",
        do="import",
    )
    work()
    job = Job.objects.get()
    assert job.state == "failed" and "row 3" in job.message and Borehole.objects.count() == 1


@pytest.mark.parametrize("language", ["en", "fa"])
@pytest.mark.parametrize("what", COLUMNS)
def test_every_heading_of_an_empty_table_is_understood(what, language):
    with writing_in(language):
        (grid,) = read_grids(blank_table(what))
    assert [
        Vocabulary(COLUMNS[what]).meaning(cell).field for cell in grid.rows[0]
    ] == IN_A_BLANK_TABLE[what]


def test_an_upload_past_the_limit_is_refused_unread(site, browser_of):
    url = f"/projects/{site.project.pk}/import/"
    response = browser_of("technician").post(url, {"what": "ags"}, CONTENT_LENGTH=str(2**26))
    assert response.status_code == 413 and "50 MB" in response.text


def test_a_job_whose_worker_died_is_taken_on_and_in_the_end_given_up(people):
    job = jobs.enqueue("export", people.client, project=Project.objects.get().pk)
    for attempt in (1, 2, 3):
        assert jobs.take_next().attempt == attempt
        assert jobs.take_next() is None
        Job.objects.update(due_at=timezone.now() - timedelta(seconds=1))
    assert jobs.take_next() is None
    job.refresh_from_db()
    assert job.state == "failed"
