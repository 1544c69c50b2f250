"""Triggers with which the database itself refuses to change the log or an issued report.

They are put in place after every `migrate`, because SQLite drops a table's triggers whenever a
migration rebuilds it.
"""

from collections.abc import Iterator

from django.db import connections
from django.db.backends.base.base import BaseDatabaseWrapper

from .attachments import AttachmentFile
from .audit import AuditEntry
from .reports import Report, ReportFile, Withdrawal

PERMANENT = (AuditEntry, Report, ReportFile, Withdrawal, AttachmentFile)
REFUSAL = "This row is permanent: it cannot be changed or deleted."


def _triggers(vendor: str) -> Iterator[tuple[str, str, str]]:
    """Each trigger's name, its table and the rest of its definition."""
    for model in PERMANENT:
        table, key = model._meta.db_table, model._meta.pk.column
        if vendor == "postgresql":
            events = f"BEFORE UPDATE OR DELETE OR TRUNCATE ON {table}"
            yield f"{table}_permanent", table, f"{events} EXECUTE FUNCTION tarava_refuse()"
            continue
        refuse = f"BEGIN SELECT RAISE(ABORT, '{REFUSAL}'); END"
        for event in ("update", "delete"):
            yield f"{table}_no_{event}", table, f"BEFORE {event} ON {table} {refuse}"
        # INSERT OR REPLACE deletes a row without firing the trigger for DELETE.
        exists = f"WHEN EXISTS (SELECT 1 FROM {table} WHERE {key} = NEW.{key})"
        yield f"{table}_no_replace", table, f"BEFORE INSERT ON {table} {exists} {refuse}"


def missing(connection: BaseDatabaseWrapper) -> list[tuple[str, str, str]]:
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            # Another installation in the same database has the same names, in its own schema.
            cursor.execute(
                "SELECT tgname, relname FROM pg_trigger JOIN pg_class ON pg_class.oid = tgrelid "
                "WHERE tgenabled IN ('O', 'A') AND pg_table_is_visible(tgrelid)"
            )
        else:
            cursor.execute("SELECT name, tbl_name FROM sqlite_master WHERE type = 'trigger'")
        present = set(cursor.fetchall())
    return [each for each in _triggers(connection.vendor) if each[:2] not in present]


def install(using: str = "default", **_signal: object) -> None:
    connection = connections[using]
    tables = connection.introspection.table_names()
    wanted = [each for each in missing(connection) if each[1] in tables]
    is_postgresql = connection.vendor == "postgresql"
    with connection.cursor() as cursor:
        if wanted and is_postgresql:
            cursor.execute(
                "CREATE OR REPLACE FUNCTION tarava_refuse() RETURNS trigger LANGUAGE plpgsql AS "
                f"$$ BEGIN RAISE integrity_constraint_violation USING MESSAGE = '{REFUSAL}'; END $$"
            )
        for name, _table, definition in wanted:
            cursor.execute(f"CREATE {'OR REPLACE ' * is_postgresql}TRIGGER {name} {definition}")


def remove(using: str = "default") -> None:
    """For a data migration that must rewrite such rows, and for tests."""
    connection = connections[using]
    with connection.cursor() as cursor:
        for name, table, _definition in _triggers(connection.vendor):
            on_table = f" ON {table}" if connection.vendor == "postgresql" else ""
            cursor.execute(f"DROP TRIGGER IF EXISTS {name}{on_table}")
