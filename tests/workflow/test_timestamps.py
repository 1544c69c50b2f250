import asyncio
import io
import subprocess
from datetime import timedelta
from types import SimpleNamespace

import pytest
from django.core.management import call_command
from django.utils import timezone
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.validation import ades, policy_decl
from pyhanko_certvalidator.context import CertValidationPolicySpec
from pyhanko_certvalidator.policy_decl import NO_REVOCATION, CertRevTrustPolicy
from pyhanko_certvalidator.registry import SimpleTrustManager

from permeability_app.models import AuditEntry, Lab, Report, SealKey
from permeability_app.reports import sealing, timestamps
from permeability_app.workflow import keys, signing
from permeability_app.workflow.refusals import CannotIssue, Invalid, NotAllowed
from tests.samples import PASSWORD
from tests.workflow.authority import ROOT, Authority, as_asn1, key_file


@pytest.fixture
def authority():
    server = Authority()
    yield server
    server.close()


def verdict_today(report, procedure):
    """By ETSI's rules, for a reader who trusts the issuer and does not ask about revocation."""
    trust = CertValidationPolicySpec(
        SimpleTrustManager.build([as_asn1(ROOT)]), CertRevTrustPolicy(NO_REVOCATION)
    )
    (signature,) = PdfFileReader(io.BytesIO(report.file.pdf)).embedded_signatures
    rules = policy_decl.SignatureValidationSpec(trust)
    check = procedure(signature.signed_data, rules, raw_digest=signature.compute_digest())
    return asyncio.run(check).ades_subindic.name


def test_a_stamped_seal_outlives_its_certificate(authority, make_run, people, monkeypatch):
    authority.moment = timezone.now() - timedelta(days=10)
    with monkeypatch.context() as back_then:
        back_then.setattr(keys, "timezone", SimpleNamespace(now=lambda: authority.moment))
        keys.upload_key(people.admin, key_file(days_left=-5), "")
        plain = make_run("signed").report
        keys.set_timestamp_service(people.admin, authority.url)
        stamped = make_run("signed").report
    assert stamped.seal_key.expires_at < timezone.now()
    assert verdict_today(stamped, ades.ades_with_time_validation) == "OK"
    assert verdict_today(plain, ades.ades_basic_validation) == "OUT_OF_BOUNDS_NO_POE"
    call_command("verify")  # it raises on damage
    with pytest.raises(CannotIssue, match="expired"):
        make_run("signed")


@pytest.mark.parametrize(
    "fault", ["silent", "error", "rubbish", "refuses", "another document", "bad signature"]
)
def test_a_failing_service_is_named_and_no_number_is_used(
    quick_pdf, authority, make_run, people, monkeypatch, fault
):
    monkeypatch.setattr(signing, "seal", sealing.seal)
    Lab.objects.update(timestamp_url=authority.url)
    run, authority.fault = make_run("submitted"), fault
    with monkeypatch.context() as patch, pytest.raises(CannotIssue, match="time-stamping service"):
        if fault == "silent":
            patch.setattr(timestamps, "WAIT_SECONDS", 0.2)
        signing.issue(people.supervisor, run, run.version)
    assert not Report.objects.exists()
    authority.fault = None
    assert signing.issue(people.supervisor, run, run.version).serial == 1


def test_the_service_is_tried_when_it_is_saved(authority, people, browser_of):
    admin = browser_of("admin")

    def errors(url, password=PASSWORD):
        page = admin.post("/lab/seal/", {"stamps-timestamp_url": url, "stamps-password": password})
        if page.status_code == 302:
            return []
        assert f'value="{url}"' in page.text and not page.context["form"].is_bound
        return list(page.context["stamps_form"].errors)

    with pytest.raises(NotAllowed):
        keys.set_timestamp_service(people.supervisor, authority.url)
    assert errors(authority.url, "wrong") == ["password"] and authority.requests == 0
    assert errors("not an address") == ["timestamp_url"]
    authority.fault = "rubbish"
    assert errors(authority.url) == ["timestamp_url"] and not Lab.current().timestamp_url
    authority.fault = None
    assert errors(authority.url) == [] and Lab.current().timestamp_url == authority.url
    assert AuditEntry.objects.first().changes[0]["after"] == authority.url
    assert errors("") == [] and not Lab.current().timestamp_url
    assert not SealKey.objects.exists()


@pytest.mark.parametrize("days_left", [29, 31])
def test_signers_and_the_seal_page_are_warned_30_days_ahead(
    make_run, people, browser_of, days_left
):
    keys.upload_key(people.admin, key_file(days_left), "")
    pages = {"supervisor": make_run("submitted").get_absolute_url(), "admin": "/lab/seal/"}
    for name, address in pages.items():
        assert ("certificate expires on" in browser_of(name).get(address).text) == (days_left < 30)


@pytest.mark.parametrize(("days", "words"), [(20, "has expired"), (-200, "not valid until")])
def test_a_certificate_out_of_its_dates_is_told_before_the_password(
    make_run, people, browser_of, monkeypatch, days, words
):
    keys.upload_key(people.admin, key_file(10), "")
    then = timezone.now() + timedelta(days)
    monkeypatch.setattr(keys, "timezone", SimpleNamespace(now=lambda: then))
    page = browser_of("supervisor").get(make_run("submitted").get_absolute_url()).text
    assert words in page and "Sign the report" not in page


def test_an_rsa_pss_key_is_refused_by_name(people, tmp_path):
    for command in (
        "req -x509 -newkey rsa-pss -pkeyopt rsa_keygen_bits:2048 -nodes -subj /CN=Lab "
        "-keyout key -out own",
        "pkcs12 -export -inkey key -in own -passout pass:open -out key.p12",
    ):
        subprocess.run(["openssl", *command.split()], cwd=tmp_path, check=True, capture_output=True)
    with pytest.raises(Invalid, match="RSA-PSS"):
        keys.upload_key(people.admin, (tmp_path / "key.p12").read_bytes(), "open")


def test_a_key_that_fails_its_trial_seal_is_not_stored(people, monkeypatch):
    monkeypatch.setattr(sealing, "seal", lambda pdf, *_: pdf)
    with pytest.raises(Invalid, match="trial seal"):
        keys.upload_key(people.admin, key_file(90), "")
    assert not SealKey.objects.exists()
