"""People named on the command line, and their passwords."""

import getpass

from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.core.management.base import CommandError, OutputWrapper

from ..models import User
from .database import require_database

MOST_TRIES = 3


def active_user(username: str) -> User:
    require_database()
    try:
        user = User.objects.get_by_natural_key(username)
    except User.DoesNotExist:
        raise CommandError(f"There is no user {username!r}.") from None
    if not user.is_active:
        raise CommandError(f"{user.username} is not allowed to sign in.")
    return user


def answer_to(question: str, is_secret: bool = False) -> str:
    try:
        return getpass.getpass(question) if is_secret else input(question)
    except (EOFError, KeyboardInterrupt):
        raise CommandError("No answer was given, so nothing was changed.") from None


def password_faults(user: User, password: str) -> str:
    """By the same rules as on the pages. Empty if it meets them."""
    try:
        validate_password(password, user)
    except ValidationError as error:
        return " ".join(error.messages)
    return ""


def ask_for_password(user: User, errors: OutputWrapper) -> str:
    for _try in range(MOST_TRIES):
        password = answer_to("New password: ", is_secret=True)
        if password != answer_to("Confirm password: ", is_secret=True):
            errors.write("The two passwords differ.")
        elif faults := password_faults(user, password):
            errors.write(faults)
        else:
            return password
    raise CommandError("No password was accepted, so nothing was changed.")
