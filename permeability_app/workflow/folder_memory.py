"""What the data folder remembers outside the database, so that it can tell when that is lost."""

import json
import secrets
from contextlib import suppress
from pathlib import Path

from django.conf import settings
from django.db import transaction

from ..models import Lab
from ..sheets.problems import Json

LAB, BACKUP_FOLDER = "laboratory.json", "backup-folder.json"


def recall(name: str) -> Json | None:
    """None if it was never written, and empty if it cannot be read."""
    try:
        found = json.loads((settings.DATA_DIR / name).read_bytes())
    except (FileNotFoundError, NotADirectoryError):
        return None
    except (OSError, ValueError):
        return {}
    return found if isinstance(found, dict) else {}


def keep(name: str, **facts: object) -> None:
    if recall(name) == facts:
        return
    draft: Path = settings.DATA_DIR / f".{name}-{secrets.token_hex(4)}"
    with suppress(OSError):  # a node on PostgreSQL may have no disk to write to
        try:
            draft.write_text(json.dumps(facts), encoding="ascii")
            draft.replace(settings.DATA_DIR / name)
        finally:
            draft.unlink(missing_ok=True)


def remember(lab: Lab) -> None:
    keep(LAB, has_records=lab.is_set_up and not lab.is_demo, backup_folder=lab.backup_folder)


def lab_saved(instance: Lab, **_signal: object) -> None:
    transaction.on_commit(lambda: remember(instance))
