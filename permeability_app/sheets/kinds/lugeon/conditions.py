"""Notes and doubts on how a Lugeon test was set up and held (Publication 188, 2-2 to 2-4)."""

import math
from collections.abc import Iterator
from itertools import pairwise
from statistics import fmean

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ....compute import lugeon
from ....compute.straightness import differ
from ....language.numbers import trimmed
from ....language.script import figure, local_digits
from ...cautions import Caution, Doubt
from ...doubts.mends import setting
from ...in_the_field.preparation import flushing_notes
from ...parts import counted
from ...results import ResultWarning, place_of
from .pattern_doubts import MOVES_VALUE, ReducedTest
from .sheet import LugeonSheet
from .stages import minute_of_day
from .warnings import STAGES

PACKER_SEATED_WITHIN = 0.1  # m
GAUGE_HELD_WITHIN, FINEST_GAUGE = 0.1, 2e4  # a share, and Pa

UPWARD_HOLE = Caution(
    "upward_hole",
    _("The hole points upward, so the rise to the section is taken off the gauge pressure."),
)
UPWARD_AND_DRY = Caution(
    "upward_hole",
    _(
        "The hole points upward, and its section is taken to be above the water table. The rise to "
        "the section is taken off the gauge pressure."
    ),
    "above_water",
)
STAGES_OVERLAP = Caution(
    "stage_times_overlap",
    _("By the clock, a stage began before the readings of the one before it had ended: %(rows)s."),
    terms=STAGES,
    advice=_("Check the clock times and the duration of each reading."),
)
UNDAMPED_PUMP = Caution(
    "pump_undamped",
    _("A piston pump was used with no damper. Its surges can open the rock early."),
    is_deviation=True,
)
_PACKER_ELSEWHERE = _("The packer was at %(packer)s, but the section begins at %(top)s.")
PACKER_NEARBY = Caution("packer_elsewhere", _PACKER_ELSEWHERE, "near")
PACKER_ELSEWHERE = Doubt(
    "packer_elsewhere",
    _PACKER_ELSEWHERE,
    causes=_("The length that took water is then not the length in the calculation."),
    advice=_("Check both depths against the driller's log."),
)
_NOT_HELD = _("The final pressures of the last readings differ from the stage's in: %(rows)s.")
PRESSURE_DRIFTED = Caution("pressure_not_held", _NOT_HELD, "slightly", terms=STAGES)
PRESSURE_NOT_HELD = Doubt(
    "pressure_not_held",
    _NOT_HELD,
    terms=STAGES,
    causes=_("The calculation uses the stage's gauge pressure, which may not have been reached."),
    advice=_("Correct the gauge pressure of each stage to the pressure that was held."),
)


def setup_warnings(sheet: LugeonSheet) -> Iterator[ResultWarning]:
    if sheet.is_upward and sheet.is_corrected:
        yield UPWARD_AND_DRY() if 0 <= (sheet.water_table or 0) < math.inf else UPWARD_HOLE()
    if early := _begun_too_early(sheet):
        yield STAGES_OVERLAP(rows=early)
    if sheet.pump_type == "piston":
        yield UNDAMPED_PUMP()
    yield from flushing_notes(sheet)
    packer = sheet.top if sheet.packer_depth is None else sheet.packer_depth
    depths = {"packer": f"{trimmed(packer)} m", "top": f"{trimmed(sheet.top)} m"}
    if differ(sheet.bottom - packer, sheet.length) > MOVES_VALUE:
        label = gettext("The section begins at %(depth)s") % {"depth": figure(depths["packer"])}
        mend = setting(label, {"top": local_digits(depths["packer"])})
        yield PACKER_ELSEWHERE(marks=["top", "packer_depth"], mends=[mend], **depths)
    elif round(abs(packer - sheet.top), 9) > PACKER_SEATED_WITHIN:
        yield PACKER_NEARBY(marks=(), mends=(), **depths)


def _begun_too_early(sheet: LugeonSheet) -> list[str]:
    early = []
    for (_place, before), (index, stage) in pairwise(counted(sheet.stages)):
        first, second = minute_of_day(before.started_at), minute_of_day(stage.started_at)
        minutes = sum(reading.duration for _row, reading in counted(before.readings)) / 60
        if first is not None and second is not None and (second - first) % (24 * 60) < minutes - 1:
            early.append(f"stages.{index}")
    return early


def pressure_warnings(test: ReducedTest) -> Iterator[ResultWarning]:
    """Compare each stage's pressure with what the gauge showed as its last readings ended."""
    drifted, values = [], list(test.values)
    for index, stage in enumerate(test.stages):
        last = test.sheet.stages[place_of(stage)].last_readings
        read = [reading.pressure_end for reading in last if reading.pressure_end is not None]
        change = fmean(read) - stage["pressure"] if read else 0.0
        if abs(change) > max(GAUGE_HELD_WITHIN * stage["pressure"], FINEST_GAUGE):
            drifted.append(stage["source"])
            effective = max(stage["effective_pressure"] + change, FINEST_GAUGE)
            values[index] = lugeon.lugeon_value(stage["flow"], test.sheet.length, effective)
    if drifted:
        yield (PRESSURE_NOT_HELD if test.is_moved_by(values) else PRESSURE_DRIFTED)(rows=drifted)
