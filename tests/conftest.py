import io
from collections import defaultdict
from contextlib import contextmanager, nullcontext
from types import SimpleNamespace

import pypdfium2
import pytest
from django.core import mail
from django.test import Client as Browser
from hypothesis import settings

from permeability_app.management.commands.worker import HANDLERS
from permeability_app.models import (
    Borehole,
    Client,
    Lab,
    Project,
    Sample,
    TestRequest,
    User,
    triggers,
)
from permeability_app.workflow import drafts, jobs, review, scheduling, signing
from permeability_app.workflow.accounts import issue_token
from tests.samples import PASSWORD, constant_head

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=150
)
settings.load_profile("seeded")


@pytest.fixture
def lab(db):
    return Lab.objects.create(pk=1, name="Test Lab", name_fa="آزمایشگاه", time_zone="UTC")


@pytest.fixture
def real_commits(transactional_db):
    """For tests with threads. Emptying the tables afterwards needs the triggers out of the way."""
    yield
    triggers.remove()


@pytest.fixture
def site(lab):
    owner = Client.objects.create(name="Owner")
    project = Project.objects.create(client=owner, code="P-1", name="Dam", language="en")
    borehole = Borehole.objects.create(project=project, name="BH-1", water_table=25)
    sample = Sample.objects.create(borehole=borehole, name="S-1", depth=3, description="Sand")
    return SimpleNamespace(client=owner, project=project, borehole=borehole, sample=sample)


@pytest.fixture
def people(site):
    roles = {
        "technician": {"role": "technician"},
        "colleague": {"role": "technician"},
        "supervisor": {"role": "supervisor"},
        "second_supervisor": {"role": "supervisor"},
        "admin": {"role": "admin"},
        "client": {"role": "client", "client": site.client},
        "other_client": {"role": "client", "client": Client.objects.create(name="Other")},
    }
    users = {
        name: User(username=name, full_name=f"The {name}", **more) for name, more in roles.items()
    }
    for user in users.values():
        user.set_password(PASSWORD)
        user.save()
    return SimpleNamespace(**users)


@pytest.fixture
def make_run(site, people):
    def make(status="draft", sheet=None, by=None):
        by = by or people.technician
        draft = drafts.Draft(sheet or constant_head(), site.borehole, site.sample)
        run = drafts.create_run(by, site.project, draft)
        if status != "draft":
            run = review.submit(by, run, run.version)
        if status == "signed":
            signing.issue(people.supervisor, run, run.version)
        return type(run).objects.get(pk=run.pk)

    return make


@pytest.fixture
def ask(site, people):
    """Request a test: by default, of constant head on the site's sample."""

    def requested(kind="constant_head", **values):
        subject = {} if {"sample", "borehole"} & set(values) else {"sample": site.sample}
        request = TestRequest(kind=kind, **subject, **values)
        scheduling.add_requests(people.supervisor, [request])
        return request

    return requested


@pytest.fixture
def mail_sent(settings, people, work, django_capture_on_commit_callbacks):
    """Gives everyone an address. Inside its `with`, mail is collected by recipient."""
    settings.SENDS_MAIL = True
    for name, person in vars(people).items():
        person.email = f"{name}@example.com"
        person.save(update_fields=["email"])

    @contextmanager
    def collecting():
        mail.outbox.clear()
        with django_capture_on_commit_callbacks(execute=True):
            yield (sent := defaultdict(list))
            work()
        work()
        for message in mail.outbox:
            sent[message.to[0].partition("@")[0]].append(message)

    return collecting


@pytest.fixture
def browser_of(people):
    def signed_in(name):
        browser = Browser()
        if name != "stranger":
            browser.force_login(getattr(people, name))
        return browser

    return signed_in


@pytest.fixture
def quick_pdf(monkeypatch):
    """For tests of what surrounds a report: its HTML is still made, but not drawn or sealed."""

    def typeset(html, embedded=None):
        document, buffer = pypdfium2.PdfDocument.new(), io.BytesIO()
        document.new_page(20, 20)
        document.save(buffer)
        return buffer.getvalue()

    monkeypatch.setattr("permeability_app.workflow.signing.seal", lambda pdf, *_: pdf)
    monkeypatch.setattr("permeability_app.reports.rendering.typeset", typeset)
    monkeypatch.setattr("permeability_app.reports.rendering.charts_of", lambda *_: [])


@pytest.fixture
def work(monkeypatch):
    """Runs the waiting jobs. No lease is renewed: that thread could not see a test's rows."""
    monkeypatch.setattr(jobs, "_leased", lambda _work: nullcontext())

    def until_idle():
        while job := jobs.take_next():
            jobs.perform(job, HANDLERS)

    return until_idle


@pytest.fixture
def api_of(people):
    def with_token(name):
        return Api(headers={"Authorization": f"Token {issue_token(None, getattr(people, name))}"})

    return with_token


class Api(Browser):
    def send(self, path, body=None, method="post", **options):
        return getattr(self, method)(f"/api/v1/{path}", body or {}, "application/json", **options)

    def read(self, path):
        return self.get(f"/api/v1/{path}").json()
