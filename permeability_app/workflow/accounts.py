"""One-time links, first set-up and API tokens. Only digests are stored, never the secrets."""

import hashlib
import secrets
from datetime import timedelta

from django.conf import settings
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from knox.models import AuthToken

from ..models import AccessLink, Lab, Role, User
from . import guards, keys
from .addresses import site_address
from .audit import Action, changing, log
from .jobs import enqueue
from .passwords import save_password
from .records import save_record
from .refusals import Refused

LINK_DAYS = 7


@changing()
def issue_link(actor: User | None, user: User | None) -> str:
    """A secret with which `user` chooses a password; with no user, one that sets up the lab."""
    guards.enforce(guards.against_administering(actor))
    AccessLink.objects.filter(user=user).delete()
    return _add_link(actor, user)


def _add_link(actor: User | None, user: User | None) -> str:
    secret = secrets.token_urlsafe(32)
    expires_at = timezone.now() + timedelta(days=LINK_DAYS)
    AccessLink.objects.create(digest=_digest(secret), user=user, expires_at=expires_at)
    if user:
        log(actor, Action.LINK_ISSUED, user)
    return secret


def link_address(actor: User, user: User, site_url: str) -> str:
    return site_address(site_url) + reverse("welcome", args=[issue_link(actor, user)])


@changing()
def link_for_mail(user: User, site_url: str) -> str:
    """It leaves the link that the administrator was shown in force. Using either ends both."""
    return site_address(site_url) + reverse("welcome", args=[_add_link(None, user)])


def mail_invitation(person: User, site_url: str) -> bool:
    """Return whether a message is on its way. It needs mail to be set up, and their address."""
    can_be_sent = bool(settings.SENDS_MAIL and person.email and person.is_active)
    if can_be_sent:
        enqueue("mail", None, event="invited", person=person.pk, site_url=site_url)
    return can_be_sent


def find_link(secret: str) -> AccessLink | None:
    link = AccessLink.objects.filter(digest=_digest(secret), expires_at__gt=timezone.now()).first()
    return link if link and (link.user is None or link.user.is_active) else None


def choose_password(link: AccessLink, password: str) -> User:
    assert link.user
    link.user.set_password(password)
    with changing():
        _use_up(link)
        save_password(link.user, link.user)
    return link.user


def set_up_lab(link: AccessLink, lab: Lab, administrator: User, password: str) -> None:
    administrator.role = Role.ADMIN
    administrator.set_password(password)
    with changing():
        _use_up(link)
        if Lab.current().is_set_up:
            raise Refused(_("This link has been used or has expired."))
        save_record(None, lab)
        save_record(None, administrator)
        save_password(administrator, administrator)
    keys.make_key(None)  # slow, so after the lock; if it fails, the first signature makes one


def add_administrator(person: User, password: str | None) -> None:
    """From the server's command line. With no password, they choose one through a link."""
    person.role = Role.ADMIN
    person.set_password(password)
    with changing():
        save_record(None, person)
        if password:
            save_password(None, person)


@changing()
def issue_token(actor: User | None, user: User) -> str:
    _stored, token = AuthToken.objects.create(user)
    log(actor, Action.TOKEN_ISSUED, user, {}, {"token": token[:6] + "…"})
    return token


@changing()
def revoke_token(actor: User, user: User, start: str) -> None:
    """`start` is the token's first characters, which are kept beside its hash."""
    if actor != user:
        guards.enforce(guards.against_administering(actor))
    for token in AuthToken.objects.filter(user=user):
        if token.token_key == start:
            token.delete()
            log(actor, Action.TOKEN_REVOKED, user, {"token": start[:6] + "…"})


def choose_language(user: User, language: str) -> None:
    """A preference of the reader's, not a fact about them, so it is not logged."""
    User.objects.filter(pk=user.pk).update(language=language)


def choose_k_unit(user: User, unit: str) -> None:
    User.objects.filter(pk=user.pk).update(k_unit=unit)


def _use_up(link: AccessLink) -> None:
    deleted, _by_model = AccessLink.objects.filter(pk=link.pk).delete()
    if not deleted:
        raise Refused(_("This link has been used or has expired."))
    AccessLink.objects.filter(user=link.user).delete()


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()
