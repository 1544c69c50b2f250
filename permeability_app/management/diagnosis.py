"""The checks of the installation itself, which `serve` makes at each start and `doctor` on request.

They work whatever state the database is in, and change nothing.
"""

import os
from collections.abc import Iterator
from typing import NamedTuple

from django.conf import settings
from django.core.management.base import CommandError
from django.db import DatabaseError, connection

from ..models import triggers
from .backups.tables import applied_migrations, are_known
from .database import LATER_RELEASE, cannot_open, has_tables, pending_migrations, sqlite_file
from .ownership import may_use_tables, role_fault
from .pango import pango_fault
from .vanishing import vanished_lab


class Fault(NamedTuple):
    subject: str
    message: str
    stops_start: bool = True


def installation_faults(for_demo: bool = False, for_new_lab: bool = False) -> Iterator[Fault]:
    for message in settings.SETTING_FAULTS:
        yield Fault("Settings", message)
    if missing := pango_fault():
        yield Fault("Pango", missing)
    if not settings.CAN_OPEN_DATABASE:
        return
    try:
        yield from _database_faults(for_demo, for_new_lab)
    except CommandError as error:
        yield Fault("Database", str(error))
    except DatabaseError as error:
        yield Fault("Database", cannot_open(error))


def holds_tables() -> bool:
    """Unlike `has_tables`, it allows for a data folder that the first start has yet to make."""
    file = sqlite_file()
    if file and file.parent == settings.DATA_DIR and not os.path.isdir(file.parent):  # noqa: PTH112
        return False
    return has_tables()


def _database_faults(for_demo: bool, for_new_lab: bool) -> Iterator[Fault]:
    file, is_filled = sqlite_file(), holds_tables()
    if file and is_filled and not os.access(file, os.W_OK):
        yield Fault(
            "Database",
            f"The database {file} is read-only. Let the account that runs Tarava write to it.",
        )
    if message := role_fault():
        can_serve = (
            is_filled
            and may_use_tables()
            and not pending_migrations()
            and not triggers.missing(connection)
        )
        yield Fault("Database", message, stops_start=not can_serve)
        if not can_serve:
            return
    if is_filled and not are_known(applied_migrations()):
        yield Fault("Database", LATER_RELEASE)
    elif not for_new_lab and (message := vanished_lab(is_filled, for_demo)):
        yield Fault("Database", message)
