"""Checking and setting passwords."""

from django.contrib.auth import authenticate
from django.utils.translation import gettext as _

from ..language.letters import fold
from ..models import User
from . import attempts
from .audit import Action, changing, log
from .refusals import WrongPassword


def identify(username: str, password: str) -> User:
    attempts.count_guess(_key(username))
    user = authenticate(username=username, password=password)
    if not isinstance(user, User):
        raise WrongPassword(_("The username or the password is wrong."))
    attempts.forget(_key(username))
    return user


def confirm_password(user: User, password: str) -> None:
    attempts.count_guess(_key(user.username))
    if not user.check_password(password):
        raise WrongPassword(_("The password is wrong."))
    attempts.forget(_key(user.username))


def set_password(actor: User | None, user: User, password: str) -> None:
    user.set_password(password)  # slow by design, so before the lock
    save_password(actor, user)


@changing()
def save_password(actor: User | None, user: User) -> None:
    """For a change that does more than this, and has called `user.set_password` beforehand."""
    user.save(update_fields=["password"])
    attempts.forget(_key(user.username))
    log(actor, Action.PASSWORD_SET, user)


def _key(username: str) -> str:
    return f"password {fold(username)}"
