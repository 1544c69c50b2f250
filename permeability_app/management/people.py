"""People named on the command line."""

from django.core.management.base import CommandError
from django.db import DatabaseError

from ..models import User


def active_user(username: str) -> User:
    try:
        user = User.objects.get_by_natural_key(username)
    except User.DoesNotExist:
        raise CommandError(f"There is no user {username!r}.") from None
    except DatabaseError:
        raise CommandError(
            "No laboratory is set up here. Check TARAVA_DATA_DIR, or run `tarava serve` first."
        ) from None
    if not user.is_active:
        raise CommandError(f"{user.username} is not allowed to sign in.")
    return user
