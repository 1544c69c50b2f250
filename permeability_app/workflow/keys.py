"""The lab's sealing key, made here or uploaded as PKCS#12, and its time-stamping service."""

import logging
from datetime import timedelta

from cryptography import x509
from cryptography.fernet import InvalidToken
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from cryptography.x509.oid import PublicKeyAlgorithmOID
from django.utils import timezone
from django.utils.translation import gettext as _

from ..language.dates import moment_in_words
from ..models import Lab, SealKey, User
from ..reports.sealing import (
    Credentials,
    PrivateKey,
    key_bytes,
    own_credentials,
    try_seal,
)
from ..reports.sealing_errors import NoTimestamp
from . import guards
from .audit import Action, changing, log
from .encryption import decrypt, encrypt
from .records import save_record
from .refusals import CannotIssue, Invalid

LEAST_RSA_BITS = 2048
WARN_BEFORE_EXPIRY = timedelta(days=30)

logger = logging.getLogger(__name__)


def current_key() -> SealKey:
    if key := SealKey.objects.first():
        return key
    with changing():
        return SealKey.objects.first() or make_key(None)


def against_sealing(key: SealKey | None) -> CannotIssue | None:
    """With no key there is no obstacle, since the first signature makes one."""
    if not key:
        return None
    if key.expires_at < timezone.now():
        return CannotIssue(
            _("The seal's certificate has expired. An administrator must replace it.")
        )
    own = x509.load_pem_x509_certificates(key.certificates.encode())[0]
    if timezone.now() < own.not_valid_before_utc:  # as when it was made under a clock set ahead
        message = _(
            "The seal's certificate is not valid until %(when)s. An administrator must correct "
            "the server's clock or replace the certificate."
        )
        return CannotIssue(message % {"when": moment_in_words(own.not_valid_before_utc)})
    return None


def expiry_warning(key: SealKey | None) -> str:
    """A sentence during the certificate's last 30 days."""
    if not key or not timedelta(0) <= key.expires_at - timezone.now() <= WARN_BEFORE_EXPIRY:
        return ""
    message = _(
        "The seal's certificate expires on %(when)s. An administrator must replace it by then, "
        "or reports cannot be signed."
    )
    return message % {"when": moment_in_words(key.expires_at)}


def credentials_of(key: SealKey) -> Credentials:
    guards.enforce(against_sealing(key))
    try:
        # It was checked when it was stored, and checking an RSA key again is slow.
        private = serialization.load_der_private_key(
            decrypt(key.private_key), None, unsafe_skip_rsa_key_validation=True
        )
    except InvalidToken:
        message = _(
            "The seal's key was stored under another secret key. An administrator must replace it."
        )
        raise CannotIssue(message) from None
    assert isinstance(private, PrivateKey)
    return Credentials(private, x509.load_pem_x509_certificates(key.certificates.encode()))


def make_key(actor: User | None) -> SealKey:
    return _store(actor, own_credentials(Lab.current().name or "Tarava"), is_uploaded=False)


def upload_key(actor: User, file: bytes, passphrase: str) -> SealKey:
    try:
        key, certificate, issuers = pkcs12.load_key_and_certificates(
            file, passphrase.encode() or None
        )
    except ValueError:
        raise Invalid(
            _("This is not a PKCS#12 file, or the passphrase is wrong."), "file"
        ) from None
    if not certificate or not key or certificate.public_key() != key.public_key():
        raise Invalid(_("The file must hold a private key and its certificate."), "file")
    if certificate.public_key_algorithm_oid == PublicKeyAlgorithmOID.RSASSA_PSS:
        message = _(
            "This certificate is for an RSA-PSS key, which Tarava cannot seal with. Ask its issuer "
            "for one with an ordinary RSA key or an elliptic-curve key."
        )
        raise Invalid(message, "file")
    is_weak = isinstance(key, rsa.RSAPrivateKey) and key.key_size < LEAST_RSA_BITS
    if is_weak or not isinstance(key, PrivateKey):
        raise Invalid(_("Use an elliptic-curve key, or an RSA key of 2048 bits or more."), "file")
    if not certificate.not_valid_before_utc <= timezone.now() <= certificate.not_valid_after_utc:
        raise Invalid(_("This certificate has expired, or is not valid yet."), "file")
    usages = [
        each.value for each in certificate.extensions if isinstance(each.value, x509.KeyUsage)
    ]
    if usages and not (usages[0].digital_signature or usages[0].content_commitment):
        raise Invalid(_("This certificate is not allowed to sign."), "file")
    credentials = Credentials(key, [certificate, *issuers])
    try:
        try_seal(credentials)
    except Exception as error:  # whatever fails here would fail for every report
        logger.warning("A trial seal with an uploaded key failed: %r", error)
        message = _("A trial seal with this key failed, so the present key stays in use.")
        raise Invalid(message, "file") from None
    return _store(actor, credentials, is_uploaded=True)


def set_timestamp_service(actor: User, url: str) -> None:
    """The service is tried first, outside the write lock. An empty address turns stamps off."""
    guards.enforce(guards.against_administering(actor))
    if url:
        try:
            try_seal(own_credentials("Trial"), url)
        except NoTimestamp as error:
            logger.warning("A trial time-stamp failed: %s", error)
            message = _(
                "No valid time-stamp came from this address, so it was not saved. Check the "
                "address, and that the server can reach it."
            )
            raise Invalid(message, "timestamp_url") from None
    with changing():
        lab = Lab.objects.get()
        lab.timestamp_url = url
        save_record(actor, lab)


@changing()
def _store(actor: User | None, credentials: Credentials, is_uploaded: bool) -> SealKey:
    guards.enforce(guards.against_administering(actor))
    own, earlier = credentials.certificates[0], SealKey.objects.first()
    pems = (each.public_bytes(serialization.Encoding.PEM) for each in credentials.certificates)
    key = SealKey.objects.create(
        certificates=b"".join(pems).decode(),
        private_key=encrypt(key_bytes(credentials.key)),
        fingerprint=own.fingerprint(hashes.SHA256()).hex(),
        subject=own.subject.rfc4514_string(),
        expires_at=own.not_valid_after_utc,
        is_uploaded=is_uploaded,
    )
    before = {"certificate": earlier and earlier.fingerprint}
    log(actor, Action.KEY_CHANGED, Lab.current(), before, {"certificate": key.fingerprint})
    return key
