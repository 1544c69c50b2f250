"""The test message, against a mail server on the loopback that notes what it hears in clear."""

import socket
import ssl
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from threading import Thread
from types import SimpleNamespace

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat

from labsite.settings.addresses import mail_server


@pytest.fixture
def certificate(tmp_path):
    key, now = ec.generate_private_key(ec.SECP256R1()), datetime.now(UTC)
    name, day = x509.Name.from_rfc4514_string("CN=localhost"), timedelta(days=1)
    made = (
        x509.CertificateBuilder(name, name, key.public_key(), 1, now - day, now + day)
        .add_extension(x509.SubjectAlternativeName([x509.DNSName("localhost")]), False)
        .sign(key, hashes.SHA256())
    )
    private = key.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption())
    (file := tmp_path / "mail.pem").write_bytes(private + made.public_bytes(Encoding.PEM))
    return file


def converse(listener, context, offers, heard):
    link = listener.accept()[0]
    with suppress(OSError):
        if offers == "ssl":
            link = context.wrap_socket(link, server_side=True)
        link.sendall(b"220 here\r\n")
        is_body = False
        while line := link.makefile("rb", buffering=0).readline():
            (heard.encrypted if isinstance(link, ssl.SSLSocket) else heard.clear).append(line)
            verb = line[:4].upper()
            if is_body and line != b".\r\n":
                continue
            is_body = verb == b"DATA"
            extension = b"250-STARTTLS\r\n" if offers == "starttls" else b""
            replies = {
                b"EHLO": b"250-here\r\n" + extension + b"250 AUTH PLAIN",
                b"AUTH": b"535 no" if offers == "refusal" else b"235 in",
                b"STAR": b"220 go",
                b"DATA": b"354 go",
                b"QUIT": b"221 bye",
            }
            link.sendall(replies.get(verb, b"250 ok") + b"\r\n")
            if verb == b"STAR":
                link = context.wrap_socket(link, server_side=True)
    link.close()


@pytest.fixture
def send(settings, browser_of, certificate, monkeypatch):
    def run(scheme, offers, is_trusted=True):
        if is_trusted:
            monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
        (context := ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)).load_cert_chain(certificate)
        heard = SimpleNamespace(clear=[], encrypted=[])
        with socket.create_server(("127.0.0.1", 0)) as listener:
            Thread(target=converse, args=[listener, context, offers, heard], daemon=True).start()
            server = mail_server(f"{scheme}://me:hunter2@localhost:{listener.getsockname()[1]}")
            settings.SENDS_MAIL = True
            settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
            settings.EMAIL_HOST, settings.EMAIL_PORT = server.host, server.port
            settings.EMAIL_HOST_USER, settings.EMAIL_HOST_PASSWORD = server.user, server.password
            settings.EMAIL_USE_TLS, settings.EMAIL_USE_SSL = server.uses_starttls, server.uses_tls
            typed = {"action": "mail", "address": "admin@lab.example"}
            page = browser_of("admin").post("/lab/status/", typed, follow=True).text
        assert "hunter2" not in page
        return page, b"".join(heard.clear), b"".join(heard.encrypted)

    return run


@pytest.mark.parametrize("encryption", ["ssl", "starttls"])
def test_the_password_and_the_message_go_encrypted(send, encryption):
    page, clear, encrypted = send(f"smtp+{encryption}", encryption)
    assert "accepted the test message" in page
    assert b"AUTH" not in clear and b"AUTH" in encrypted and b"admin@lab.example" in encrypted


@pytest.mark.parametrize(
    ("scheme", "offers", "words"),
    [
        ("smtp+starttls", "nothing", "does not offer the encryption"),
        ("smtp+ssl", "starttls", "does not offer the encryption"),
        ("smtp+starttls", "starttls", "is not trusted"),
    ],
)
def test_without_trusted_encryption_the_password_is_not_sent(send, scheme, offers, words):
    page, clear, encrypted = send(scheme, offers, is_trusted=False)
    assert words in page and b"AUTH" not in clear + encrypted


def test_a_wrong_password_is_explained(send):
    page, _clear, _encrypted = send("smtp", "refusal")
    assert "refused the user name or password" in page and 'value="admin@lab.example"' in page
