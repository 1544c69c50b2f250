"""Where an installation keeps its data, and where it finds its own files."""

import hashlib
import os
import secrets
from contextlib import suppress
from pathlib import Path

from platformdirs import user_data_path

KEY_FILE = "secret-key"


def asset_folder(name: str) -> Path:
    """Templates and static files stand at the top of a checkout, but inside a wheel's package."""
    package = Path(__file__).resolve().parent
    return package / name if (package / name).is_dir() else package.parent / name


def fingerprint(folder: Path) -> str:
    digest = hashlib.sha256()
    for file in sorted(folder.rglob("*.*")):
        digest.update(file.read_bytes())
    return digest.hexdigest()[:8]


def use_demo_folder() -> None:
    if not os.environ.get("TARAVA_DATA_DIR"):
        os.environ["TARAVA_DATA_DIR"] = str(user_data_path("tarava-demo", appauthor=False))


def chosen_data_folder() -> Path:
    chosen = os.environ.get("TARAVA_DATA_DIR") or user_data_path("tarava", appauthor=False)
    return Path(os.path.realpath(os.path.expanduser(chosen)))  # noqa: PTH111 (Path's can raise)


def data_folder() -> Path:
    folder = chosen_data_folder()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise SystemExit(f"Cannot use {folder} as TARAVA_DATA_DIR: {error.strerror}.") from None
    return folder


def stored_secret_key(folder: Path) -> str:
    file = folder / KEY_FILE
    if not file.exists():
        # Written aside and then named, so two processes starting together agree on one key.
        draft = folder / f".{KEY_FILE}-{secrets.token_hex(8)}"
        try:
            draft.touch(mode=0o600, exist_ok=False)
            with draft.open("w", encoding="ascii") as output:
                output.write(secrets.token_urlsafe(50))
                output.flush()
                os.fsync(output.fileno())
            with suppress(FileExistsError):
                _name_unless_taken(draft, file)
        finally:
            draft.unlink(missing_ok=True)
    return file.read_text(encoding="utf-8-sig").strip()  # Notepad may have added its mark


def _name_unless_taken(draft: Path, file: Path) -> None:
    try:
        os.link(draft, file)
    except OSError:
        # FAT and some shares have no links. On Windows, renaming never replaces a file either.
        if not file.exists():
            draft.rename(file)
