"""Whether the database that a command is pointed at is there."""

from django.core.management import call_command
from django.core.management.base import CommandError
from django.db import DatabaseError, connection

from ..models import Lab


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
