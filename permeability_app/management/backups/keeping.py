"""The names of a lab's nightly backups, and deleting those that are old.

A name holds the installation's mark, so no other lab's backup, and no copy that someone made or
renamed, is ever taken for one of ours.
"""

import logging
import re
from datetime import datetime, timedelta
from pathlib import Path

from django.utils import timezone

from ...models import Lab
from .checking import is_whole

_STAMP = "%Y-%m-%d-%H%M%S"

logger = logging.getLogger(__name__)


def new_name(lab: Lab) -> str:
    return f"tarava-{timezone.localtime(timezone=lab.zone):{_STAMP}}-{_mark(lab)}.tarava"


def _mark(lab: Lab) -> str:
    return lab.installation.hex[:8]


def _pattern(lab: Lab) -> str:
    return rf"tarava-(\d{{4}}-\d\d-\d\d-\d{{6}})-{_mark(lab)}\.tarava"


def delete_unfinished(folder: Path, lab: Lab) -> None:
    """What a worker left when it was killed. Call it only in your turn."""
    for file in folder.iterdir():
        if re.fullmatch(rf"\.{_pattern(lab)}\.\w+\.partial", file.name):
            _delete(file)


def delete_expired(folder: Path, lab: Lab, good: Path | None = None) -> None:
    """Spares `good`, or else the latest that reads back whole."""
    names = (re.fullmatch(_pattern(lab), file.name) for file in folder.iterdir())
    own = sorted(((name[1], folder / name[0]) for name in names if name), reverse=True)
    good = good or next((file for _stamp, file in own if is_whole(file)), None)
    limit: datetime = timezone.localtime(timezone=lab.zone) - timedelta(days=lab.backup_days)
    for stamp, file in own:
        if good and file != good and stamp < f"{limit:{_STAMP}}":
            _delete(file)


def _delete(file: Path) -> None:
    try:
        file.unlink(missing_ok=True)
    except OSError as error:  # on Windows, someone may be copying it
        logger.warning("Cannot delete the old backup %s: %s", file, error.strerror)
