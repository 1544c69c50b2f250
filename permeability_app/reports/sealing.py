"""The PAdES seal over a whole report, and reading it back. pyHanko is imported on first use."""

import io
import json
import logging
import warnings
from datetime import UTC, datetime, timedelta
from typing import Any, NamedTuple

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.x509.oid import NameOID

from ..sheets.problems import Json
from .pictures import PDFIUM

PrivateKey = ec.EllipticCurvePrivateKey | rsa.RSAPrivateKey
OWN_KEY_LASTS = timedelta(days=30 * 365)

warnings.filterwarnings("ignore", "DSA is deprecated", module="pyhanko")
# It logs a traceback for each certificate without a public issuer, which a lab's own is.
logging.getLogger("pyhanko").setLevel(logging.CRITICAL)


class Credentials(NamedTuple):
    key: PrivateKey
    certificates: list[x509.Certificate]  # the key's own first


class Seal(NamedTuple):
    is_sound: bool  # the signature covers the whole file, and it and any time-stamp hold
    fingerprint: str
    embedded: Json


def own_credentials(lab_name: str) -> Credentials:
    """A new key with a certificate that it signs itself."""
    key, now = ec.generate_private_key(ec.SECP256R1()), datetime.now(UTC)
    short_name = lab_name.encode()[:64].decode(errors="ignore")  # X.509 allows 64 bytes
    name = x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, short_name)])
    signs_only = x509.KeyUsage(True, True, False, False, False, False, False, False, False)
    certificate = (
        x509.CertificateBuilder(name, name, key.public_key(), x509.random_serial_number())
        .not_valid_before(now - timedelta(days=1))
        .not_valid_after(now + OWN_KEY_LASTS)
        .add_extension(signs_only, critical=True)
        .sign(key, hashes.SHA256())
    )
    return Credentials(key, [certificate])


def key_bytes(key: PrivateKey) -> bytes:
    encoding, layout = serialization.Encoding.DER, serialization.PrivateFormat.PKCS8
    return key.private_bytes(encoding, layout, serialization.NoEncryption())


def seal(pdf: bytes, credentials: Credentials, reason: str, timestamp_url: str = "") -> bytes:
    """Raises NoTimestamp if a time-stamping service is named, and fails."""
    from asn1crypto import keys
    from asn1crypto import x509 as asn1
    from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
    from pyhanko.sign import fields, signers
    from pyhanko_certvalidator.registry import SimpleCertificateStore

    from .timestamps import LARGEST_TOKEN, Authority

    own, *issuers = (
        asn1.Certificate.load(certificate.public_bytes(serialization.Encoding.DER))
        for certificate in credentials.certificates
    )
    key = keys.PrivateKeyInfo.load(key_bytes(credentials.key))
    signer = signers.SimpleSigner(own, key, SimpleCertificateStore.from_certs(issuers))
    details = signers.PdfSignatureMetadata(
        field_name="Seal",
        md_algorithm="sha256",
        reason=reason,
        subfilter=fields.SigSeedSubFilter.PADES,
    )
    room = 2 * (2048 + sum(len(each.dump()) for each in (own, *issuers)))  # saves a trial signing
    authority = Authority(timestamp_url) if timestamp_url else None
    if authority:
        room += 2 * LARGEST_TOKEN
    writer = IncrementalPdfFileWriter(io.BytesIO(pdf))
    sealed: Any = signers.sign_pdf(writer, details, signer, authority, bytes_reserved=room)
    return sealed.getvalue()


def try_seal(credentials: Credentials, timestamp_url: str = "") -> None:
    """Seal an empty page and read the seal back. Raises if a report would fail."""
    import pypdfium2

    blank = io.BytesIO()
    with PDFIUM, pypdfium2.PdfDocument.new() as document:
        document.new_page(100, 100)
        document.save(blank)
    if not read_seal(seal(blank.getvalue(), credentials, "Trial", timestamp_url)).is_sound:
        raise ValueError("The trial seal does not hold.")


def read_seal(pdf: bytes) -> Seal:
    """Raises if the file is too damaged to read. Nothing is fetched, and no issuer is trusted."""
    import pypdfium2
    from pyhanko.pdf_utils.reader import PdfFileReader
    from pyhanko.sign.validation import SignatureCoverageLevel, validate_pdf_signature
    from pyhanko_certvalidator import ValidationContext

    (signature,) = PdfFileReader(io.BytesIO(pdf)).embedded_signatures
    status = validate_pdf_signature(signature, ValidationContext(trust_roots=[]), skip_diff=True)
    is_whole = status.coverage == SignatureCoverageLevel.ENTIRE_FILE
    with PDFIUM, pypdfium2.PdfDocument(pdf) as document:
        files = map(document.get_attachment, range(document.count_attachments()))
        embedded = {file.get_name(): json.loads(bytes(file.get_data())) for file in files}
    proofs = filter(None, [status, status.timestamp_validity])
    holds = all(proof.intact and proof.valid for proof in proofs)
    return Seal(holds and is_whole, signature.signer_cert.sha256.hex(), embedded)
