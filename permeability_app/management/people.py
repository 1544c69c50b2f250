"""People named on the command line."""

from django.core.management.base import CommandError

from ..models import User
from .database import require_database


def active_user(username: str) -> User:
    require_database()
    try:
        user = User.objects.get_by_natural_key(username)
    except User.DoesNotExist:
        raise CommandError(f"There is no user {username!r}.") from None
    if not user.is_active:
        raise CommandError(f"{user.username} is not allowed to sign in.")
    return user
