"""Slips on a flexible-wall sheet that its readings, however steady, would not show."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ....compute.flexible_wall import Size, consolidated
from ....language.numbers import significant
from ....language.script import local_digits
from ...cautions import Caution, Doubt
from ...doubts.mends import MOST_REWRITTEN, setting
from ...doubts.sizes import Usual
from ...laboratory.doubts import specimen_doubts
from ...laboratory.specimen import describe_specimen
from ...parts import counted
from ...results import ResultWarning, headline_k
from .contradictions import contradictions, trial_contradictions
from .intervals import Readings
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
ORDINARY_GRADIENTS = (0.5, 100)
BACK_PRESSURE_FROM = 5e4  # Pa at the inlet; few tests put so much across the specimen itself
WIDEST_CAPILLARY = 2e-5  # m²
DATUM_MATTERS_BELOW = 4  # m of head, of which a datum that is 1 m out is a quarter
LENGTHS_AGREE = 0.1
VOLUMES_AGREE = 0.15
LARGEST_STRAIN = 0.3
TAILWATER_RISE = 0.1  # of the fall at the inlet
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
NO_OUTLET_LEVEL = Doubt(
    "outlet_level_missing",
    _("No outlet level was entered, so the outlet was taken to be at zero on the inlet's scale."),
    terms=STAGE_NOUN,
    causes=_("If it is higher than that, k is too low."),
    advice=_("Enter the outlet's level on the same scale."),
)
NO_CAPILLARY = Doubt(
    "unusual_size",
    _("Neither area is that of the fine tube in which the mercury is read."),
    "mercury",
    causes=_("They may be the areas of a panel's burettes, which would make k far too high."),
    advice=_("Enter the areas of the two tubes that hold the mercury."),
)
ODD_LENGTH = Doubt(
    "unusual_state",
    _("The length is over 10 percent from the %(expected)s that the volume expelled gives."),
    "stage_length",
    terms=STAGE_NOUN,
    causes=_("The area is worked out from this length, so a slip in it counts twice."),
    advice=_("Check the length and the volume expelled."),
)
ODD_FINAL_SIZE = Caution(
    "final_size_disagrees",
    _("The size after the test gives a volume that is %(share)s from that of the last stage."),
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
    if sheet.method == "mercury_falling_head" and (sheet.standpipe or 0) > WIDEST_CAPILLARY:
        yield NO_CAPILLARY(marks=[inlet.name, outlet.name])
    yield from _final_size_notes(result)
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
    shrunk = consolidated(Size(sheet.length, sheet.cross_section), stage["strain"]).length
    if abs(stage["length"] / shrunk - 1) > LENGTHS_AGREE:
        expected = f"{significant(shrunk * 100)} cm"
        yield ODD_LENGTH(where=where, expected=expected, marks=[f"{path}.length"])
    if typed.has_trials:
        yield from trial_contradictions(typed, path, where)
        return
    readings = Readings(sheet, typed, path)
    for column in (MERCURY, LEVEL):
        if typed.reads(column.name):
            yield from column.doubts(sheet, readings.cells(column.name)[:MOST_REWRITTEN])
    yield from contradictions(readings, where)
    has_one_level = typed.reads("inlet_level") and not typed.reads("outlet_level")
    if has_one_level and not sheet.has_mercury and readings.heads[0] < DATUM_MATTERS_BELOW:
        cell = f"{readings.path_of(0)}.outlet_level"
        cells = [cell] if sheet.is_falling else readings.cells("outlet_level")
        label = gettext("The levels are measured from the outlet")
        mend = setting(label, dict.fromkeys(cells, local_digits("0 cm")))
        yield NO_OUTLET_LEVEL(where=where, marks=[cell], mends=[mend])
    if sheet.method == "falling_head" and _tailwater_rises(readings):
        mend = setting(gettext("The tailwater rises"), {"method": "rising_tail"})
        yield TAILWATER_RISES(where=where, marks=["method"], mends=[mend])


def _gradient_doubts(
    sheet: FlexibleWallSheet, typed: Stage, stage: StageResult
) -> Iterator[ResultWarning]:
    path, gradient = stage["source"], stage["gradient"]
    where, value = where_of(sheet, stage), significant(gradient, 3)
    is_from_pressures = not (sheet.has_mercury or typed.reads("pressure_difference")) and (
        not typed.has_trials or any(not trial.head for _index, trial in counted(typed.trials))
    )
    is_pressed = (typed.inlet_pressure or 0) >= BACK_PRESSURE_FROM
    is_too_high = gradient > ORDINARY_GRADIENTS[1]
    if is_from_pressures and typed.outlet_pressure is None and (is_too_high or is_pressed):
        yield NO_BACK_PRESSURE(marks=[f"{path}.outlet_pressure"], where=where, value=value)
    elif is_too_high or gradient < ORDINARY_GRADIENTS[0]:
        yield ODD_GRADIENT(marks=[f"{path}.inlet_pressure"], where=where, value=value)


def _final_size_notes(result: FlexibleWallResult) -> Iterator[ResultWarning]:
    before, after = (
        state["length"] * state["diameter"] ** 2
        for state in (result["initial_state"], result["final_state"])
    )
    off = after / before / (1 - result["stages"][-1]["strain"]) - 1
    if abs(off) > VOLUMES_AGREE:
        yield ODD_FINAL_SIZE(share=percent(off), marks=["final_length", "final_diameter"])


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
