"""Checking passwords. After five wrong ones in a row, each further try waits twice as long."""

import hashlib
import math
from datetime import timedelta

from django.contrib.auth import authenticate
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from ..language.letters import fold
from ..language.script import figure
from ..models import PasswordFailures, User
from .audit import Action, log
from .refusals import TooManyAttempts, WrongPassword

FREE_ATTEMPTS = 5
FIRST_WAIT = timedelta(seconds=30)
LONGEST_WAIT = timedelta(hours=1)
FORGOTTEN_AFTER = timedelta(days=1)


def identify(username: str, password: str) -> User:
    _count_attempt(username)
    user = authenticate(username=username, password=password)
    if not isinstance(user, User):
        raise WrongPassword(_("The username or the password is wrong."))
    _forget_failures(username)
    return user


def confirm_password(user: User, password: str) -> None:
    _count_attempt(user.username)
    if not user.check_password(password):
        raise WrongPassword(_("The password is wrong."))
    _forget_failures(user.username)


@transaction.atomic
def set_password(actor: User | None, user: User, password: str) -> None:
    user.set_password(password)
    user.save(update_fields=["password"])
    _forget_failures(user.username)
    log(actor, Action.PASSWORD_SET, user)


@transaction.atomic
def _count_attempt(username: str) -> None:
    """Counted before it is checked, so that guesses sent together cannot all slip through."""
    now = timezone.now()
    failures, _created = PasswordFailures.objects.select_for_update().get_or_create(
        digest=_digest(username), defaults={"last_at": now}
    )
    if now - failures.last_at > FORGOTTEN_AFTER:
        failures.count = 0
    if failures.count >= FREE_ATTEMPTS:
        doublings = min(failures.count - FREE_ATTEMPTS, 10)
        left = failures.last_at + min(FIRST_WAIT * 2**doublings, LONGEST_WAIT) - now
        if left > timedelta(0):
            message = _("Too many wrong passwords. Try again in %(seconds)s seconds.")
            raise TooManyAttempts(message % {"seconds": figure(math.ceil(left.total_seconds()))})
    failures.count += 1
    failures.last_at = now
    failures.save()


def _forget_failures(username: str) -> None:
    PasswordFailures.objects.filter(digest=_digest(username)).delete()


def _digest(username: str) -> str:
    # Hashed because people type their password into the username box.
    return hashlib.sha256(fold(username).encode()).hexdigest()
