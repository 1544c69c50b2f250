"""Slips on a flexible-wall sheet that its readings, however steady, would not show."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ....language.numbers import significant
from ...cautions import Caution, Doubt
from ...doubts.mends import setting
from ...doubts.sizes import Usual
from ...laboratory.doubts import specimen_doubts
from ...laboratory.specimen import describe_specimen
from ...parts import counted
from ...results import ResultWarning, headline_k
from .intervals import Readings, applied_head
from .result import FlexibleWallResult, StageResult
from .sheet import FlexibleWallSheet
from .stage import Reading, Stage
from .stages import used_in
from .steadiness import STAGE_NOUN, percent, where_of

# From the capillary of a mercury permometer to a wide accumulator.
BURETTES = tuple(
    Usual(FlexibleWallSheet, name, 1e-6, 3e-3) for name in ("inlet_area", "outlet_area")
)
CELL_PRESSURE = Usual(Stage, "cell_pressure", 1.2e4, 4e6)
MERCURY = Usual(Reading, "mercury_difference", 0.02, 0.8)
LEVEL = Usual(Reading, "inlet_level", 0.02, 4)
SLENDEREST = 3.2  # diameters; a specimen for a test of strength has two
ORDINARY_GRADIENTS = (0.5, 150)
LARGEST_STRAIN = 0.3
TAILWATER_RISE = 0.1  # of the fall at the inlet
HEADS_AGREE = 1.25
RISE_WITH_STRESS = 1.5

ODD_GRADIENT = Doubt(
    "unusual_gradient",
    _("The gradient is %(value)s, which is far outside the usual range."),
    terms=STAGE_NOUN,
    causes=_("A pressure or a head may have been entered under the wrong unit."),
    advice=_("Check the pressures against the panel and the paper sheet."),
)
NO_BACK_PRESSURE = Doubt(
    "unusual_gradient",
    _("The gradient is %(value)s, and no outlet pressure was entered."),
    "no_back_pressure",
    terms=STAGE_NOUN,
    causes=_("If there was a back pressure, k is far too low."),
    advice=_("Enter the outlet pressure, or 0 if the outlet was open to the air."),
)
TAILWATER_RISES = Doubt(
    "tailwater_rises",
    _("The outlet level rises, but the method chosen is for a constant tailwater."),
    terms=STAGE_NOUN,
    causes=_("That method's formula then makes k too high."),
    advice=_("Choose the method with a rising tailwater, and enter the outlet burette's area."),
)
HEAD_AND_PRESSURES = Doubt(
    "head_disagrees",
    _("The head entered for a trial is not the %(head)s that the stage's pressures give."),
    terms=STAGE_NOUN,
    causes=_("The head entered was used, and the pressures were not added to it."),
    advice=_("Enter the whole head, or leave it empty to use the pressures."),
)
LARGE_STRAIN = Doubt(
    "unusual_state",
    _("The specimen's volume has changed by %(share)s, which only the softest soils do."),
    "strain",
    terms=STAGE_NOUN,
    causes=_("The volume expelled may include the water that flowed through the specimen."),
    advice=_("Enter only the specimen's change of volume since the start of the test."),
)
SWELLS_UNDER_LOAD = Caution(
    "swells_under_load",
    _("Less water has been expelled than in the stage before, although the stress is higher."),
    terms=STAGE_NOUN,
    advice=_("Enter the volume expelled since the start of the test, and not in this stage alone."),
)
RISES_WITH_STRESS = Doubt(
    "k_rises_with_stress",
    _("k is %(ratio)s times that of the stage before, although the stress is higher."),
    terms=STAGE_NOUN,
    causes=_("A leak may have opened, or a value of one of the two stages may be wrong."),
    advice=_("Check the pressures and the units of both stages."),
)


def doubts(sheet: FlexibleWallSheet, result: FlexibleWallResult) -> Iterator[ResultWarning]:
    initial: FlexibleWallResult = {**result, **describe_specimen(sheet)}
    yield from specimen_doubts(sheet, initial, slenderest=SLENDEREST)
    # One slip of the unit takes in both burettes, or all the pressures, and so must its mend.
    inlet, outlet = BURETTES
    wider = inlet if (sheet.inlet_area or 0) >= (sheet.outlet_area or 0) else outlet
    both = list(wider.doubts(sheet, [inlet.name, outlet.name]))
    yield from both or (*inlet.doubts(sheet), *outlet.doubts(sheet))
    if pressures := _pressures(result):
        yield from CELL_PRESSURE.doubts(sheet, pressures)
    for stage in result["stages"]:
        yield from _stage_doubts(sheet, sheet.stages[stage["number"] - 1], stage)
    for before, after in pairwise(result["stages"]):
        yield from _compared(before, after)


def _pressures(result: FlexibleWallResult) -> list[str]:
    return [
        f"{stage['source']}.{gauge}_pressure"
        for stage in result["stages"]
        if stage["cell_pressure"]
        for gauge in ("cell", "inlet", "outlet")
    ]


def _stage_doubts(
    sheet: FlexibleWallSheet, typed: Stage, stage: StageResult
) -> Iterator[ResultWarning]:
    path, where = stage["source"], where_of(sheet, stage)
    yield from _gradient_doubts(sheet, typed, stage)
    if abs(stage["strain"]) > LARGEST_STRAIN:
        yield LARGE_STRAIN(
            where=where, share=percent(stage["strain"]), marks=[f"{path}.volume_change"]
        )
    if typed.has_trials:
        yield from _trial_doubts(typed, path, where)
        return
    for column in (MERCURY, LEVEL):
        if typed.reads(column.name):
            places = typed.timeline.places
            cells = [f"{path}.readings.{place}.{column.name}" for place in places]
            yield from column.doubts(sheet, cells[:2000])
    if sheet.method == "falling_head" and _tailwater_rises(Readings(sheet, typed, path)):
        mend = setting(gettext("The tailwater rises"), {"method": "rising_tail"})
        yield TAILWATER_RISES(where=where, marks=["method"], mends=[mend])


def _gradient_doubts(
    sheet: FlexibleWallSheet, typed: Stage, stage: StageResult
) -> Iterator[ResultWarning]:
    path, gradient = stage["source"], stage["gradient"]
    words = {"where": where_of(sheet, stage), "value": significant(gradient, 3)}
    is_from_pressures = not (sheet.has_mercury or typed.reads("pressure_difference")) and (
        not typed.has_trials or any(not trial.head for _index, trial in counted(typed.trials))
    )
    # A B-value is reached under a back pressure, which then stays on.
    was_saturated = sheet.final_b_value is not None and (typed.inlet_pressure or 0) >= 5e4
    is_too_high = gradient > ORDINARY_GRADIENTS[1]
    if is_from_pressures and typed.outlet_pressure is None and (is_too_high or was_saturated):
        yield NO_BACK_PRESSURE(marks=[f"{path}.outlet_pressure"], mends=[], **words)
    elif is_too_high or gradient < ORDINARY_GRADIENTS[0]:
        yield ODD_GRADIENT(marks=[f"{path}.inlet_pressure"], mends=[], **words)


def _trial_doubts(typed: Stage, path: str, where: str | None) -> Iterator[ResultWarning]:
    if (applied := applied_head(typed)) <= 0 or typed.outlet_pressure is None:
        return
    marks = [
        f"{path}.trials.{index}.head"
        for index, trial in counted(typed.trials)
        if trial.head and not 1 / HEADS_AGREE <= trial.head / applied <= HEADS_AGREE
    ]
    if marks:
        yield HEAD_AND_PRESSURES(where=where, head=f"{significant(applied * 100)} cm", marks=marks)


def _tailwater_rises(readings: Readings) -> bool:
    fall, rise = (
        sign * np.diff(readings.column(name)) @ readings.flowed
        for sign, name in ((-1, "inlet_level"), (1, "outlet_level"))
    )
    return bool(rise > TAILWATER_RISE * fall)


def _compared(before: StageResult, after: StageResult) -> Iterator[ResultWarning]:
    stresses = before["effective_stress"], after["effective_stress"]
    if not stresses[0] or not stresses[1] or stresses[1] < 1.1 * stresses[0]:
        return
    where = after["source"]
    if after["strain"] < before["strain"]:
        yield SWELLS_UNDER_LOAD(where=where, marks=[f"{where}.volume_change"])
    if (ratio := headline_k(after) / headline_k(before)) > RISE_WITH_STRESS:
        marks = [row["source"] for row in used_in(after)]
        yield RISES_WITH_STRESS(where=where, ratio=significant(ratio, 2), marks=marks)
