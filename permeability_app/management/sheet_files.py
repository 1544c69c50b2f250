"""Sheets named on the command line."""

import sys
from pathlib import Path
from typing import Any

from ..sheets.documents import MOST_BYTES, load_json
from ..sheets.problems import refusal


def read_sheet_file(name: str) -> Any:
    if name == "-":
        return load_json(sys.stdin.buffer.read(MOST_BYTES + 1))
    try:
        with Path(name).open("rb") as file:
            return load_json(file.read(MOST_BYTES + 1))
    except OSError as error:
        raise refusal("", f"Cannot read {name}: {error.strerror}.") from None
