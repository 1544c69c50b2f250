"""The lab and the people that a command is about."""

from django.core.management.base import CommandError
from django.db import DatabaseError

from ..models import Lab, User


def require_lab() -> Lab:
    advice = "Check TARAVA_DATA_DIR and DATABASE_URL, or run `tarava serve` first."
    try:
        lab = Lab.current()
    except DatabaseError as error:
        raise CommandError(f"No laboratory can be read here ({error}). {advice}") from None
    if not lab.is_set_up:
        raise CommandError(f"No laboratory is set up here. {advice}")
    return lab


def active_user(username: str) -> User:
    require_lab()
    try:
        user = User.objects.get_by_natural_key(username)
    except User.DoesNotExist:
        raise CommandError(f"There is no user {username!r}.") from None
    if not user.is_active:
        raise CommandError(f"{user.username} is not allowed to sign in.")
    return user
