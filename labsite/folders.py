"""Where an installation keeps its data, and where it finds its own files."""

import hashlib
import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path

from platformdirs import user_data_path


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


def data_folder() -> Path:
    chosen = os.environ.get("TARAVA_DATA_DIR") or user_data_path("tarava", appauthor=False)
    folder = Path(chosen).expanduser().resolve()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise SystemExit(f"Cannot use {folder} as TARAVA_DATA_DIR: {error.strerror}.") from None
    return folder


def stored_secret_key(folder: Path) -> str:
    file = folder / "secret-key"
    if not file.exists():
        # Written aside and then linked, so two processes starting together agree on one key.
        with tempfile.NamedTemporaryFile("w", dir=folder) as draft:
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            os.fsync(draft.fileno())
            with suppress(FileExistsError):
                os.link(draft.name, file)
    return file.read_text().strip()
