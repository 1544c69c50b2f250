"""Secrets kept in the database, under a key that is not: a leaked dump can then seal nothing."""

import base64

from cryptography.fernet import Fernet, InvalidToken
from django.conf import settings
from django.utils.crypto import salted_hmac


def _cipher(secret_key: str | None) -> Fernet:
    key = salted_hmac(
        "tarava.stored-secrets", "", secret_key or settings.SECRET_KEY, algorithm="sha256"
    )
    return Fernet(base64.urlsafe_b64encode(key.digest()))


def encrypt(secret: bytes) -> str:
    return _cipher(None).encrypt(secret).decode()


def decrypt(stored: str, secret_key: str | None = None) -> bytes:
    """Raises InvalidToken if it was encrypted under another secret key."""
    return _cipher(secret_key).decrypt(stored)


def moved_here(stored: str, secret_key: str) -> str:
    """From under another installation's secret key. What that cannot open stays as it is."""
    try:
        return encrypt(decrypt(stored, secret_key))
    except InvalidToken:
        return stored
