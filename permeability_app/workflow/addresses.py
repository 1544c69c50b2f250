"""The address at which people outside reach the site. A sealed link can never be corrected."""

import socket
from ipaddress import IPv4Address, IPv6Address, ip_address
from urllib.parse import SplitResult, urlsplit

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import URLValidator
from django.utils.translation import gettext as _

from ..language.letters import INVISIBLE, latin_digits
from ..language.script import isolated
from ..models import Lab

_OWN_MACHINE = ("localhost", "localdomain")
_OWN_NETWORK = ("local", "lan", "home", "internal", "intranet", "corp", "arpa")


def public_url(site_url: str = "", lab: Lab | None = None) -> str:
    """The public address with no final slash, or "" if there is none.

    `TARAVA_URL` comes first, then the lab's setting. `site_url` is where somebody happens to be
    working, so it counts only if it could be reached from outside the lab's own network.
    """
    for address in (settings.PUBLIC_URL, (lab or Lab.current()).public_url):
        if leaves_this_machine(address):
            return address.rstrip("/")
    is_public = leaves_this_machine(site_url) and not _is_on_own_network(_host(site_url))
    return site_url.rstrip("/") if is_public else ""


def site_address(site_url: str) -> str:
    """The best address for a link that can be made again, unlike one that is sealed."""
    return public_url() or settings.PUBLIC_URL or site_url.rstrip("/")


def leaves_this_machine(address: str) -> bool:
    host = _host(address)
    if number := _as_ip_address(host):
        return not (
            number.is_loopback
            or number.is_unspecified
            or number.is_link_local
            or number.is_multicast
        )
    return bool(host) and host.rpartition(".")[2] not in _OWN_MACHINE


def read_public_url(typed: str) -> str:
    """As it is stored: a scheme, a host and perhaps a port. Raises ValidationError."""
    if not (typed := _tidied(typed)):
        return ""
    if _host(typed) and not leaves_this_machine(typed):
        raise ValidationError(
            _(
                "This address works only on the server itself, so clients could not open it. "
                "Enter the address that they use, or leave this empty."
            )
        )
    parts = _well_formed(typed, "https://lab.example.com")
    if parts.path.strip("/") or parts.query or parts.fragment:
        message = _("Enter the site's address alone, with no page after it: %(address)s")
        raise ValidationError(message % {"address": isolated(f"{parts.scheme}://{parts.netloc}")})
    # The form in which browsers send it.
    usual_port = ":443" if parts.scheme == "https" else ":80"
    return f"{parts.scheme}://{parts.netloc.lower().removesuffix(usual_port)}"


def read_service_url(typed: str) -> str:
    """The address of a service that the server itself calls. Raises ValidationError."""
    typed = _tidied(typed)
    return typed and _well_formed(typed, "https://tsa.example.com/stamp").geturl()


def _tidied(typed: str) -> str:
    return latin_digits(typed).strip(INVISIBLE + " \t\r\n")


def _well_formed(typed: str, example: str) -> SplitResult:
    try:
        URLValidator(["http", "https"])(typed)
        parts = urlsplit(typed)
        is_sound = typed.isascii() and parts.port != 0
    except (ValidationError, ValueError):
        is_sound = False
    if not is_sound:
        message = _("Enter a whole web address in Latin letters, such as %(example)s.")
        raise ValidationError(message % {"example": isolated(example)})
    if "@" in parts.netloc:
        raise ValidationError(_("The address must not contain a username or a password."))
    return parts


def _host(address: str) -> str:
    try:
        parts = urlsplit(address)
    except ValueError:
        return ""
    return (parts.hostname or "").rstrip(".") if parts.scheme in ("http", "https") else ""


def _as_ip_address(host: str) -> IPv4Address | IPv6Address | None:
    try:
        # Browsers also take short forms, such as 127.1.
        number = ip_address(host if ":" in host else socket.inet_aton(host))
    except (OSError, ValueError):
        return None
    return getattr(number, "ipv4_mapped", None) or number


def _is_on_own_network(host: str) -> bool:
    if number := _as_ip_address(host):
        return not number.is_global
    return "." not in host or host.rpartition(".")[2] in _OWN_NETWORK
