"""What a record's preview shows: its line, the part that is taken, and what is still to be said."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ....language.script import figure
from ....sheets.typed.quantities import Moment
from ..times import iso
from .headings import DISPLACEMENT


class OtherFile(NamedTuple):
    """How a barometer's record or a table of tape readings was understood."""

    columns: dict[str, str]  # the headings of those that could be its values, by letter
    column: str
    unit: str


@dataclass
class Outline:
    times: np.ndarray = field(default_factory=lambda: np.zeros(0))  # s, on the record's own clock
    values: np.ndarray = field(default_factory=lambda: np.zeros(0))  # in SI
    name: str = ""  # of the field whose values these are
    is_converted: bool = True  # otherwise they are as the logger wrote them
    is_displacement: bool = False  # they are from the level at rest, and fill that field instead
    is_dated: bool = False
    is_time_of_day: bool = False
    date_order: str = ""  # as it was taken, if another would suit the dates as well
    first: float | None = None  # the start and the end, if they were chosen
    last: float | None = None
    likely_start: float | None = None
    choices: tuple[str, ...] = ()  # what its levels could be
    level_is: str = ""
    asked: set[str] = field(default_factory=set)  # the answers that bear on it
    other_files: dict[str, OtherFile] = field(default_factory=dict)
    dips: list[tuple[float, float]] = field(default_factory=list)  # each one's time and depth

    @property
    def fills(self) -> str:
        """The field that the converted values go into."""
        return DISPLACEMENT if self.is_displacement else self.name

    @property
    def is_depth(self) -> bool:
        return self.is_converted and self.fills == "level"

    @property
    def boxes(self) -> set[str]:
        """The answers that a page offers for it."""
        return {"start", "end", *self.asked}

    def text_of(self, seconds: float) -> str:
        """A time on its clock, as the start or the end would be typed."""
        seconds = round(float(seconds), 3)
        if self.is_dated:
            return iso(Moment(seconds).when)
        if self.is_time_of_day:
            clock = Moment(seconds % 86400).when.time().isoformat()
            return clock.rstrip("0") if "." in clock else clock
        return seconds_text(seconds)

    def span_of(self, times: np.ndarray) -> dict[str, str]:
        """For a sentence that says when a record runs."""
        ends = {"first": np.nanmin(times), "last": np.nanmax(times)}
        return {name: figure(self.text_of(time)) for name, time in ends.items()}


def seconds_text(seconds: float) -> str:
    return f"{seconds + 0:.3f}".rstrip("0").rstrip(".") + " s"
