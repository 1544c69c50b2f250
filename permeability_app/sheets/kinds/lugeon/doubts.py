"""What can go wrong in a Lugeon test.

Most checks work out what the value would be without the fault, and doubt it only if that differs.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ....compute import lugeon, water
from ....compute.straightness import differ, is_too_small
from ....language.numbers import significant
from ...cautions import Doubt
from ...doubts.cells import division_of, measure_at, typed_like
from ...doubts.mends import setting
from ...doubts.records import CHANGE_TOO_SMALL
from ...doubts.sizes import Usual
from ...in_the_field.doubts import depth_doubts
from ...parts import counted
from ...results import ResultWarning, place_of
from ...typed.units import VOLUME
from .conditions import pressure_warnings
from .pattern_doubts import MOVES_VALUE, ReducedTest, pattern_warning
from .result import LugeonResult
from .sheet import LugeonSheet
from .stages import Reading, Stage
from .warnings import STAGES

SIZES = (
    Usual(LugeonSheet, "hole_diameter", 0.035, 0.3),
    Usual(LugeonSheet, "gauge_height", 0, 8),
    Usual(LugeonSheet, "rod_inner_diameter", 0.009, 0.15),
)
PRESSURE, DURATION = Usual(Stage, "pressure", 2.5e4, 2.5e6), Usual(Reading, "duration", 25, 7200)
# Tight rock may take no water, so a little is doubted only if it is read finer than a rig can.
WATER, FINEST_METER = Usual(Reading, "volume", 1e-3, 5), 0.9e-6  # m³
STEEPEST_PRESSURE = 4e4  # Pa for each metre of depth; the rock itself weighs 0.25 bar a metre
LARGEST_PUMP = 1000 * lugeon.LITRE_A_MINUTE
ESTIMATE_MOVES_VALUE = 0.13  # less, since an estimate of friction is rough
SLIGHT_FRICTION = 0.05
USUAL_BORE = 0.02  # m; that of a packer's mandrel, for rods whose own is not given

UNSTEADY_STAGE = Doubt(
    "stage_not_stable",
    _("The last two flows differ so widely that they change the result in: %(rows)s."),
    "deciding",
    terms=STAGES,
    causes=_("The flow may not have settled, or a meter reading may be wrong."),
    advice=_("Check those readings, or take more until two agree."),
)
RUNNING_TOTALS = Doubt(
    "volumes_cumulative",
    _("In every stage, each volume is larger than the one before it by the same amount."),
    causes=_("Running totals seem to have been entered instead of each reading's own volume."),
    advice=_("Enter the water taken during each reading, or the meter at its start and its end."),
)
ARTESIAN_UNCOUNTED = Doubt(
    "artesian_head_missing",
    _("The hole flows, but no artesian head has been taken off the pressures."),
    causes=_("The effective pressures are then too high, and the Lugeon value too low."),
    advice=_("Shut the hole in, and enter the height of its head as a negative water table."),
)
FRICTION_IGNORED = Doubt(
    "friction_matters",
    _("Friction in the rods was ignored. With the pressures corrected, the value is %(value)s Lu."),
    advice=_("Correct the pressures for the water column and for friction."),
)
FRICTION_UNKNOWN = Doubt(
    "friction_matters",
    _(
        "Friction was not calibrated. In rods of %(bore)s bore, it would make the value about "
        "%(value)s Lu."
    ),
    "estimated",
    advice=_("Enter the rods' inner diameter, and calibrate the rig's friction at these flows."),
)
FRICTION_TAKES_ALL = Doubt(
    "friction_matters",
    _("Friction was not allowed for, and at these flows it could take most of the pressure."),
    "all",
    causes=_("The Lugeon value may then be far too low."),
    advice=FRICTION_UNKNOWN.advice,
)
FRICTION_TOO_SPARSE = Doubt(
    "friction_matters",
    _("The friction calibration has too few points near these flows, and the value depends on it."),
    "sparse",
    causes=_("Friction grows with the square of the flow, so a straight line overstates it."),
    advice=_("Calibrate the rig at several flows that span those of the test."),
)
FLOW_BEYOND_ANY_PUMP = Doubt(
    "unusual_size",
    _("The flow reaches %(value)s, which is more than a drill rig's pump delivers."),
    "pump",
    causes=_("The water or the time may have been entered under the wrong unit."),
    advice=_("Check every unit on the sheet."),
)


def doubts(sheet: LugeonSheet, result: LugeonResult) -> Iterator[ResultWarning]:
    yield from _size_doubts(sheet, result)
    if result["lugeon"] is None:
        return
    if doubt := _running_totals(sheet):
        yield doubt
        return
    test = ReducedTest(sheet, result)
    is_counted = sheet.is_corrected and (sheet.water_table or 0) < 0
    if sheet.artesian_flow and not is_counted:
        yield ARTESIAN_UNCOUNTED(marks=["water_table", "artesian_flow"])
    yield from _friction_doubts(test)
    yield from _reading_doubts(test)
    yield from pressure_warnings(test)
    if warning := pattern_warning(test):
        yield warning


def _size_doubts(sheet: LugeonSheet, result: LugeonResult) -> Iterator[ResultWarning]:
    for usual in SIZES:
        yield from usual.doubts(sheet)
    yield from depth_doubts(sheet.top, sheet.bottom, sheet.water_table)
    stages = counted(sheet.stages)[:50]
    usual = replace(PRESSURE, high=max(PRESSURE.high, STEEPEST_PRESSURE * sheet.top))
    yield from usual.doubts(sheet, [f"stages.{index}.pressure" for index, _stage in stages])
    readings = [
        f"stages.{index}.readings.{place}"
        for index, stage in stages
        for place, _reading in counted(stage.readings)
    ]
    if len(readings) <= 10 * len(stages):  # a logger's are short by right
        yield from DURATION.doubts(sheet, [f"{row}.duration" for row in readings])
        volumes = [f"{row}.volume" for row in readings]
        if 0 < division_of(sheet, volumes, VOLUME) < FINEST_METER:
            yield from WATER.doubts(sheet, volumes)
    fastest = max(result["stages"], key=lambda stage: stage["flow"])
    if fastest["flow"] > LARGEST_PUMP:
        flow = f"{significant(fastest['flow'] / lugeon.LITRE_A_MINUTE)} L/min"
        yield FLOW_BEYOND_ANY_PUMP(value=flow, marks=[fastest["source"]])


def _friction_doubts(test: ReducedTest) -> Iterator[ResultWarning]:
    sheet, points = test.sheet, test.sheet.calibration
    bore, depth = sheet.rod_inner_diameter or USUAL_BORE, sheet.top + abs(sheet.gauge_height or 0)
    # The mend corrects for both, and the two can offset each other.
    column = _column_left_out(sheet, test.result) if points else 0.0
    values = []
    for stage in test.stages:
        loss = (
            lugeon.friction_as_a_curve(stage["flow"], *points)
            if points
            else lugeon.estimated_friction(stage["flow"], bore, depth)
        )
        effective = stage["effective_pressure"] + stage["friction"] + column - loss
        if effective < 0.25 * stage["effective_pressure"]:
            yield FRICTION_TAKES_ALL(marks=[stage["source"]])
            return
        values.append(lugeon.lugeon_value(stage["flow"], sheet.length, effective))
    # A slight loss can tip one pattern into another, which is no fault of the friction.
    is_slight = max(map(differ, values, test.values)) < SLIGHT_FRICTION
    if is_slight or not test.is_moved_by(values, MOVES_VALUE if points else ESTIMATE_MOVES_VALUE):
        return
    value = significant(test.value_with(values), 2)
    if not points:
        shown = f"{significant(bore * 1000, 2)} mm"
        yield FRICTION_UNKNOWN(bore=shown, value=value, marks=["friction_loss"])
    elif sheet.is_corrected:
        yield FRICTION_TOO_SPARSE(marks=["friction_loss"])
    else:
        mend = setting(gettext("Allow for friction"), {"pressure_correction": None})
        mends = [] if sheet.water_table is None else [mend]  # a correction needs the water table
        yield FRICTION_IGNORED(value=value, marks=["pressure_correction"], mends=mends)


def _column_left_out(sheet: LugeonSheet, result: LugeonResult) -> float:
    """The pressure of the water in the rods, in Pa, if the sheet gives it but does not count it."""
    if sheet.is_corrected or sheet.water_table is None:
        return 0.0
    height = lugeon.water_column(
        sheet.middle, sheet.water_table, result["inclination"], result["gauge_height"]
    )
    return water.UNIT_WEIGHT * height


def _running_totals(sheet: LugeonSheet) -> ResultWarning | None:
    """Volumes that grow through every stage, and whose differences are a steady flow."""
    count = sheet.meter_division
    stages = [(index, stage) for index, stage in counted(sheet.stages)[:50] if not stage.backflow]
    verdicts = [_is_running_total(stage, count) for _index, stage in stages]
    if False in verdicts or verdicts.count(True) < 2:
        return None
    values = {}
    for index, stage in stages:
        for (_place, before), (place, reading) in pairwise(counted(stage.readings)):
            path = f"stages.{index}.readings.{place}.volume"
            if cell := measure_at(sheet, path, VOLUME):
                places = max(round(-math.log10(count / cell.unit.factor)), 0)
                values[path] = typed_like(cell, max(reading.taken - before.taken, 0), places)
    mend = setting(gettext("These are running totals"), values)
    return RUNNING_TOTALS(marks=values, mends=[mend])


def _is_running_total(stage: Stage, count: float) -> bool | None:
    """None if the stage has too few readings, or too little water, to tell."""
    readings = [reading for _index, reading in counted(stage.readings)]
    if len(readings) < 2 or is_too_small(readings[0].volume or 0, count):
        return None
    flows = [(after.taken - before.taken) / after.duration for before, after in pairwise(readings)]
    return all(differ(flow, readings[0].flow) < 0.3 for flow in flows)


def _reading_doubts(test: ReducedTest) -> Iterator[ResultWarning]:
    """Stages that decide the value, and whose water is too little or too unsteady to read."""
    count = test.sheet.meter_division
    coarse, unsteady = [], []
    for index, stage in enumerate(test.stages[:50]):
        if not stage["volume"]:
            continue

        def moves(factor: float, index: int = index) -> bool:
            values = list(test.values)
            values[index] *= factor
            return test.is_moved_by(values)

        last = test.sheet.stages[place_of(stage)].last_readings
        if is_too_small(stage["volume"], count) and test.value >= 1.5:
            if any(moves(1 + sign * min(count / stage["volume"], 1)) for sign in (1, -1)):
                coarse.append(stage["source"])
        elif (
            stage["stable"] is False
            and differ(*(reading.flow for reading in last)) > 0.3
            and any(moves(reading.flow / stage["flow"]) for reading in last)
        ):
            unsteady.append(stage["source"])
    if coarse:
        yield CHANGE_TOO_SMALL(marks=coarse)
    if unsteady:
        yield UNSTEADY_STAGE(rows=unsteady)
