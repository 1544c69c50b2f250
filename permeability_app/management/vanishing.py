"""Telling a data folder that has lost its database from one that never had one."""

from pathlib import Path

from django.conf import settings
from django.db import connection

from ..models import AuditHead, Lab, Vital
from ..workflow import backup_folder, folder_memory, vitals

# What serving leaves behind, in a folder that has no memory: the first release kept none.
_TRACES = ("worker-heartbeat", "before-upgrade-*.tarava", "backups/*.tarava", "tarava.sqlite3-wal")


def vanished_lab(has_tables: bool, for_demo: bool = False) -> str | None:
    if has_tables and Lab.objects.exists():
        return None
    memory = folder_memory.recall(folder_memory.LAB)
    if memory is not None:
        had_lab = memory.get("has_records", True)
    else:
        had_lab = not for_demo and _was_served_from_another(has_tables)
    if not had_lab:
        return None
    name = connection.settings_dict["NAME"]
    folder = backup_folder.folder_for((memory or {}).get("backup_folder", ""))
    return (
        f"The data folder {settings.DATA_DIR} has served a laboratory, but its database ({name}) "
        "is now missing or empty. If the database is elsewhere, put it back or correct "
        f"DATABASE_URL. Otherwise run `tarava restore FILE`. {_where_backups_are(folder)} "
        "To start a new, empty laboratory on purpose, run `tarava serve --new-lab` once."
    )


def _was_served_from_another(has_tables: bool) -> bool:
    if has_tables and _left_the_traces():
        return False
    folder = settings.DATA_DIR
    traces = _TRACES[:-1] if has_tables or connection.connection else _TRACES  # our own is open
    file = folder / "tarava.sqlite3"
    is_cut_off = file.is_file() and not file.stat().st_size
    return is_cut_off or any(any(folder.glob(pattern)) for pattern in traces)


def _left_the_traces() -> bool:
    """This database has offered a set-up link, or had a worker, and has yet to get its lab."""
    has_vitals = Vital._meta.db_table in connection.introspection.table_names()
    had_worker = has_vitals and Vital.objects.filter(name=vitals.WORKER).exists()
    return had_worker or AuditHead.objects.exists()


def _where_backups_are(folder: Path) -> str:
    try:
        files = [*folder.glob("*.tarava"), *settings.DATA_DIR.glob("*.tarava")]
        return f"The latest backup is {max(files, key=lambda file: file.stat().st_mtime)}."
    except (OSError, ValueError):
        return f"No backup was found in {folder}."
