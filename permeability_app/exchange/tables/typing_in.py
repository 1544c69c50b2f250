"""A cell as someone would have typed it into its field."""

import re

from django.utils.translation import gettext as _

from ...language.letters import fold
from ...sheets.fields import Bounded, Choice, Date, Field, Flag, Quantity, RecordTime
from ...sheets.typed import Unreadable
from ...sheets.typed.dates import holds_a_date
from ...sheets.typed.numbers import PADDING
from ...sheets.typed.quantities import read_measure
from ...sheets.typed.units import TIME
from . import cells
from .days import read_day
from .headers import key_of, names_of

_YES, _NO = "true|yes|y|x|1|✓|بله|بلی|آری", "false|no|n|0|خیر|نه"
_BARE = re.compile(r"[-+−]?[\d.,٫/ ]*\d(?:[eE][-+]?\d+)?|\d+:\d\d(?:[.,]\d+)?")


def is_yes(cell: str) -> bool:
    return bool(cell) and fold(cell) in _YES.split("|")


def is_bare(cell: str) -> bool:
    """Whether it is a number with no unit."""
    return len(cell) < 200 and bool(_BARE.fullmatch(cell.strip()))


def as_typed(
    declared: Field, cell: str, unit: str = "", mark: str = "", order: str | None = None
) -> str | bool:
    """Return a cell as someone would have typed it into this field."""
    if isinstance(declared, Bounded):
        text = cells.settled(
            cell if type(cell) is not str else cell.strip(PADDING).lstrip("'"), mark
        )
        return (
            _with_unit(declared, str(text), unit) if isinstance(declared, Quantity) else str(text)
        )
    text = cell.strip(PADDING)
    if isinstance(declared, Flag):
        if fold(text) not in f"{_YES}|{_NO}".split("|"):
            raise Unreadable(_("Write yes or no."))
        return is_yes(text)
    if isinstance(declared, Choice):
        options = {
            name: {key_of(name), *names_of(label)} for name, label in declared.options.items()
        }
        for label, name in declared.former_labels.items():
            options[name].add(key_of(label))
        return next((name for name, keys in options.items() if key_of(text) in keys), text)
    if isinstance(declared, Date):
        day = text.partition(" 00:00")[0]
        if not re.search(r"\d{4}", day):
            order = None  # by itself, 03/05/12 could as well be a Jalali date
        return day if re.match(r"\d{4}", day) else read_day(fold(day), order).isoformat()
    return re.sub(r"^'(?=[=+@-])", "", text)  # the guard that keeps Excel from running it


def _with_unit(declared: Quantity, text: str, unit: str) -> str:
    if isinstance(declared, RecordTime) and holds_a_date(text):
        return text
    if unit and is_bare(text):
        return f"{text} {unit}"
    if declared.dimension is TIME and (
        half := re.fullmatch(r"(\d\d?)(:\d\d)(:\d\d)? ?([ap])m", fold(text))
    ):
        return f"{int(half[1]) % 12 + 12 * (half[4] == 'p')}{half[2]}{half[3] or ':00'}"
    try:
        read_measure(text, declared.dimension)
    except Unreadable:
        is_word = not any(each.isdigit() for each in text)
        has_unit = re.search(r"[^\W\d_eEx⁰¹²³⁴⁵⁶⁷⁸⁹]", text)
        return text if is_word or has_unit or not unit else f"{text} {unit}"
    return text
