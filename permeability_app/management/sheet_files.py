"""Files named on the command line. "-" is standard input."""

import sys
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError

from ..sheets.documents import MOST_BYTES, load_json
from ..sheets.problems import refusal


def read_file(name: str) -> bytes:
    """One byte past the limit at most: enough for a reader to refuse it."""
    if name == "-":
        return sys.stdin.buffer.read(MOST_BYTES + 1)
    try:
        with Path(name).open("rb") as file:
            return file.read(MOST_BYTES + 1)
    except OSError as error:
        raise refusal("", f"Cannot read {name}: {error.strerror}.") from None


def read_sheet_file(name: str) -> Any:
    return load_json(read_file(name))


def write_file(path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except OSError as error:
        raise CommandError(f"Cannot write {path}: {error.strerror}.") from None
