"""The tables that a backup holds, and their values as JSON."""

import base64
from collections.abc import Sequence
from datetime import date
from typing import TypedDict
from uuid import UUID

from django.db import connection, models
from django.db.migrations.loader import MigrationLoader

FORMAT = 1
MANIFEST = "manifest.json"
APPS = ("permeability_app", "knox")
_PASSING = ("job", "jobchunk")  # like sessions, they are of no use afterwards

Table = type[models.Model]


class TableEntry(TypedDict):
    """What the manifest says about one table's file."""

    columns: list[str]
    rows: int
    sha256: str
    last_id: int | None


class Manifest(TypedDict):
    """The contents of a backup's manifest.json."""

    format: int
    release: str
    made_at: str
    secret_key: str
    migrations: Sequence[Sequence[str]]  # each is an app and a migration's name
    tables: dict[str, TableEntry]  # by the name of each one's file


def applied_migrations() -> list[tuple[str, str]]:
    applied = MigrationLoader(connection).applied_migrations
    return sorted((app, name) for app, name in applied if app in APPS)


def are_known(migrations: list[tuple[str, str]]) -> bool:
    return set(migrations) <= set(MigrationLoader(None).graph.nodes)


def tables_after(migrations: list[tuple[str, str]]) -> dict[str, Table]:
    """Return the tables that these migrations leave, by the name of each one's file."""
    state = MigrationLoader(None).project_state(migrations)
    return {
        f"{table._meta.label_lower}.jsonl": table
        for table in state.apps.get_models(include_auto_created=True)
        if table._meta.app_label in APPS and table._meta.model_name not in _PASSING
    }


def as_json(value: object) -> str:
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    if isinstance(value, date | UUID):
        return str(value)
    raise TypeError(f"A backup cannot hold a {type(value).__name__}.")


def for_database(field: models.Field, value: object) -> object:
    if value is not None and isinstance(
        field, models.BinaryField | models.DateField | models.UUIDField
    ):
        value = field.to_python(value)
    return field.get_db_prep_save(value, connection)


def _sequence(table: Table) -> list[str] | None:
    key = table._meta.pk
    return [table._meta.db_table, str(key.column)] if isinstance(key, models.AutoField) else None


def last_id(table: Table) -> int | None:
    """The log names deleted records by id, so those ids must never be given out again."""
    if not (names := _sequence(table)):
        return None
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s))", names)
        else:
            cursor.execute("SELECT max(seq) FROM sqlite_sequence WHERE name = %s", names[:1])
        return cursor.fetchone()[0]


def set_last_id(table: Table, value: int | None) -> None:
    names = _sequence(table)
    if not names or not (
        value := max(value or 0, table._base_manager.aggregate(last=models.Max("pk"))["last"] or 0)
    ):
        return
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SELECT setval(pg_get_serial_sequence(%s, %s), %s)", [*names, value])
        else:
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", names[:1])
            cursor.execute("INSERT INTO sqlite_sequence VALUES (%s, %s)", [names[0], value])
