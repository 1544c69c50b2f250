"""What must happen under the write lock, and what must not."""

import io
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from threading import Barrier, BrokenBarrierError

import pytest
from cryptography import x509
from django.contrib.auth.hashers import MD5PasswordHasher
from django.db import connection
from django.test import Client as Browser
from PIL import Image
from rest_framework.serializers import Serializer

from permeability_app.exchange.jobs import Upload
from permeability_app.exchange.tables.layout import Corrections
from permeability_app.models import Client, Job, Lab, ReportedResult, RequestKey, SealKey, TestRun
from permeability_app.reports import rendering
from permeability_app.sheets import reduction
from permeability_app.workflow import audit, compilations, keys
from permeability_app.workflow.accounts import issue_link
from tests.samples import PASSWORD, constant_head

AGS = b"""\
"GROUP","LOCA"
"HEADING","LOCA_ID"
"DATA","BH-1"

"GROUP","FGHG"
"HEADING","LOCA_ID","FGHG_TOP","FGHG_BASE","FGHG_TESN","FGHG_IPRM"
"UNIT","","m","m","","m/s"
"DATA","BH-1","5.00","8.00","1","1.0E-6"
"""
NEW_PASSWORD = {"new_password": "another long password", "repeated": "another long password"}


def twice_at_once(act):
    def in_thread(_turn):
        try:
            return act()
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as pool:
        return list(pool.map(in_thread, range(2)))


def meet_after(monkeypatch, owner, name):
    """Both threads get past this step before either goes on, unless it runs under the lock."""
    step, both = getattr(owner, name), Barrier(2)

    def meeting(*arguments, **named):
        outcome = step(*arguments, **named)
        if not audit.is_changing():
            with suppress(BrokenBarrierError):
                both.wait(10)
        return outcome

    monkeypatch.setattr(owner, name, meeting)


def test_two_imports_at_once_store_a_result_once(real_commits, site, people, monkeypatch):
    meet_after(monkeypatch, Upload, "checked")
    twice_at_once(lambda: Upload("ags", AGS, Corrections()).apply(people.technician, site.project))
    assert ReportedResult.objects.count() == 1


@pytest.mark.parametrize("what", ["run", "amendment", "client", "export"])
def test_two_requests_with_one_key_create_once(
    what, real_commits, quick_pdf, make_run, site, api_of, monkeypatch
):
    path, body, model = {
        "run": ("runs/", {"project": site.project.pk, "sheet": constant_head()}, TestRun),
        "amendment": (f"runs/{make_run('signed').pk}/amend/", {"reason": "Why"}, TestRun),
        "client": ("clients/", {"name": "New"}, Client),
        "export": (f"projects/{site.project.pk}/exports/", {"format": "csv"}, Job),
    }[what]
    before, apis = model.objects.count(), [api_of("technician"), api_of("technician")]
    meet_after(monkeypatch, Serializer, "is_valid")  # by then neither has found the key
    replies = twice_at_once(lambda: apis.pop().send(path, body, headers={"Idempotency-Key": "k"}))
    assert replies[0].status_code == replies[1].status_code < 300
    assert replies[0].json() == replies[1].json()
    assert model.objects.count() == before + 1


def test_nothing_is_created_if_its_key_cannot_be_stored(api_of, monkeypatch):
    api = api_of("technician")
    monkeypatch.setattr(RequestKey, "save", lambda *_, **__: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        api.send("clients/", {"name": "New"}, headers={"Idempotency-Key": "k"})
    assert not Client.objects.filter(name="New").exists()


@pytest.fixture
def slow_work(quick_pdf, monkeypatch):
    """Notes each slow step that runs, and fails one that runs under the lock."""
    done = set()

    def watch(label, owner, name):
        step = getattr(owner, name)

        def watched(*arguments, **named):
            assert not audit.is_changing(), f"{label} under the lock"
            done.add(label)
            return step(*arguments, **named)

        monkeypatch.setattr(owner, name, watched)

    watch("reducing", reduction, "_reduced")
    watch("compiling", compilations, "_cited")
    watch("hashing", MD5PasswordHasher, "encode")
    watch("rendering", rendering, "typeset")
    watch("making a key", x509.CertificateBuilder, "sign")
    watch("image work", Image.Image, "save")
    return done


def test_a_tests_whole_life_does_no_slow_work_under_the_lock(people, site, api_of, request):
    keys.current_key()
    done, apis = request.getfixturevalue("slow_work"), {}

    def send(who, path, body=None, method="post"):
        api = apis.setdefault(who, api_of(who))
        reply = api.send(path, body, method, headers={"Idempotency-Key": path})
        assert reply.status_code < 300, reply.json()
        return reply.json()

    draft = {"project": site.project.pk, "sample": site.sample.pk, "sheet": constant_head()}
    run = f"runs/{send('technician', 'runs/', draft)['id']}/"
    send("technician", run, {"version": 1, "sheet": constant_head(length="9 cm")}, "patch")
    send("technician", f"samples/{site.sample.pk}/", {"version": 1, "depth": 4}, "patch")
    send("technician", run + "repeat/")
    send("technician", run + "submit/", {"version": 2})
    send("supervisor", run + "sign/", {"version": 3, "password": PASSWORD})
    send("technician", "runs/compile/", {"kind": "project_summary", "project": site.project.pk})
    send("technician", run + "amend/", {"reason": "Why"})
    send("supervisor", run + "withdraw/", {"reason": "Why", "password": PASSWORD})
    assert done == {"reducing", "compiling", "hashing", "rendering"}


def test_passwords_are_hashed_outside_the_lock(people, browser_of, slow_work):
    changed = browser_of("technician").post("/account/", {"password": PASSWORD, **NEW_PASSWORD})
    chosen = Browser().post(f"/welcome/{issue_link(None, people.colleague)}/", NEW_PASSWORD)
    assert (changed.status_code, chosen.status_code, slow_work) == (302, 302, {"hashing"})


def test_setting_up_does_no_slow_work_under_the_lock(db, slow_work):
    Image.new("RGB", (40, 40)).save(logo := io.BytesIO(), "PNG")
    slow_work.clear()
    logo.seek(0)
    logo.name = "logo.png"
    lab = {"name": "Lab", "language": "en", "time_zone": "UTC", "report_prefix": "R"}
    form = {**lab, "new_logo": logo, "username": "chief", "full_name": "Chief", **NEW_PASSWORD}
    Browser().post(f"/welcome/{issue_link(None, None)}/", form)
    assert Lab.current().is_set_up and SealKey.objects.count() == 1
    assert slow_work == {"hashing", "making a key", "image work"}
