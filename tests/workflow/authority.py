"""A certificate authority and an RFC 3161 service on loopback, both made up for the tests."""

import asyncio
import threading
from datetime import UTC, datetime, timedelta
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from asn1crypto import keys, tsp
from asn1crypto import x509 as asn1
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from pyhanko.sign.timestamps import DummyTimeStamper

from permeability_app.reports.sealing import key_bytes

ROOT_KEY = ec.generate_private_key(ec.SECP256R1())
SIGNS = x509.KeyUsage(True, True, False, False, False, False, False, False, False)


def certificate(name, key, days_left, extension):
    now = datetime.now(UTC)
    issuer, subject = (x509.Name.from_rfc4514_string(f"CN={each}") for each in ("Root", name))
    dates = now - timedelta(100), now + timedelta(days_left)
    builder = x509.CertificateBuilder(
        issuer, subject, key.public_key(), x509.random_serial_number(), *dates
    )
    return builder.add_extension(extension, critical=True).sign(ROOT_KEY, hashes.SHA256())


def as_asn1(certificate):
    return asn1.Certificate.load(certificate.public_bytes(serialization.Encoding.DER))


ROOT = certificate("Root", ROOT_KEY, 3650, x509.BasicConstraints(True, None))


def key_file(days_left):
    key = ec.generate_private_key(ec.SECP256R1())
    own = certificate("Lab", key, days_left, SIGNS)
    return pkcs12.serialize_key_and_certificates(
        b"", key, own, [ROOT], serialization.NoEncryption()
    )


@cache
def _stamping_key():
    key = rsa.generate_private_key(65537, 2048)
    usage = x509.ExtendedKeyUsage([x509.ExtendedKeyUsageOID.TIME_STAMPING])
    return as_asn1(certificate("Stamps", key, 3650, usage)), keys.PrivateKeyInfo.load(
        key_bytes(key)
    )


class Authority(ThreadingHTTPServer):
    """`fault` makes it misbehave, and `moment` fixes the time that it attests."""

    fault = moment = None
    requests = 0

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url, self.closing = f"http://127.0.0.1:{self.server_port}/", threading.Event()
        threading.Thread(target=self.serve_forever, args=[0.01], daemon=True).start()

    def close(self):
        self.closing.set()
        self.shutdown()
        self.server_close()


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        request = tsp.TimeStampReq.load(self.rfile.read(int(self.headers["Content-Length"])))
        fault = self.server.fault
        self.server.requests += 1
        if fault == "silent":
            self.server.closing.wait()
            return
        if fault == "another document":
            request["message_imprint"]["hashed_message"] = bytes(32)
        stamper = DummyTimeStamper(*_stamping_key(), fixed_dt=self.server.moment)
        answer = asyncio.run(stamper.async_request_tsa_response(request)).dump()
        spoilt = {
            "rubbish": b"<html>",
            "refuses": bytes.fromhex("30053003020102"),
            "bad signature": answer[:-1] + bytes([answer[-1] ^ 1]),
        }
        self.send_response(500 if fault == "error" else 200)
        self.send_header("Content-Type", "application/timestamp-reply")
        self.end_headers()
        self.wfile.write(spoilt.get(fault, answer))

    def log_message(self, *_):
        pass
