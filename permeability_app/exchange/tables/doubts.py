"""Tables that can be read, but probably not as they were meant."""

import re
from collections.abc import Mapping
from contextlib import suppress
from itertools import pairwise

from django.utils.translation import gettext as _

from ...language.letters import fold
from ...sheets.fields import Field, Quantity
from ...sheets.problems import Json
from ...sheets.typed import Unreadable
from ...sheets.typed.numbers import leading_number

_RUNNING = re.compile("cumul|so far|total|elapsed|clock|stamp|date|تجمعی|ساعت(?! *[)\\]])|سپری")
_SUMMARY = re.compile(
    r"(k ?(20)? )?(averages?|avg|ave|mean|median|totals?|sum|min(imum)?|max(imum)?|st(an)?d?"
    r"(ard)?[. ]*dev(iation)?|میانگین|متوسط|میانه|جمع|مجموع|حداقل|حداکثر|کمینه|بیشینه|انحراف معیار)"
    r"( (k ?(20)?|values?|of .*|کل))?"
)
STARTED_IF_ABOVE = 0.02  # of the greatest drawdown; a logger's noise is less


def is_elapsed(field: Field | None) -> bool:
    """A time that counts on from a record's start, and not the length of one trial."""
    return isinstance(field, Quantity) and field.low == 0


def running_total(fields: Mapping[str, Field], name: str, heading: str, cells: list[str]) -> str:
    """Why this column may not be each row's own time or volume, if there is a reason."""
    if name not in ("time", "duration", "volume") or is_elapsed(fields.get("time")):
        return ""
    words = fold(heading)
    is_running = _RUNNING.search(words) and not (name == "time" and "elapsed" in words)
    if is_running or (name == "duration" and re.match("t(ime)?\\b|زمان", words) and _rise(cells)):
        return _(
            "This looks like a running total or a clock, but each row here needs its own amount. "
            "If the column has that, choose its field."
        )
    return ""


def _rise(cells: list[str]) -> bool:
    with suppress(Unreadable):
        numbers = [leading_number(cell.replace(":", "")).value for cell in cells if cell.strip()]
        return len(numbers) > 1 and all(before < after for before, after in pairwise(numbers))
    return False


def is_summary(cell: str) -> bool:
    return len(cell) < 30 and bool(_SUMMARY.fullmatch(fold(cell).strip(":.= ")))


def began_earlier(field: Field, rows: list[Json]) -> bool:
    """Whether the water was drawn down already at the first row."""
    sampled = rows[:: max(1, len(rows) // 200)]
    with suppress(Unreadable):
        sizes = [abs(field.read(row["drawdown"], {})) for row in sampled if "drawdown" in row]
        return bool(sizes) and sizes[0] > STARTED_IF_ABOVE * max(sizes)
    return False
