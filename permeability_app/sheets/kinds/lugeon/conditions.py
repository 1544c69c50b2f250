"""Notes and doubts on how a Lugeon test was set up and held (Publication 188, 2-2 to 2-4)."""

from collections.abc import Iterator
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
from ...results import ResultWarning, place_of
from .pattern_doubts import MOVES_VALUE, ReducedTest
from .sheet import LugeonSheet
from .warnings import STAGES

PACKER_SEATED_WITHIN = 0.1  # m
GAUGE_HELD_WITHIN, FINEST_GAUGE = 0.1, 2e4  # a share, and Pa

UPWARD_HOLE = Caution(
    "upward_hole",
    _("The hole points upward, so the rise to the section is taken off the gauge pressure."),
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
        yield UPWARD_HOLE()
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
