"""Word that the site is being served, and where, for the status page and `tarava doctor`."""

from contextlib import suppress

from django.db import DatabaseError

from ..models import Vital
from ..workflow import folder_memory
from ..workflow.vitals import STARTED
from .processes import Address

ADDRESS = "address.json"


def note_start(address: Address) -> None:
    folder_memory.keep(ADDRESS, host=address.host, port=address.port)
    with suppress(DatabaseError):  # on a full disk, the site can still be read
        Vital.note(STARTED)


def note_stop(address: Address) -> None:
    if folder_memory.recall(ADDRESS) == address._asdict():
        folder_memory.keep(ADDRESS)


def is_served() -> bool:
    """A server that was killed leaves its address behind, so the address is asked."""
    address = folder_memory.recall(ADDRESS)
    return bool(address and Address(address["host"], address["port"]).is_healthy(patience=5))
