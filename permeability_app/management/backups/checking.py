"""Reading a backup through, and comparing each table with the digest in its manifest."""

import hashlib
import json
import zipfile
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError

from . import tables


def damaged(file: Path) -> CommandError:
    return CommandError(f"{file} is damaged, or is no backup of Tarava. Nothing was restored.")


def checked_manifest(file: Path) -> tables.Manifest:
    if not file.is_file():
        raise CommandError(f"There is no file {file}.")
    try:
        with zipfile.ZipFile(file) as archive:
            manifest = json.loads(archive.read(tables.MANIFEST))
            for name, table in manifest["tables"].items():
                part: Any = archive.open(name)
                with part:  # Windows cannot rename or delete a file that is still open
                    if hashlib.file_digest(part, "sha256").hexdigest() != table["sha256"]:
                        raise ValueError(name)
            return tables.Manifest(
                format=manifest["format"],
                release=manifest["release"],
                made_at=manifest["made_at"],
                secret_key=manifest["secret_key"],
                migrations=manifest["migrations"],
                tables=manifest["tables"],
            )
    except PermissionError:
        raise CommandError(f"You may not read {file}.") from None
    except Exception:  # damage can show in any of the decoders' ways
        raise damaged(file) from None


def is_whole(file: Path) -> bool:
    try:
        checked_manifest(file)
    except CommandError:
        return False
    return True
