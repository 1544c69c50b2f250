"""From a backup into an empty installation, whole or not at all."""

import json
import zipfile
from pathlib import Path
from typing import IO, Any

from django.core.management import call_command
from django.core.management.base import CommandError
from django.db import DatabaseError, connection, transaction
from django.db.models import Field

from ...models import Lab, Vital
from ...workflow import folder_memory, vitals
from ...workflow.encryption import moved_here
from ...workflow.rechecks import check_queue
from . import tables
from .checking import checked_manifest, damaged

# A first `serve` leaves rows in these before anyone has set anything up.
_NOT_RECORDS = ("accesslink", "audithead", "attempts", "vital")
_ENCRYPTED = {"sealkey": "private_key", "user": "code_secret"}
BATCH_BYTES = 4 << 20


def restore_backup(file: Path) -> tables.Manifest:
    manifest = checked_manifest(file)
    migrations = [(app, name) for app, name in manifest["migrations"]]
    if manifest["format"] > tables.FORMAT or not tables.are_known(migrations):
        raise CommandError(
            f"This backup is of a later release, {manifest['release']}. Upgrade first."
        )
    wanted = tables.tables_after(migrations)
    if set(wanted) != set(manifest["tables"]):
        raise damaged(file)
    _require_empty()
    for app, name in dict(sorted(migrations)).items():
        call_command("migrate", app, name, verbosity=0)
    try:
        with zipfile.ZipFile(file) as archive, transaction.atomic():
            _require_empty()
            for name, table in wanted.items():
                _fill(table, archive.open(name), manifest["tables"][name], manifest["secret_key"])
    except DatabaseError as error:
        raise CommandError(f"Nothing was restored: {error}") from None
    call_command("migrate", verbosity=0)
    Vital.objects.filter(name__in=vitals.OF_ONE_SERVER).delete()
    folder_memory.remember(Lab.current())
    check_queue()
    return manifest


def _require_empty() -> None:
    applied = tables.applied_migrations()
    if not tables.are_known(applied) or any(
        table._base_manager.exists()
        for table in tables.tables_after(applied).values()
        if table._meta.model_name not in _NOT_RECORDS
    ):
        raise CommandError(
            "This database holds records, so nothing was restored. "
            "Point TARAVA_DATA_DIR or DATABASE_URL at an empty one."
        )


def _fill(
    table: tables.Table, lines: IO[bytes], described: tables.TableEntry, secret_key: str
) -> None:
    """Insert a table's rows by plain SQL, so that no model sets a time or a key afresh."""
    fields: list[Any] = [table._meta.get_field(name) for name in described["columns"]]
    name, quoted = connection.ops.quote_name(table._meta.db_table), connection.ops.quote_name
    columns = ", ".join(quoted(field.column) for field in fields)
    places = ", ".join(["%s"] * len(fields))
    encrypted = _ENCRYPTED.get(table._meta.model_name or "")

    def stored(field: Field, value: Any) -> Any:
        if field.name == encrypted:
            value = moved_here(value, secret_key)
        return tables.for_database(field, value)

    with connection.cursor() as cursor, lines:
        if table._meta.model_name in _NOT_RECORDS:
            cursor.execute(f"DELETE FROM {name}")
        while batch := lines.readlines(BATCH_BYTES):
            rows = [list(map(stored, fields, json.loads(line))) for line in batch]
            cursor.executemany(f"INSERT INTO {name} ({columns}) VALUES ({places})", rows)
    tables.set_last_id(table, described["last_id"])
