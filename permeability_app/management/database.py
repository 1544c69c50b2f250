"""Opening the database that a command is pointed at, and migrating it."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import psycopg
from django.conf import settings
from django.core.management import call_command
from django.core.management.base import CommandError
from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor
from django.utils import timezone

from ..models import Lab
from ..workflow.rechecks import check_queue
from .backups.tables import applied_migrations, are_known
from .backups.writing import write_backup
from .vanishing import vanished_lab

STARTING_LOCK = 188
# A lock belongs to the whole database, where another schema may hold another installation.
_LOCK_KEY = f"{STARTING_LOCK}, hashtext(current_schema())"
LATER_RELEASE = "This database is of a later release. Install that, or restore a backup."


def sqlite_file() -> Path | None:
    return Path(connection.settings_dict["NAME"]) if connection.vendor == "sqlite" else None


def has_tables() -> bool:
    """Leaves a missing SQLite file missing: opening it would make one, and discard its log."""
    file = sqlite_file()
    try:
        if file and file.parent.is_dir() and not (file.exists() and file.stat().st_size):
            return False
        if not file and connection.connection is None:
            # Past the pool, which would try for a while and then not say why it failed.
            psycopg.connect(**connection.get_connection_params()).close()
        return Lab._meta.db_table in connection.introspection.table_names()
    except (DatabaseError, psycopg.Error, OSError, UnicodeError) as error:
        raise CommandError(cannot_open(error)) from None


def cannot_open(error: Exception) -> str:
    reason = str(error).strip().partition("\n")[0].rstrip(".")
    if file := sqlite_file():
        return (
            f"Cannot open the database {file}: {reason}. Check that this account may write to it "
            "and that its disk has room. If it is damaged, move it aside with its -wal and -shm "
            "files, and run `tarava restore FILE` with the latest backup."
        )
    return (
        f"Cannot open the database: {reason}. Check DATABASE_URL, and that PostgreSQL is running."
    )


def pending_migrations() -> bool:
    executor = MigrationExecutor(connection)
    return bool(executor.migration_plan(executor.loader.graph.leaf_nodes()))


def require_database() -> None:
    if not has_tables():
        raise CommandError(
            vanished_lab(has_tables=False)
            or "There is no laboratory here. Check TARAVA_DATA_DIR and DATABASE_URL, "
            "or run `tarava serve` first."
        )


def migrate_if_new() -> None:
    if not has_tables():
        if fault := vanished_lab(has_tables=False):
            raise CommandError(fault)
        call_command("migrate", interactive=False, verbosity=0)


@contextmanager
def only_one_starting() -> Iterator[None]:
    """Servers that share PostgreSQL may be started together, and must migrate in turn."""
    has_tables()  # for its plain words if the database cannot be opened
    if connection.vendor != "postgresql":
        yield
        return
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT pg_advisory_lock({_LOCK_KEY})")
    try:
        yield
    finally:
        with suppress(DatabaseError), connection.cursor() as cursor:
            cursor.execute(f"SELECT pg_advisory_unlock({_LOCK_KEY})")


def bring_up_to_date() -> Path | None:
    """Gives the backup that was made first, if SQLite had migrations to run."""
    if not are_known(applied_migrations()):
        raise CommandError(LATER_RELEASE)
    backup = None
    if connection.vendor == "sqlite" and has_tables() and pending_migrations():
        backup = settings.DATA_DIR / f"before-upgrade-{timezone.now():%Y%m%d-%H%M%S}.tarava"
        write_backup(backup)
    call_command("migrate", interactive=False, verbosity=0)
    check_queue()
    return backup
