"""Huey's tables. On SQLite it keeps them in a file of its own."""

from typing import Any

from django.db import migrations
from huey.storage import PostgresStorage


def create(_apps: Any, editor: Any) -> None:
    if editor.connection.vendor == "postgresql":
        for statement in PostgresStorage(create_tables=False).ddl:
            editor.execute(statement)


def drop(_apps: Any, editor: Any) -> None:
    if editor.connection.vendor == "postgresql":
        editor.execute("DROP TABLE IF EXISTS huey_kv, huey_schedule, huey_task, huey_counter")


class Migration(migrations.Migration):
    dependencies = [("permeability_app", "0003_unattended_server")]
    operations = [migrations.RunPython(create, drop)]
