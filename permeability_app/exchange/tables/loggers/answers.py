"""What a logger's file cannot say, and a person must."""

from dataclasses import dataclass
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from ....sheets.problems import refusal
from .headings import ABSOLUTE, DEPTH, DRAWDOWN, GROUND, HEIGHT, NEGATIVE

LEVELS = {
    DRAWDOWN: gettext_lazy("Drawdown"),
    NEGATIVE: gettext_lazy("Drawdown, written as a negative number"),
    DEPTH: gettext_lazy("Depth to water, below the top of the casing"),
    GROUND: gettext_lazy("Depth to water, below the ground"),
    HEIGHT: gettext_lazy("Height of water above the sensor, or a vented pressure"),
    ABSOLUTE: gettext_lazy("Absolute pressure, which includes the air's"),
}
AT_THE_START = "start"  # as a static level: the level at time zero
BEFORE_THE_SLUG, AT_THE_END = "before", "end"
RESTS = {  # the static levels from which a slug's displacement can be measured
    BEFORE_THE_SLUG: gettext_lazy("The level just before the slug"),
    AT_THE_END: gettext_lazy("The level at the end of the test"),
}
MOST_DIPS = 200


class Dip(NamedTuple):
    """A depth to water, read with a tape. With no time, it is at the first row."""

    time: str
    level: str


class Companion(NamedTuple):
    """A second file: a barometer's record, or a table of tape readings."""

    name: str
    data: bytes
    column: str = ""  # its letter or its heading
    unit: str = ""

    @classmethod
    def said(cls, name: str, data: bytes, words: str) -> "Companion":
        """`words` are like `B`, `pw03:ft` or `:ft`."""
        column, colon, unit = words.rpartition(":")
        return cls(name, data, *((column, unit) if colon else (words, "")))


@dataclass(frozen=True)
class Answers:
    file_name: str = ""
    level_is: str = ""  # a key of LEVELS
    sensor_depth: str = ""
    dips: tuple[Dip, ...] = ()
    dips_file: Companion | None = None
    barometer: Companion | None = None
    static_level: str = ""  # a depth, AT_THE_START, or a key of RESTS
    end: str = ""
    clock_changed: str = ""  # "yes" or "no", about a night on which the record jumps an hour
    start_on_sheet: str = ""  # time zero of a record with dates, unless another is given
    casing_height: str = ""  # above the ground, for depths that were measured from the ground
    is_interview: bool = False  # on a page, which asks where a command would assume


def read_said_dips(said: list[str]) -> tuple[Dip, ...]:
    """From words like `10:06=4.20 m`."""
    if len(said) > MOST_DIPS or not all("=" in words for words in said):
        raise refusal("dips", _("Write each tape reading like 10:06=4.20 m."))
    return tuple(Dip(*(part.strip() for part in words.split("=", 1))) for words in said)
