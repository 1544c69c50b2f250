"""Trigram indexes that find any part of a text in the two tables that grow with every test.

Like the triggers, they are put in place after `migrate`. A database that cannot have them is
searched without: only more slowly.
"""

from contextlib import suppress
from typing import TypeVar

from django.db import DatabaseError, connection, connections, transaction
from django.db.backends.utils import CursorWrapper
from django.db.models import Model, QuerySet
from django.db.models.expressions import RawSQL

from .reports import Report
from .sites import Sample

INDEXED: dict[type[Model], str] = {Sample: "search_text", Report: "number"}
SHORTEST = 3

Stored = TypeVar("Stored", bound=Model)


def install(using: str = "default", **_signal: object) -> None:
    database = connections[using]
    for model, column in INDEXED.items():
        table = model._meta.db_table
        with suppress(DatabaseError), transaction.atomic(using), database.cursor() as cursor:
            if database.vendor == "postgresql":
                cursor.execute("CREATE EXTENSION IF NOT EXISTS pg_trgm")
                # A database has it once, perhaps in the schema of another installation.
                cursor.execute(
                    "SELECT extnamespace::regnamespace::text FROM pg_extension "
                    "WHERE extname = 'pg_trgm'"
                )
                (schema,) = cursor.fetchone()
                cursor.execute(
                    f"CREATE INDEX IF NOT EXISTS {table}_text "
                    f"ON {table} USING gin ({column} {schema}.gin_trgm_ops)"
                )
            elif not _is_kept_up(cursor, table):
                for statement in _for_sqlite(table, column):
                    cursor.execute(statement)


def _is_kept_up(cursor: CursorWrapper, table: str) -> bool:
    cursor.execute("SELECT 1 FROM sqlite_master WHERE name = %s", [f"{table}_text_insert"])
    return bool(cursor.fetchone())


def _for_sqlite(table: str, column: str) -> list[str]:
    index = f"{table}_text"
    add = f"INSERT INTO {index} (rowid, words) VALUES (NEW.id, NEW.{column});"
    drop = f"DELETE FROM {index} WHERE rowid = OLD.id;"
    return [
        f"DROP TABLE IF EXISTS {index}",
        f"CREATE VIRTUAL TABLE {index} USING fts5(words, tokenize='trigram case_sensitive 1')",
        f"INSERT INTO {index} (rowid, words) SELECT id, {column} FROM {table}",
        f"CREATE TRIGGER {index}_insert AFTER INSERT ON {table} BEGIN {add} END",
        f"CREATE TRIGGER {index}_delete AFTER DELETE ON {table} BEGIN {drop} END",
        f"CREATE TRIGGER {index}_update AFTER UPDATE ON {table} BEGIN {drop} {add} END",
    ]


def holding(model: type[Stored], word: str, most: int) -> QuerySet[Stored]:
    """Return up to `most` of the rows whose text holds this word, in no order."""
    rows, table = model._default_manager.order_by(), model._meta.db_table
    if model in INDEXED and len(word) >= SHORTEST and connection.vendor == "sqlite":
        with connection.cursor() as cursor:
            if _is_kept_up(cursor, table):
                phrase = '"{}"'.format(word.replace('"', '""'))
                query = f"SELECT rowid FROM {table}_text WHERE words MATCH %s LIMIT %s"
                return rows.filter(pk__in=RawSQL(query, [phrase, most]))
    return rows.filter(**{f"{INDEXED.get(model, 'search_text')}__contains": word})[:most]
