"""Reading the addresses in the environment. They can hold passwords, so no message quotes one."""

import re
from email.utils import parseaddr
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import SplitResult, unquote, urlsplit

from .database import database_settings

_ESCAPING = "In a password, write / as %2F, # as %23, ? as %3F and @ as %40."
_STARTTLS, _TLS = ("smtp+starttls", "smtp+tls"), ("smtp+ssl", "smtps")


class BadSetting(Exception):
    """Says what is wrong and how to mend it."""


class MailServer(NamedTuple):
    host: str = ""
    port: int = 25
    user: str = ""
    password: str = ""
    uses_starttls: bool = False
    uses_tls: bool = False


def _split(text: str) -> SplitResult | None:
    try:
        parts = urlsplit(text)
        return parts if parts.hostname and parts.port != 0 else None
    except ValueError:
        return None


def _has_path(parts: SplitResult) -> bool:
    return bool(parts.path.strip("/") or parts.query or parts.fragment)


def public_url(text: str) -> str:
    if not text:
        return ""
    if not text.lower().startswith(("http://", "https://")):
        raise BadSetting(
            "TARAVA_URL must start with https:// or http://, as in https://lab.example."
        )
    parts = _split(text)
    if not parts or not re.fullmatch(r"([\w.-]+|\[[\da-fA-F:.]+\])(:\d+)?", parts.netloc):
        raise BadSetting(
            "TARAVA_URL must hold a host name and at most a port, as in https://lab.example:8443."
        )
    if _has_path(parts):
        raise BadSetting(
            "TARAVA_URL must have no path, since Tarava cannot be served under one. "
            "Give it a host name of its own, as in https://lab.example."
        )
    return f"{parts.scheme}://{parts.netloc.lower()}"


def hsts_claims(text: str) -> set[str]:
    claims = set(text.lower().replace(",", " ").split())
    if claims - {"subdomains", "preload"}:
        raise BadSetting("TARAVA_HSTS must be `subdomains`, `preload` or empty.")
    return claims


def mail_server(text: str) -> MailServer:
    if not text:
        return MailServer()
    scheme = text.partition("://")[0].lower()
    if scheme not in ("smtp", *_STARTTLS, *_TLS):
        raise BadSetting(
            "TARAVA_SMTP_URL must start with smtp+starttls:// (usually port 587), "
            "smtp+ssl:// (usually port 465) or smtp:// (not encrypted)."
        )
    parts = _split(text)
    # An option such as ?tls=true would be ignored, and the password sent in clear.
    if not parts or _has_path(parts):
        raise BadSetting(
            "TARAVA_SMTP_URL must look like smtp+starttls://user:password@host:587, "
            f"with nothing after the port. {_ESCAPING}"
        )
    uses_starttls, uses_tls = scheme in _STARTTLS, scheme in _TLS
    port = parts.port or (587 if uses_starttls else 465 if uses_tls else 25)
    user, password = unquote(parts.username or ""), unquote(parts.password or "")
    return MailServer(parts.hostname or "", port, user, password, uses_starttls, uses_tls)


def mail_sender(text: str) -> str:
    if text and ("\n" in text or not re.fullmatch(r"[^@\s]+@[^@\s]+", parseaddr(text)[1])):
        raise BadSetting("TARAVA_MAIL_FROM must be a mail address, such as lab@example.org.")
    return text


def database(text: str, data_folder: Path) -> dict[str, Any]:
    refusal = BadSetting(
        "DATABASE_URL must look like postgresql://user:password@host/name, "
        f"or be unset for SQLite. {_ESCAPING}"
    )
    try:
        found = database_settings(text, data_folder)
    except ValueError:
        raise refusal from None
    if found["ENGINE"] == "django.db.backends.sqlite3":
        return found
    is_named = found["NAME"] or found["OPTIONS"].get("service")
    # An @ in the name is the end of a password that was cut short at a slash.
    is_whole = "@" not in urlsplit(text).path and "#" not in text
    if found["ENGINE"] != "django.db.backends.postgresql" or not is_named or not is_whole:
        raise refusal
    return found
