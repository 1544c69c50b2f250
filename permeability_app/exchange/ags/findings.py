"""A result as a file gives it, before it is compared with what is stored."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from django.utils.translation import gettext as _

from ...language.script import figure
from ...models import Borehole, Sample
from ...sheets.fields import Quantity
from ...sheets.problems import Json
from ...sheets.typed.units import PRESSURE, TEMPERATURE
from .dictionary import BY_OTHERS
from .parsing import Row
from .sites_in import Sites
from .speeds import Speed

_TEMPERATURE = Quantity("", TEMPERATURE, "degC", low=-50, high=150)
_STRESS = Quantity("", PRESSURE, "kPa", high=1e9)
# Headings that end so have a field of their own, and are left out of a result's details.
_IN_COLUMNS = (
    *("_ID", "_TOP", "_BASE", "_TESN", "_TEST", "_K", "_IPRM", "_SI", "_TYPE"),
    *("_LAB", "_CONT", "_DATE", "_STG", "_FROM", "_KMED"),
)
_VALUES = ("_K", "_IPRM", "_SI")

Key = TypeVar("Key")
ChildRow = dict[str, str | float | None]  # a stage or a reading, in SI units


class Identity(NamedTuple):
    """The values that tell apart the results of one borehole or sample."""

    family: str
    reference: str
    top: float | None = None
    bottom: float | None = None
    specimen: str = ""


@dataclass
class Finding:
    row: Row
    hole: Borehole
    sample: Sample | None
    identity: Identity
    values: Json  # by the fields of ReportedResult


def is_given(value: object) -> bool:
    return value not in (None, "", [], {})


def permeability(speed: Speed | None) -> Json:
    if speed and speed.bound:
        return {"k_limit": speed.value, "k_bound": speed.bound}
    return {"k": speed and speed.value}


def described(sites: Sites, rows: Sequence[Row], method: str) -> Json:
    """Return what the laboratory says of a test. A packer test has a row for each stage."""
    first, read, prefix = rows[0], sites.values, rows[0].group.name

    def said(*headings: str) -> str:
        texts = (row[heading].strip() for row in rows for heading in headings)
        return "; ".join(dict.fromkeys(filter(None, texts)))

    is_passed_on = BY_OTHERS in (said("TEST_STAT"), said(f"{prefix}_FROM"))
    producer = "" if is_passed_on else next((row["TRAN_PROD"] for row in sites.rows("TRAN")), "")
    return {
        "method": said(method),
        "laboratory": said(f"{prefix}_LAB") or said(f"{prefix}_CONT") or producer.strip(),
        "tested_on": read.day(first, f"{prefix}_DATE"),
        "status": said("TEST_STAT").removeprefix(BY_OTHERS) if is_passed_on else said("TEST_STAT"),
        "remarks": said(f"{prefix}_REM"),
        "deviations": said(f"{prefix}_DEV"),
        "temperature": read.measure(first, f"{prefix}_TEMP", _TEMPERATURE),
        "cell": said("PTST_CELL"),
        "stress": read.measure(first, "PTST_TSTR", _STRESS),
        "ags_meanings": sites.meanings(first, method, "PTST_CELL"),
        "details": _details(sites, rows),
    }


def _details(sites: Sites, rows: Sequence[Row]) -> dict[str, str]:
    """Return the group's other values as text. A k that cannot be read is kept here as written."""
    texts: dict[str, list[str]] = defaultdict(list)
    for row in rows:
        for name, text in row.values.items():
            if not text.strip() or not name.startswith(row.group.name):
                continue
            is_unread = name.endswith(_VALUES) and not sites.values.speed(row, name)
            if is_unread or not name.endswith(_IN_COLUMNS):
                texts[name].append(f"{text} {row.group.units.get(name, '')}".strip())
    return {name: "; ".join(dict.fromkeys(found)) for name, found in texts.items()}


def given_only(values: ChildRow) -> ChildRow:
    return {name: value for name, value in values.items() if is_given(value)}


def children(
    rows: list[Row], key: Callable[[Row], Key], read: Callable[[Row], ChildRow]
) -> dict[Key, list[ChildRow]]:
    """Return stages or readings by their test. One that a later block repeats is taken once."""
    found: dict[Key, list[ChildRow]] = defaultdict(list)
    first_blocks: dict[tuple[object, ...], object] = {}
    for row in rows:
        test, values = key(row), given_only(read(row))
        if first_blocks.setdefault((test, *values.items()), row.group) is row.group:
            found[test].append(values)
    return found


def skip_orphans(sites: Sites, group: str, left: Mapping[Key, list[ChildRow]]) -> None:
    if count := sum(map(len, left.values())):
        message = _("%(group)s: rows that belong to no test in the file: %(count)s.")
        sites.plan.skipped.append(message % {"group": group, "count": figure(count)})
