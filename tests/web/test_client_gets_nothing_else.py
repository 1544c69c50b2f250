"""A marker word is planted in everything that a client must not get. Then every door is tried.

The doors come from the URL configuration, the API's filters, the export formats and the job
handlers, so a new one is tried without being listed here. Staff must find every marker.
"""

import base64
import io
import itertools
import re
import zipfile
from dataclasses import replace
from urllib.parse import unquote

import pypdfium2
import pytest
from django.core import mail
from django.db import transaction
from django.urls import NoReverseMatch, URLResolver, get_resolver, reverse

from permeability_app.exchange.package import MEDIA_TYPES
from permeability_app.management.commands.worker import HANDLERS
from permeability_app.models import (
    Attachment,
    Borehole,
    Client,
    Instrument,
    Job,
    Lab,
    Project,
    Report,
    ReportedResult,
    Sample,
    Stratum,
    TestRequest,
    TestRun,
    User,
    Vital,
)
from permeability_app.reports import rendering
from permeability_app.workflow import attachments, documents, drafts, review, revisions, signing
from permeability_app.workflow.accounts import issue_token
from permeability_app.workflow.records import save_record
from permeability_app.workflow.scheduling import add_requests
from tests.samples import constant_head, pdf_pages

GRADING = "0.0731"  # a grading holds no words, so its marker is a sieve size

# Any other kind must be run by the test.
STAFF_JOBS = {"import", "solve", "backup", "sign", "reissue"}
REAL_TYPESET = rendering.typeset
TABLES = {
    **{"clients": Client, "projects": Project, "boreholes": Borehole, "samples": Sample},
    **{"tests": TestRun, "runs": TestRun, "reports": Report, "attachments": Attachment},
    **{"reported": ReportedResult, "reported-results": ReportedResult, "jobs": Job},
    **{"instruments": Instrument, "people": User, "lab": Lab, "requests": TestRequest},
}


def pdf_holding(html, embedded=None):
    """Much quicker than typesetting it, and it keeps every word that would be printed."""
    pdf, buffer = pypdfium2.PdfDocument.new(), io.BytesIO()
    for _page in range(1 + html.count('class="copy"')):
        page = pdf.new_page(20, 20)
        page.insert_obj(pypdfium2.PdfObject(pypdfium2.raw.FPDFPageObj_CreateNewRect(0, 0, 1, 1)))
        page.gen_content()
    originals = {name: file for name, file in (embedded or {}).items() if isinstance(file, bytes)}
    for name, content in {"page.html": html.encode(), **originals}.items():
        pdf.new_attachment(name).set_data(content)
    pdf.save(buffer)
    return buffer.getvalue()


class Markers(set):
    def __call__(self, name):
        self.add(word := f"zq{name}zq")
        return word


def start(person, sample, **sheet):
    draft = drafts.Draft(constant_head(**sheet), sample.borehole, sample)
    return drafts.create_run(person, sample.borehole.project, draft)


def signed(people, run):
    run = review.submit(people.technician, run, run.version)
    return signing.issue(people.supervisor, run, run.version).run


@pytest.fixture
def markers(quick_pdf, site, people, settings, monkeypatch, django_capture_on_commit_callbacks):
    monkeypatch.setattr(rendering, "typeset", pdf_holding)
    settings.SENDS_MAIL = True
    User.objects.filter(pk=people.client.pk).update(email="client@example.com")
    with django_capture_on_commit_callbacks(execute=True):
        mark = Markers({GRADING})
        plant_in_records(mark, site, people)
        plant_in_tests(mark, site, people)
        plant_in_the_schedule(mark, site, people)
        plant_in_another_clients_project(mark, people)
    return mark


def plant_in_records(mark, site, people):
    site.client.contact, site.client.phone = mark("contact"), mark("phone")
    site.client.email = f"{mark('email')}@example.com"
    site.borehole.remarks = mark("remarks")
    site.sample.grading = [{"size": f"{GRADING} mm", "passing": "10"}]
    for record in (site.client, site.borehole, site.sample):
        save_record(people.technician, record)
    for name in (mark("onlyinthelog"), "Dam"):
        site.project.name = name
        save_record(people.technician, site.project)
    hole = Borehole.objects.create(project=site.project, name=mark("untestedhole"))
    Stratum.objects.create(borehole=hole, top=0, base=5, description=mark("itsstratum"))
    Sample.objects.create(borehole=hole, name=mark("itssample"), depth=1)
    Sample.objects.create(
        borehole=site.borehole, name=mark("untested"), depth=9, description=mark("itssoil")
    )
    ReportedResult.objects.create(
        borehole=site.borehole,
        sample=site.sample,
        family="laboratory",
        top=3,
        bottom=3,
        k=1e-6,
        reference=mark("reported"),
        laboratory=mark("otherlab"),
    )
    Instrument.objects.create(type="rig", name=mark("instrument"))
    User.objects.filter(pk=people.colleague.pk).update(full_name=mark("person"))


def plant_in_tests(mark, site, people):
    technician = people.technician

    def sample(name):
        return Sample.objects.create(borehole=site.borehole, name=mark(name), depth=5)

    draft = start(technician, sample("draftsample"), remarks=mark("draft"))
    scan = io.BytesIO(b"\xff\xd8\xff " + mark("scan").encode())
    attachments.attach(technician, draft, mark("scanname"), scan)
    review.submit(technician, start(technician, sample("waitingsample"), remarks=mark("waits")), 1)
    drafts.discard(technician, start(technician, site.sample, remarks=mark("discarded")), 1)

    run = review.submit(technician, start(technician, site.sample, remarks=mark("firsttry")), 1)
    run = review.send_back(people.supervisor, run, run.version, mark("comment"))
    corrected = replace(drafts.Draft.of(run), sheet=constant_head())
    run = signed(people, drafts.save_draft(technician, run, run.version, corrected))
    doubt = {"code": "planted", "severity": "doubt", "message": mark("doubt"), "details": {}}
    TestRun.objects.filter(pk=run.pk).update(doubts_to_review=[doubt])
    revisions.amend(technician, run, mark("amending"))


def plant_in_the_schedule(mark, site, people):
    """A client may know the names of the samples that it scheduled, and nothing of their tests."""
    asked = {"assignee": people.colleague, "instructions": mark("instructions")}
    sample = Sample.objects.create(borehole=site.borehole, name="Scheduled", depth=7)
    kinds = ("constant_head", "constant_head", "falling_head")
    add_requests(people.supervisor, [TestRequest(sample=sample, kind=k, **asked) for k in kinds])
    start(people.technician, sample, remarks=mark("requesteddraft"))
    site.project.holds_reports = True
    save_record(people.technician, site.project)
    signed(people, start(people.technician, sample, remarks=mark("held")))
    unrequested = Sample.objects.create(borehole=site.borehole, name=mark("heldsample"), depth=8)
    signed(people, start(people.technician, unrequested))


def plant_in_another_clients_project(mark, people):
    client = Client.objects.create(name=mark("otherclient"))
    project = Project.objects.create(
        client=client, code=mark("othercode"), name=mark("otherproject"), language="en"
    )
    hole = Borehole.objects.create(project=project, name=mark("otherhole"))
    sample = Sample.objects.create(borehole=hole, name=mark("othersample"), depth=1)
    signed(people, start(people.technician, sample, remarks=mark("otherreport")))


def unpacked(data):
    """All the text in a page or a file, and in whatever is packed inside it."""
    if data.startswith(b"PK"):  # XLSX too
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return " ".join(f"{name} {unpacked(archive.read(name))}" for name in archive.namelist())
    if data.startswith(b"%PDF"):
        with pypdfium2.PdfDocument(data) as pdf:
            files = [pdf.get_attachment(place) for place in range(pdf.count_attachments())]
            return " ".join([*pdf_pages(data), *(unpacked(bytes(f.get_data())) for f in files)])
    text = data.decode(errors="replace")
    charts = re.findall(r"svg\+xml;base64,([\w+/=]+)", text)  # each keeps its labels as comments
    labels = re.findall(r"<!--.*?-->", " ".join(base64.b64decode(each).decode() for each in charts))
    return unquote(" ".join([re.sub(r"base64,[\w+/=]+", "", text), *labels]))


def routes(resolver=None):
    for each in (resolver or get_resolver()).url_patterns:
        yield from routes(each) if isinstance(each, URLResolver) else [each]


class Caller:
    """One person who tries everything, by the pages and by the API."""

    def __init__(self, browser, user, work, markers):
        self.browser, self.work, self.markers = browser, work, markers
        self.headers = {"Authorization": f"Token {issue_token(None, user)}"}
        self.found = {}  # the doors that gave each marker
        self.opened = set()

    def note(self, door, text):
        text = text.lower()
        for word in (word for word in self.markers if word in text):
            self.found.setdefault(word, set()).add(door)

    def read(self, door, response):
        body = response.getvalue()
        self.note(door, f"{dict(response.headers)} {unpacked(body)}")
        if response.status_code < 400:
            self.opened.add(door)
        return response

    def get(self, url, query=None):
        return self.browser.get(url, query, headers=self.headers)

    def open_routes(self, wanted):
        for route in wanted:
            for arguments in itertools.product(ids_for(route), repeat=route.pattern.regex.groups):
                try:
                    url = reverse(route.name, args=arguments)
                except NoReverseMatch:
                    continue
                if self.read(route.name, self.get(url)).status_code == 405:
                    self.post_and_undo(route.name, url)

    def post_and_undo(self, door, url):
        if door != "sign_out":
            with transaction.atomic():
                self.read(
                    door, self.browser.post(url, {}, "application/json", headers=self.headers)
                )
                transaction.set_rollback(True)

    def export_everything(self):
        for project, form in itertools.product(Project.objects.all(), MEDIA_TYPES):
            page = self.browser.post(f"/projects/{project.pk}/results/", {"format": form})
            self.read(f"export {form}", page)
            url = f"/api/v1/projects/{project.pk}/exports/"
            for more in ({}, {"kind": "others"}, {"borehole": project.boreholes.last().pk}):
                body = {"format": form, **more}
                self.browser.post(url, body, "application/json", headers=self.headers)
        self.fetch_jobs()

    def fetch_jobs(self):
        self.work()
        for job in Job.objects.all():
            door = f"job {job.arguments.get('format', job.kind)}"
            self.read(door, self.get(f"/api/v1/jobs/{job.pk}/file/"))

    def search_everything(self, words):
        """A search gives a word away by matching it, even if it does not show it."""
        for route in routes():
            if route.pattern.regex.groups or not route.name.endswith("list"):
                continue
            url = reverse(route.name)
            if (nothing := self.rows(url, {"q": "nosuchword"})) is None:
                continue
            if nothing and nothing == self.rows(url, {}):
                continue  # this list has no search
            self.opened.add(f"search {route.name}")
            for word in words:
                if self.rows(url, {"q": word}) != nothing:
                    self.note(f"search {route.name}", word)

    def rows(self, url, query):
        response = self.get(url, query)
        if response.status_code != 200:
            return None
        return response.json()["count"] if url.startswith("/api/") else response.text.count("<tr")

    def filter_everything(self):
        for status in ("draft", "submitted", "discarded", "doubted"):
            self.read("filter", self.get("/tests/", {"status": status}))
        for route in routes():
            filters = getattr(getattr(route.callback, "cls", None), "filterset_class", None)
            if filters and route.name.endswith("list"):
                for name, declared in filters.base_filters.items():
                    choices = [value for value, _label in declared.extra.get("choices", ())]
                    for value in choices or ["true"]:
                        self.read("filter", self.get(reverse(route.name), {name: value}))
        if self.rows("/api/v1/runs/", {"to_review": "true"}):
            self.note("filter", "zqdoubtzq")


def ids_for(route):
    """Those of the table that its address names or, for a new kind of address, of every table."""
    named = str(route.pattern).lstrip("^").partition("/")[0]
    models = [TABLES[named]] if named in TABLES else TABLES.values()
    return sorted({pk for model in models for pk in model.objects.values_list("pk", flat=True)})


def test_a_client_gets_no_marker_at_any_door_and_staff_get_them_all(
    markers, site, people, browser_of, work, monkeypatch
):
    client, staff = (
        Caller(browser_of(name), getattr(people, name), work, markers)
        for name in ("client", "admin")
    )
    for caller in (staff, client):
        caller.export_everything()
        caller.search_everything(markers - {GRADING})
        caller.filter_everything()
    client.open_routes(routes())
    staff.open_routes(route for route in routes() if route.name.startswith("api-"))
    client.note("mail", " ".join(str(each.message()) for each in mail.outbox))
    monkeypatch.setattr(rendering, "typeset", REAL_TYPESET)
    monkeypatch.setattr(documents, "LARGE_LOG", 0)
    monkeypatch.setattr(documents, "sleep", lambda _seconds: work())
    Vital.note("worker")
    for caller in (staff, client):
        caller.read("printed log", caller.get(f"/boreholes/{site.borehole.pk}/log.pdf"))
    client.fetch_jobs()

    assert client.found == {}
    assert set(staff.found) == markers
    assert {"export ags", "job ags", "search run_list"} <= staff.found["zqremarkszq"]
    assert {"export xlsx", "export csv", "printed log"} <= staff.found["zqotherlabzq"]
    assert {"job zip", "job pdf"} <= staff.found["zqotherreportzq"]
    assert "job zip" in staff.found["zqheldzq"] and "job pdf" not in staff.found["zqheldzq"]
    assert {f"job {form}" for form in MEDIA_TYPES} | {"run", "search run_list"} <= client.opened
    assert [each.to for each in mail.outbox] == [["client@example.com"]]
    # Whatever the client could start has now been run, and its file read.
    assert set(Job.objects.values_list("kind", flat=True)) | STAFF_JOBS >= set(HANDLERS)
    assert not Job.objects.filter(owner=people.client, kind__in=STAFF_JOBS).exists()


def test_a_client_still_finds_and_exports_what_was_tested(markers, browser_of, site):
    browser = browser_of("client")
    for word in ("owner", "dam", "bh-1", "s-1", "sand"):
        assert len(browser.get("/tests/", {"q": word}).context["page"]) == 1, word
    ags = browser.post(f"/projects/{site.project.pk}/results/", {"format": "ags"}).text
    assert ags.count('"DATA","BH-1","3.00","S-1"') == 2  # the sample, and its test


def test_someone_who_becomes_a_client_loses_their_earlier_exports(markers, people, api_of, work):
    api, project = api_of("technician"), people.client.client.projects.get()
    job = api.send(f"projects/{project.pk}/exports/", {"format": "csv"}).json()["id"]
    work()
    assert b"zqotherlabzq" in api.get(f"/api/v1/jobs/{job}/file/").getvalue()
    people.technician.role, people.technician.client = "client", project.client
    save_record(people.admin, people.technician)
    assert api.get(f"/api/v1/jobs/{job}/file/").status_code == 404
