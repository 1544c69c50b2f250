import errno
import os
import runpy
from unittest.mock import patch

import pytest

from labsite import folders
from labsite.settings import addresses, environment
from labsite.settings.environment import Environment, Purpose
from tests.samples import ROOT


@pytest.fixture
def given(monkeypatch, tmp_path):
    def read(**variables):
        usual = {"TARAVA_DATA_DIR": str(tmp_path), "DATABASE_URL": "", "TARAVA_SECRET_KEY": ""}
        for name, value in (usual | variables).items():
            monkeypatch.setenv(name, value)
        return Environment()

    return read


@pytest.mark.parametrize(
    ("name", "value", "words"),
    [
        ("TARAVA_URL", "lab.example", "must start with https://"),
        ("TARAVA_URL", "lab.example:8000", "must start with https://"),
        ("TARAVA_URL", "ftp://lab.example", "must start with https://"),
        ("TARAVA_URL", "https://lab.example/tarava", "no path"),
        ("TARAVA_URL", "https://lab.example?x=1", "no path"),
        ("TARAVA_URL", "https://", "host name"),
        ("TARAVA_URL", "https://lab.example:port", "host name"),
        ("TARAVA_URL", "https://[::1", "host name"),
        ("TARAVA_URL", "https://me:hunter2@lab.example", "host name"),
        ("TARAVA_SMTP_URL", "smtp+secure://me:hunter2@mail.example", "smtp+starttls://"),
        ("TARAVA_SMTP_URL", "me:hunter2@mail.example", "smtp+starttls://"),
        ("TARAVA_SMTP_URL", "smtp://me:hunter2@mail.example?tls=true", "nothing after"),
        ("TARAVA_SMTP_URL", "smtps://me:hunter2/x@mail.example", "%2F"),
        ("TARAVA_MAIL_FROM", "The Lab", "mail address"),
        ("TARAVA_HSTS", "yes", "subdomains"),
        ("DATABASE_URL", "hunter2", "postgresql://"),
        ("DATABASE_URL", "mysql://me:hunter2@db.example/lab", "postgresql://"),
        ("DATABASE_URL", "postgresql://me:hunter2@db.example", "postgresql://"),
        ("DATABASE_URL", "postgresql://me:hunter2/x@db.example/lab", "%2F"),
        ("DATABASE_URL", "postgresql://me:12/hunter2@db.example/lab", "%2F"),
    ],
)
def test_a_bad_setting_gets_one_sentence_without_its_password(given, name, value, words):
    with pytest.raises(SystemExit) as stopped:
        given(**{name: value}).stop_if_faulty()
    (message,) = str(stopped.value).splitlines()
    assert message.startswith(name) and words in message and "hunter2" not in message


@pytest.mark.parametrize(
    ("scheme", "expected"),
    [
        ("smtp", (25, False, False)),
        ("smtp+tls", (587, True, False)),
        ("smtp+starttls", (587, True, False)),
        ("smtps", (465, False, True)),
        ("SMTP+SSL", (465, False, True)),
    ],
)
def test_each_mail_scheme_has_its_port_and_encryption(scheme, expected):
    server = addresses.mail_server(f"{scheme}://me%40lab:a%2Fb@mail.example/")
    assert (server.port, server.uses_starttls, server.uses_tls) == expected
    assert (server.user, server.password) == ("me@lab", "a/b")


@pytest.mark.parametrize("url", ["https://lab.example", "http://10.0.0.5:8000", "http://[::1]:81"])
def test_a_good_address_is_kept(url):
    assert addresses.public_url(f"{url}/") == url


@pytest.mark.parametrize("content", [b"", b" \n", b"\0" * 67, b"\xff\xfe"])
def test_an_empty_key_file_is_named_and_left_alone(given, tmp_path, content):
    (file := tmp_path / "secret-key").write_bytes(content)
    (fault,) = given().faults
    assert f"{file} is empty" in fault and file.read_bytes() == content


def test_an_unusable_data_folder_is_named(given, tmp_path, monkeypatch):
    (file := tmp_path / "file").touch()
    (fault,) = given(TARAVA_DATA_DIR=str(file / "data")).faults
    assert "TARAVA_DATA_DIR" in fault
    monkeypatch.setattr(os, "access", lambda *_: False)  # permissions would not stop root
    (fault,) = given().faults
    assert "may not write" in fault


def test_a_slip_in_the_mail_address_does_not_stop_a_backup(given, monkeypatch):
    monkeypatch.setattr(environment, "purpose", Purpose.RESCUING)
    given(TARAVA_SMTP_URL="mail.example").stop_if_faulty()
    with pytest.raises(SystemExit, match="DATABASE_URL"):
        given(DATABASE_URL="db.example").stop_if_faulty()


def test_the_key_is_made_once_on_a_disk_without_links(tmp_path, monkeypatch):
    def refuse(*_):
        raise OSError(errno.EPERM, "Operation not permitted")

    monkeypatch.setattr(os, "link", refuse)
    assert folders.stored_secret_key(tmp_path) == folders.stored_secret_key(tmp_path) != ""
    (file,) = tmp_path.iterdir()
    assert file.stat().st_mode & 0o077 == 0


@pytest.mark.parametrize(
    ("asked", "claims"),
    [("", (False, False)), ("subdomains", (True, False)), ("preload", (True, True))],
)
def test_hsts_claims_only_what_was_asked(given, asked, claims):
    given(TARAVA_URL="https://lab.example", TARAVA_HSTS=asked)
    with patch("labsite.settings.files.TEMPLATES", [{"OPTIONS": {"builtins": []}}]):
        site = runpy.run_path(str(ROOT / "labsite/settings/site.py"), run_name="labsite.settings.x")
    assert (site["SECURE_HSTS_INCLUDE_SUBDOMAINS"], site["SECURE_HSTS_PRELOAD"]) == claims


def test_bad_settings_fail_check(command):
    code, printed = command("check", TARAVA_URL="lab.example")
    assert code == 1 and len(printed.splitlines()) == 1
