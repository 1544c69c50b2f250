"""One consistent file, written while others go on working."""

import errno
import hashlib
import json
import os
import secrets
import sys
import zipfile
from contextlib import suppress
from pathlib import Path

from django.conf import settings
from django.core.management.base import CommandError
from django.db import models
from django.utils import timezone

from ... import __version__
from ...workflow.snapshots import snapshot
from . import tables
from .checking import is_whole


def write_backup(file: Path) -> tables.Manifest:
    """Write a backup, which gets its name only once it is on the disk and reads back whole."""
    try:
        return write_checked(file)
    except OSError as error:
        raise CommandError(f"Cannot write {file}: {error.strerror}.") from None


def write_checked(file: Path) -> tables.Manifest:
    """Write a backup as `write_backup` does, but leave an OSError for the caller to word."""
    if file.exists() and not (
        file.is_file() and (zipfile.is_zipfile(file) or not file.stat().st_size)
    ):
        raise CommandError(f"{file} exists and is no backup, so it was left alone.")
    draft = file.with_name(f".{file.name[:60]}.{secrets.token_hex(4)}.partial")
    draft.touch(mode=0o600, exist_ok=False)  # on Windows it takes the folder's permissions
    try:
        with draft.open("wb") as output:
            with (
                zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
                snapshot(),
            ):
                manifest = _write_tables(archive)
                archive.writestr(tables.MANIFEST, json.dumps(manifest, indent=1))
            output.flush()
            os.fsync(output.fileno())
            _forget_cached(output.fileno())
        if not is_whole(draft):
            raise OSError(errno.EIO, "what was written does not read back whole")
        draft.replace(file)
    finally:
        with suppress(OSError):
            draft.unlink()
    _sync_folder(file.parent)
    return manifest


def _forget_cached(descriptor: int) -> None:
    """Drop the file from the system's cache, so that the check reads the disk itself."""
    if sys.platform == "linux":
        with suppress(OSError):
            os.posix_fadvise(descriptor, 0, 0, os.POSIX_FADV_DONTNEED)


def _sync_folder(folder: Path) -> None:
    """The new name must outlast a power cut too. Windows and some shares cannot be asked."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def _write_tables(archive: zipfile.ZipFile) -> tables.Manifest:
    migrations = tables.applied_migrations()
    if not tables.are_known(migrations):
        raise CommandError("This database is of a later release. Back it up with that release.")
    return {
        "format": tables.FORMAT,
        "release": __version__,
        "made_at": timezone.now().isoformat(),
        "secret_key": settings.SECRET_KEY,  # the seal's key and sign-in codes are stored under it
        "migrations": migrations,
        "tables": {
            name: _write_table(archive, name, table)
            for name, table in tables.tables_after(migrations).items()
        },
    }


def _write_table(archive: zipfile.ZipFile, name: str, table: tables.Table) -> tables.TableEntry:
    fields = table._meta.concrete_fields
    columns, digest, count = [field.attname for field in fields], hashlib.sha256(), 0
    holds_files = any(isinstance(field, models.BinaryField) for field in fields)
    rows = table._base_manager.order_by("pk").values_list(*columns)
    with archive.open(name, "w", force_zip64=True) as part:
        for row in rows.iterator(5 if holds_files else 200):
            line = json.dumps(row, default=tables.as_json).encode() + b"\n"
            part.write(line)
            digest.update(line)
            count += 1
    return {
        "columns": columns,
        "rows": count,
        "sha256": digest.hexdigest(),
        "last_id": tables.last_id(table),
    }
