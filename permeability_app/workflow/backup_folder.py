"""The folder for nightly backups: which it is, and whether it is still the one that was chosen.

An unplugged disk often leaves an empty folder of the same name on the server's own disk. So a
folder gets a tag when it is first used, and is refused if it is later found without one.
"""

import errno
import os
import secrets
from contextlib import suppress
from pathlib import Path

from django.conf import settings
from django.utils.translation import gettext as _

from ..language.script import isolated
from . import folder_memory
from .refusals import Invalid

TAG = ".tarava-backups"
MISSING, UNTAGGED, FULL, UNWRITABLE, FAILED = "missing", "untagged", "full", "unwritable", "failed"


class BackupTrouble(Exception):
    """Kept as a cause and its facts, so that each reader gets it in their own language."""

    def __init__(self, cause: str, folder: Path | str, detail: str = "") -> None:
        self.cause, self.folder, self.detail = cause, str(folder), detail

    @classmethod
    def of(cls, error: OSError, folder: Path) -> "BackupTrouble":
        cause = FULL if error.errno in (errno.ENOSPC, errno.EDQUOT) else UNWRITABLE
        return cls(cause, folder, error.strerror or "")

    def __str__(self) -> str:
        sentences = {
            MISSING: _(
                "The server has no folder %(folder)s. Connect its disk, create the folder, or "
                "choose another."
            ),
            UNTAGGED: _(
                "The folder %(folder)s is not the one that was used before, so its disk may be "
                "unplugged. Connect the disk, or save the backup settings to use the folder as it "
                "is now."
            ),
            FULL: _(
                "The disk of %(folder)s has no room for a backup. Free some space, keep backups "
                "for fewer days, or choose another folder."
            ),
            UNWRITABLE: _(
                "Tarava cannot write to %(folder)s (%(detail)s). Check the disk and the folder's "
                "permissions, or choose another folder."
            ),
            FAILED: _("Something went wrong on the server. Its log has the details."),
        }
        facts = {"folder": isolated(self.folder), "detail": isolated(self.detail)}
        return sentences[self.cause] % facts


def folder_for(chosen: str) -> Path:
    return Path(chosen) if chosen else settings.BACKUP_DIR or _beside_the_data()


def _beside_the_data() -> Path:
    return settings.DATA_DIR / "backups"


def _was_used(folder: Path) -> bool:
    return folder_memory.recall(folder_memory.BACKUP_FOLDER) == {"folder": str(folder)}


def _may_be_made(chosen: str) -> bool:
    folder = folder_for(chosen)
    if folder == _beside_the_data():
        return True
    return not chosen and not _was_used(folder) and folder.parent.is_dir()


def look_at(chosen: str) -> None:
    """Raises BackupTrouble if a backup could not go there. It writes nothing."""
    folder = folder_for(chosen)
    try:
        if not folder.is_dir():
            if folder.exists() or not _may_be_made(chosen):
                raise BackupTrouble(MISSING, folder)
        elif folder != _beside_the_data() and _was_used(folder) and not (folder / TAG).exists():
            raise BackupTrouble(UNTAGGED, folder)
        elif not os.access(folder, os.W_OK | os.X_OK):
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    except OSError as error:
        raise BackupTrouble.of(error, folder) from None


def opened(chosen: str) -> Path:
    look_at(chosen)
    return _adopt(chosen)


def try_out(chosen: str) -> None:
    """For the administrator's choice, which accepts the folder as it is now."""
    folder = folder_for(chosen)
    if not folder.is_absolute():
        message = _("Enter the folder's full path on the server, such as %(example)s.")
        example = "E:\\Backups" if os.name == "nt" else "/mnt/backups"
        raise Invalid(message % {"example": isolated(example)}, "backup_folder")
    if Path(os.path.realpath(folder)).is_relative_to(settings.ASSET_DIR):
        raise Invalid(
            _("Anyone can download what is in this folder. Choose another."), "backup_folder"
        )
    try:
        _adopt(chosen)
    except BackupTrouble as trouble:
        raise Invalid(str(trouble), "backup_folder") from None


def _adopt(chosen: str) -> Path:
    folder = folder_for(chosen)
    trial = folder / f"{TAG}-{secrets.token_hex(4)}"
    try:
        if not folder.exists() and _may_be_made(chosen):
            folder.mkdir(mode=0o700, exist_ok=True)
        if not folder.is_dir():
            raise BackupTrouble(MISSING, folder)
        if folder != _beside_the_data() and not (folder / TAG).exists():
            (folder / TAG).write_bytes(b"Tarava knows its backup folder by this file.\n")
        trial.touch(exist_ok=False)
    except OSError as error:
        raise BackupTrouble.of(error, folder) from None
    with suppress(OSError):
        trial.unlink()
    folder_memory.keep(folder_memory.BACKUP_FOLDER, folder=str(folder))
    return folder
