import subprocess
from datetime import UTC, datetime, timedelta

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import pkcs12

from permeability_app import __version__
from permeability_app.models import Report, SealKey
from permeability_app.reports import rendering
from permeability_app.reports.sealing import read_seal
from permeability_app.workflow import keys, signing
from permeability_app.workflow.integrity import find_damage
from permeability_app.workflow.refusals import CannotIssue, Invalid, NotAllowed
from tests.samples import constant_head, pdf_pages


def pdfsig(tmp_path, pdf):
    (tmp_path / "report.pdf").write_bytes(pdf)
    command = ["pdfsig", "-nocert", tmp_path / "report.pdf"]
    return subprocess.run(command, capture_output=True, text=True).stdout


def pkcs12_file(days_left=30, bits=2048):
    key, now = rsa.generate_private_key(65537, bits), datetime.now(UTC)
    name = x509.Name.from_rfc4514_string("CN=Our own key")
    builder = x509.CertificateBuilder(
        name, name, key.public_key(), 1, now - timedelta(9), now + timedelta(days_left)
    )
    locked = serialization.BestAvailableEncryption(b"open")
    return pkcs12.serialize_key_and_certificates(
        b"", key, builder.sign(key, hashes.SHA256()), None, locked
    )


def test_a_report_is_a_sealed_pdf_a_with_its_data_inside(make_run, tmp_path):
    report = make_run("signed").report
    pdf = bytes(report.file.pdf)
    verdict = pdfsig(tmp_path, pdf)
    for wanted in (
        "Signature is Valid",
        "Total document signed",
        "ETSI.CAdES.detached",
        "Test Lab",
    ):
        assert wanted in verdict
    assert b'pdfaid:part="3"' in subprocess.check_output(
        ["pdfinfo", "-meta", tmp_path / "report.pdf"]
    )
    embedded = read_seal(pdf).embedded
    assert (embedded["sheet.json"], embedded["result.json"]) == (constant_head(), report.result)

    changed = bytearray(pdf)
    changed[2000] ^= 1
    assert "Digest Mismatch" in pdfsig(tmp_path, changed)
    assert not read_seal(pdf + b"\n% more").is_sound


def test_a_report_has_what_an_assessor_looks_for(make_run, site, lab):
    lab.address, site.client.address = "1 Lab Street", "2 Client Road"
    vars(site.sample).update(
        sampled_on="2025-03-01",
        received_on="2025-03-02",
        sampled_by="The driller",
        client_supplied=True,
    )
    for record in (lab, site.client, site.sample):
        record.save()
    sheet = constant_head(tested_on="2025-03-03", deviation="Tap water", client_supplied="Gs")
    report = make_run("signed", sheet).report
    (text,) = pdf_pages(bytes(report.file.pdf))
    for wanted in (
        *("1 Lab Street", "2 Client Road", "The laboratory above", "The driller", "Sample depth †"),
        *(
            "1 March 2025",
            "2 March 2025",
            "3 March 2025",
            "Date of issue",
            "Tap water",
            "client: Gs",
        ),
        *("relate only to the items tested", f"Tarava {__version__}", "End of report"),
        *(report.heading["code"], "No uncertainty is stated"),
    ):
        assert wanted in text
    assert "No deviation" not in text


def test_old_reports_stay_valid_under_an_uploaded_key(make_run, people, tmp_path):
    first = make_run("signed").report
    keys.upload_key(people.admin, pkcs12_file(), "open")
    second = make_run("signed").report
    assert first.seal_key != second.seal_key
    verdict = pdfsig(tmp_path, bytes(second.file.pdf))
    assert "Our own key" in verdict and "Signature is Valid" in verdict
    assert list(find_damage()) == []
    assert "PRIVATE" not in str(list(SealKey.objects.values()))


def test_unfit_keys_are_refused(people):
    good = pkcs12_file()
    for file, passphrase, cause in (
        (good, "wrong", "passphrase"),
        (b"not a key", "", "PKCS#12"),
        (pkcs12_file(days_left=-1), "open", "expired"),
        (pkcs12_file(bits=1024), "open", "2048"),
    ):
        with pytest.raises(Invalid, match=cause):
            keys.upload_key(people.admin, file, passphrase)
    with pytest.raises(NotAllowed):
        keys.upload_key(people.supervisor, good, "open")
    assert not SealKey.objects.exists()


@pytest.mark.parametrize("broken", ["render_pdf", "seal", "secret key"])
def test_a_failure_leaves_the_run_submitted_and_uses_no_number(
    quick_pdf, make_run, people, settings, broken
):
    run, secret = make_run("submitted"), settings.SECRET_KEY
    keys.current_key()
    with pytest.MonkeyPatch.context() as patch, pytest.raises(CannotIssue):
        if broken == "secret key":
            settings.SECRET_KEY = "another"
        else:
            patch.setattr(signing if broken == "seal" else rendering, broken, lambda *_: 1 / 0)
        signing.issue(people.supervisor, run, run.version)
    settings.SECRET_KEY = secret
    assert not Report.objects.exists()
    assert signing.issue(people.supervisor, run, run.version).serial == 1
