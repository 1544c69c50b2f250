"""Sharing a process's few connections to PostgreSQL among its many threads."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection


def release_connection() -> None:
    """Call it before waiting for long. The next query takes a connection from the pool again."""
    if connection.vendor == "postgresql" and not connection.in_atomic_block:
        connection.close()


@contextmanager
def borrowed_connection() -> Iterator[None]:
    """For a few queries by a thread that is otherwise idle."""
    was_held = connection.connection is not None
    try:
        yield
    finally:
        if not was_held:
            release_connection()
