"""What a kind of test prints on its blank paper form."""

from dataclasses import dataclass

from django_stubs_ext import StrOrPromise

from .parts import Derived


@dataclass(frozen=True)
class Grid:
    """A table to write in. `path` names its list, such as "trials" or "series.readings"."""

    path: str
    columns: str  # parted by spaces, as all names here are
    lines: int = 8
    title: StrOrPromise = ""  # if not the list's own
    times: tuple[float, ...] = ()  # printed down its first column
    by_hand: tuple[Derived, ...] = ()  # further columns, for what is worked out on the spot
    # For a list inside another, such as a well's readings:
    above: str = ""  # the outer row's fields, in boxes over the table
    beside: str = ""  # or in columns beside it, which span its lines
    outer_rows: int = 1


@dataclass(frozen=True)
class Paper:
    """The sheet's single values, and then its tables, in rows of those that stand abreast."""

    boxes: str
    shelves: tuple[tuple[Grid, ...], ...]
    note: StrOrPromise = ""  # what the entry page's hints would have said
