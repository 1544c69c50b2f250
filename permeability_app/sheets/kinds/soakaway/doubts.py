"""What can go wrong with a soakaway's pit, and between its fills."""

from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from ....language.numbers import fixed, significant
from ...cautions import Caution, Doubt
from ...doubts.sizes import Usual
from ...parts import counted
from ...results import ResultWarning, any_rate, place_of
from .record_doubts import record_doubts
from .result import FillResult, SoakawayResult
from .sheet import SoakawaySheet
from .warnings import FILL_NOUN, in_metres

SIZES = (
    Usual(SoakawaySheet, "length", 0.2, 6),
    Usual(SoakawaySheet, "width", 0.2, 2.9),
    Usual(SoakawaySheet, "diameter", 0.07, 3),
    Usual(SoakawaySheet, "casing_height", 0, 1.5),
)
PIT_DEPTH = Usual(SoakawaySheet, "depth", 0.2, 7)
SHAFT_DEPTH = Usual(SoakawaySheet, "depth", 0.2, 40)  # a round one may be a dug well
MOST_LOST = 0.10  # of the effective depth
MOST_SLOWING = 4  # wetting the ground commonly halves the rate from one fill to the next

PIT_COLLAPSED = Doubt(
    "pit_collapsed",
    _("The pit lost %(lost)s of its depth, which is %(percent)s percent of the water's depth."),
    terms=FILL_NOUN,
    causes=_("Soil that falls in changes the pit's shape, and can seal its floor."),
    advice=_("Clean out the pit and repeat the fill. If its sides will not stand, use gravel."),
)
BELOW_WATER_TABLE = Doubt(
    "pit_below_water_table",
    _("The water table, at %(depth)s, is above the floor of the pit."),
    causes=_("The formula takes the pit to drain freely through its floor and its sides."),
    advice=_("Test a shallower pit, or correct the water table."),
)
FILLS_DISAGREE = Doubt(
    "fills_disagree",
    _("It sets the result, but every other fill drained at least %(ratio)s times as fast."),
    terms=FILL_NOUN,
    causes=_("The pit may have silted up, or this fill's times may be under the wrong unit."),
    advice=_("Check its times and depths against the paper sheet."),
)
STARTS_AT_THE_BRIM = Caution(
    "starts_at_the_brim",
    _("The first depth to water is zero, so the pit was taken to be full to the ground."),
    advice=_(
        "If you entered the fall since the start, enter the depths down to the water instead."
    ),
)
SHALLOW_FILL = Caution(
    "fill_shallow",
    _("It started with under half as much water as the deepest fill."),
    terms=FILL_NOUN,
    causes=_("It tests only the lowest part of the pit."),
)


def doubts(sheet: SoakawaySheet, result: SoakawayResult) -> Iterator[ResultWarning]:
    for usual in (*SIZES, SHAFT_DEPTH if sheet.diameter else PIT_DEPTH):
        yield from usual.doubts(sheet)
    if sheet.water_table is not None and sheet.water_table < result["bottom"] - 1e-9:
        yield BELOW_WATER_TABLE(depth=in_metres(sheet.water_table), marks=["water_table"])
    if any(fill.timeline.rows[0].level == 0 for _index, fill in counted(sheet.fills)):
        yield STARTS_AT_THE_BRIM()
    fullest = max(fill["effective_depth"] for fill in result["fills"])
    for fill in result["fills"]:
        if fill["effective_depth"] < fullest / 2:
            yield SHALLOW_FILL(where=fill["source"])
        yield from _collapse(fill)
        sets_the_result = fill["source"] == result["governing_fill"]
        yield from record_doubts(sheet, place_of(fill), sets_the_result)
    yield from _disagreement(result)


def _collapse(fill: FillResult) -> Iterator[ResultWarning]:
    lost = round(fill["depth"] - (fill["depth_after"] or fill["depth"]), 9)
    if (share := round(lost / fill["effective_depth"], 6)) > MOST_LOST:
        yield PIT_COLLAPSED(
            where=fill["source"],
            lost=in_metres(lost),
            percent=fixed(share * 100, 0),
            marks=[f"{fill['source']}.depth_after"],
        )


def _disagreement(result: SoakawayResult) -> Iterator[ResultWarning]:
    slowest, rate = result["governing_fill"], any_rate(result)
    others = [any_rate(fill) or 0 for fill in result["fills"] if fill["source"] != slowest]
    if rate and others and (ratio := min(others) / rate) > MOST_SLOWING:
        yield FILLS_DISAGREE(where=slowest, ratio=significant(ratio, 2), marks=[slowest])
