"""Where a soakaway test departs from BRE Digest 365."""

from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from ....language.numbers import fixed, trimmed
from ...cautions import Caution
from ...doubts.cells import duration_text
from ...parts import counted
from ...results import ResultWarning
from ...timeline import CROSSES_MIDNIGHT
from .result import FillResult
from .sheet import FILL, SoakawaySheet

FILLS_WANTED = 3
FILL_NOUN = {"fills": FILL}

# Notes, not doubts: slow ground is a finding, and an indicative rate is marked wherever it goes.
DID_NOT_DRAIN = Caution(
    "did_not_drain",
    _(
        "After %(time)s, %(percent)s percent of the water's depth was left. BRE 365 needs it to "
        "fall to 25 percent."
    ),
    terms=FILL_NOUN,
    advice=_("If you can, go on reading until it does."),
    is_deviation=True,
)
STOOD_STILL = Caution(
    "did_not_drain",
    _(
        "After %(time)s, %(percent)s percent of the water's depth was left, and the level had "
        "stopped falling."
    ),
    "still",
    terms=FILL_NOUN,
    causes=_("The ground may be nearly impermeable, or the pit may reach groundwater."),
    is_deviation=True,
)
FEWER_THAN_THREE = Caution(
    "fewer_than_three_fills",
    _("The result rests on fewer than the three fills that BRE 365 asks for."),
    causes=_("Later fills usually drain more slowly."),
    is_deviation=True,
)


def departures(sheet: SoakawaySheet, fills: list[FillResult]) -> Iterator[ResultWarning]:
    for fill in fills:
        if fill["t25"] is None:
            caution = DID_NOT_DRAIN if fill["indicative_rate"] else STOOD_STILL
            time, percent = duration_text(fill["duration"]), fixed(fill["share_left"] * 100, 0)
            yield caution(where=fill["source"], time=time, percent=percent)
    if len(fills) < FILLS_WANTED:
        yield FEWER_THAN_THREE()
    if any(fill.timeline.crosses_midnight for _index, fill in counted(sheet.fills)):
        yield CROSSES_MIDNIGHT()


def in_metres(length: float) -> str:
    return f"{trimmed(length, 4)} m"
