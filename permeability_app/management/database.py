"""Opening the database that a command is pointed at, and migrating it."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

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

STARTING_LOCK = 188


def has_tables() -> bool:
    try:
        return Lab._meta.db_table in connection.introspection.table_names()
    except DatabaseError as error:
        raise CommandError(f"Cannot open the database: {error}") from None


def require_database() -> None:
    if not has_tables():
        raise CommandError(
            "There is no laboratory here. Check TARAVA_DATA_DIR and DATABASE_URL, "
            "or run `tarava serve` first."
        )


def migrate_if_new() -> None:
    if not has_tables():
        call_command("migrate", interactive=False, verbosity=0)


@contextmanager
def only_one_starting() -> Iterator[None]:
    """Servers that share PostgreSQL may be started together, and must migrate in turn."""
    has_tables()  # for its plain words if the database cannot be opened
    if connection.vendor != "postgresql":
        yield
        return
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [STARTING_LOCK])
    try:
        yield
    finally:
        with suppress(DatabaseError), connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_unlock(%s)", [STARTING_LOCK])


def bring_up_to_date() -> Path | None:
    """Gives the backup that was made first, if SQLite had migrations to run."""
    if not are_known(applied_migrations()):
        raise CommandError(
            "This database is of a later release. Install that, or restore a backup."
        )
    executor, backup = MigrationExecutor(connection), None
    is_behind = executor.migration_plan(executor.loader.graph.leaf_nodes())
    if is_behind and has_tables() and connection.vendor == "sqlite":
        backup = settings.DATA_DIR / f"before-upgrade-{timezone.now():%Y%m%d-%H%M%S}.tarava"
        write_backup(backup)
    call_command("migrate", interactive=False, verbosity=0)
    check_queue()
    return backup
