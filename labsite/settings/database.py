"""How each process connects to its database."""

from pathlib import Path
from typing import Any

import dj_database_url

CONNECTIONS = 6  # the most that one process opens to PostgreSQL


def database_settings(url: str, data_folder: Path) -> dict[str, Any]:
    """SQLite in the data folder, unless the URL names another database."""
    database: dict[str, Any] = (
        dict(dj_database_url.parse(url))
        if url
        else {"ENGINE": "django.db.backends.sqlite3", "NAME": str(data_folder / "tarava.sqlite3")}
    )
    database["CONN_HEALTH_CHECKS"] = True
    if database["ENGINE"].endswith("sqlite3"):
        return database | {"CONN_MAX_AGE": 600, "OPTIONS": _SQLITE}
    options = {"connect_timeout": 5, **database.get("OPTIONS", {}), "pool": dict(_POOL)}
    return database | {"CONN_MAX_AGE": 0, "OPTIONS": options}


_SQLITE = {
    # IMMEDIATE makes a transaction wait for the write lock instead of failing halfway.
    "transaction_mode": "IMMEDIATE",
    "timeout": 30,
    # FULL: a save that was acknowledged survives a power cut. On macOS that takes fullfsync too.
    "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; PRAGMA fullfsync=ON",
}
_POOL = {
    "min_size": 0,
    "max_size": CONNECTIONS,
    "max_idle": 60,
    "timeout": 10,
    # The pool doubles its pause after each failure, so a long outage would be long outlasted.
    "reconnect_timeout": 3,
}
