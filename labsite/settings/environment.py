"""What the environment and the data folder say, with every fault in them as one plain sentence."""

import os
import secrets
from collections.abc import Callable
from enum import Enum
from pathlib import Path
from typing import Any, TypeVar

from ..folders import KEY_FILE, chosen_data_folder, stored_secret_key
from . import addresses
from .addresses import BadSetting

Value = TypeVar("Value")


class Purpose(Enum):
    SERVING = "Any fault stops the process."
    RESCUING = "Only the database and the key matter: a slip in a mail address stops no backup."
    LOOKING = "Nothing stops the process, and nothing is written."


purpose = Purpose.SERVING  # the command line changes it before the settings are loaded


class Environment:
    def __init__(self) -> None:
        self.faults: list[str] = []
        self.data_folder = chosen_data_folder()
        self.database = self._read("DATABASE_URL", self._database)
        self.can_open_database = not self.faults
        self.secret_key = os.environ.get("TARAVA_SECRET_KEY", "")
        try:
            self._open_data_folder()
            self.secret_key = self.secret_key or self._stored_key()
        except BadSetting as fault:
            self.faults.append(str(fault))
        self.is_usable = not self.faults
        self.secret_key = self.secret_key or secrets.token_urlsafe(50)  # only to look with
        self.public_url = self._read("TARAVA_URL", addresses.public_url)
        self.hsts = self._read("TARAVA_HSTS", addresses.hsts_claims)
        self.mail = self._read("TARAVA_SMTP_URL", addresses.mail_server)
        self.mail_from = self._read("TARAVA_MAIL_FROM", addresses.mail_sender)
        self.backup_folder = self._read("TARAVA_BACKUP_DIR", _backup_folder)

    def stop_if_faulty(self) -> None:
        is_excused = purpose is Purpose.LOOKING or (purpose is Purpose.RESCUING and self.is_usable)
        if self.faults and not is_excused:
            raise SystemExit("\n".join(self.faults))

    def _read(self, name: str, reader: Callable[[str], Value]) -> Value:
        try:
            return reader(os.environ.get(name, "").strip())
        except BadSetting as fault:
            self.faults.append(str(fault))
            return reader("")

    def _database(self, url: str) -> dict[str, Any]:
        found = addresses.database(url, self.data_folder)
        if purpose is Purpose.LOOKING and found["ENGINE"].endswith("sqlite3"):
            found["OPTIONS"] = {"init_command": "PRAGMA query_only=ON"}
        return found

    def _open_data_folder(self) -> None:
        folder = self.data_folder
        try:
            if purpose is not Purpose.LOOKING:
                folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            nearest = next(each for each in (folder, *folder.parents) if each.exists())
            holds_database = Path(self.database["NAME"]).parent == folder
            if not nearest.is_dir():
                raise _unusable(folder, f"{nearest} is not a folder")
            if (holds_database or nearest != folder) and not os.access(nearest, os.W_OK | os.X_OK):
                raise _unusable(folder, "this account may not write there")
        except OSError as error:
            raise _unusable(folder, error.strerror) from None
        except StopIteration:
            raise _unusable(folder, "there is no such drive") from None

    def _stored_key(self) -> str:
        file = self.data_folder / KEY_FILE
        try:
            if purpose is Purpose.LOOKING and not file.exists():
                return ""
            key = stored_secret_key(self.data_folder)
        except OSError as error:
            raise _unusable(self.data_folder, f"{KEY_FILE}: {error.strerror}") from None
        except UnicodeDecodeError:
            key = ""
        if not key.strip("\0"):  # a power cut can leave a file full of zeros
            raise BadSetting(
                f"The key file {file} is empty or damaged. Put back a copy of it, or restore a "
                "backup into a new data folder. Failing both, delete the file: the records are "
                "kept, but the seal and sign-in codes must be set up again."
            )
        return key


def _unusable(folder: Path, reason: str | None) -> BadSetting:
    return BadSetting(
        f"Cannot use {folder} as the data folder: {reason}. "
        "Let the account that runs Tarava write to it, or set TARAVA_DATA_DIR to another folder."
    )


def _backup_folder(text: str) -> Path | None:
    return Path(os.path.expanduser(text)).absolute() if text else None  # noqa: PTH111
