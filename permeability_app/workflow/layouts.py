"""Keeping a laboratory's corrections of a table's layout."""

from ..models import KnownLayout, User
from ..sheets.problems import Json
from . import guards
from .audit import changing


@changing()
def remember_layout(actor: User, key: str, corrections: Json) -> None:
    """With no corrections, it is forgotten."""
    guards.enforce(guards.against_entering(actor))
    if corrections:
        KnownLayout.objects.update_or_create(key=key, defaults={"corrections": corrections})
    else:
        KnownLayout.objects.filter(key=key).delete()
