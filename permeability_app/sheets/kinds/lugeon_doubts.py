"""What can go wrong in a Lugeon test.

Most checks work out what the value would be without the fault, and doubt it only if that differs.
"""

from collections.abc import Iterator
from statistics import fmean, median

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ...compute import lugeon
from ...compute.straightness import differ, is_too_small
from ...language.numbers import fixed, significant
from ...language.script import figure, local_digits
from ..cautions import Caution, Doubt
from ..doubts.mends import setting
from ..doubts.records import CHANGE_TOO_SMALL
from ..doubts.sizes import Usual
from ..parts import counted
from ..problems import Json
from .lugeon_sheet import LugeonSheet, Reading, Stage
from .lugeon_words import STAGES

SIZES = (
    Usual(LugeonSheet, "hole_diameter", 0.035, 0.3),
    Usual(LugeonSheet, "gauge_height", 0, 8),
    Usual(LugeonSheet, "rod_inner_diameter", 0.009, 0.15),
)
PRESSURE, DURATION = Usual(Stage, "pressure", 2.5e4, 6e6), Usual(Reading, "duration", 25, 7200)
LARGEST_PUMP = 1000 * lugeon.LITRE_A_MINUTE
MOVES_VALUE = 0.18  # of the larger
ESTIMATE_MOVES_VALUE = 0.13  # less, since an estimate of friction is rough
FAR_FROM_THE_REST = 1.8
USUAL_BORE = 0.02  # m; that of a packer's mandrel, for rods whose own is not given

ODD_STAGE = Doubt(
    "odd_stage",
    _(
        "%(stage)s gives %(value)s Lu, far from the %(others)s Lu of the others, and decides the "
        "result."
    ),
    terms=STAGES,
    causes=_("Its pressure or its water may have been misread, or the rock may have opened."),
    advice=_("Check that stage against the paper sheet. Correct it, or choose the value yourself."),
)
HARMLESS_ODD_STAGE = Caution(
    "odd_stage",
    _("%(stage)s gives %(value)s Lu, far from the %(others)s Lu of the others. The result holds."),
    "harmless",
    terms=STAGES,
)
ROCK_OPENED = Doubt(
    "rock_opened",
    _(
        "The take jumps at %(stage)s, and the result is far from the %(before)s Lu measured "
        "before it."
    ),
    terms=STAGES,
    causes=_("The test may have fractured the rock, or water may have passed the packer."),
    advice=_("Look at the loop. The stages before the jump describe the undisturbed rock."),
)
PRESSURE_FELL_SHORT = Doubt(
    "rock_opened",
    _(
        "The pressure falls short as the take jumps at %(stage)s, and the result is far from the "
        "%(before)s Lu measured before it."
    ),
    "short",
    terms=STAGES,
    causes=ROCK_OPENED.causes,
    advice=ROCK_OPENED.advice,
)
WASHOUT_RECEDES = Doubt(
    "pattern_unsupported",
    _("The result is taken from %(stage)s as washout, but the last stage gives only %(last)s Lu."),
    terms=STAGES,
    causes=_("Washout does not reverse, so that stage may have been misread, or a joint opened."),
    advice=_("Look at the loop, and choose the pattern yourself."),
)
UNSTEADY_STAGE = Doubt(
    "stage_not_stable",
    _("The last two flows differ so widely that they change the result in: %(rows)s."),
    "deciding",
    terms=STAGES,
    causes=_("The flow may not have settled, or a meter reading may be wrong."),
    advice=_("Check those readings, or take more until two agree."),
)
ARTESIAN_UNCOUNTED = Doubt(
    "artesian_head_missing",
    _("The hole flows, but no artesian head has been taken off the pressures."),
    causes=_("The effective pressures are then too high, and the Lugeon value too low."),
    advice=_("Shut the hole in, and enter the height of its head as a negative water table."),
)
FRICTION_IGNORED = Doubt(
    "friction_matters",
    _("Friction in the rods was ignored. With the calibration given, the value is %(value)s Lu."),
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


class _Test:
    """A reduced test, and what its value would be if its stages were otherwise."""

    def __init__(self, sheet: LugeonSheet, result: Json) -> None:
        self.sheet, self.result, self.stages = sheet, result, result["stages"]
        self.values: list[float] = [stage["lugeon"] for stage in self.stages]
        self.rows: list[str] = [stage["source"] for stage in self.stages]

    def value_with(self, values: list[float]) -> float:
        cycle = lugeon.Cycle([stage["pressure"] for stage in self.stages], values)
        return cycle.value_for(self.sheet.chosen_pattern or cycle.pattern())

    def is_far_from(self, value: float, share: float = MOVES_VALUE) -> bool:
        """Anything under 1 Lu is reported as 1."""
        return differ(max(value, 1), max(self.result["lugeon"], 1)) > share

    def is_moved_by(self, values: list[float], share: float = MOVES_VALUE) -> bool:
        now, then = (max(self.value_with(each), 1) for each in (self.values, values))
        return differ(now, then) > share

    def choosing(self, value: float, reason: str) -> Json | None:
        number = fixed(value, 1)
        label = gettext("Take %(value)s") % {"value": figure(f"{number} Lu")}
        values = {"chosen_lugeon": local_digits(number), "override_reason": reason}
        return None if self.sheet.override_reason else setting(label, values)


def doubts(sheet: LugeonSheet, result: Json) -> Iterator[Json]:
    yield from _size_doubts(sheet, result)
    if result["lugeon"] is None:
        return
    test = _Test(sheet, result)
    is_counted = sheet.is_corrected and (sheet.water_table or 0) < 0
    if sheet.artesian_flow and not is_counted:
        yield ARTESIAN_UNCOUNTED(marks=["water_table", "artesian_flow"])
    yield from _friction_doubts(test)
    yield from _reading_doubts(test)
    if warning := _rock_opened(test) or _odd_stage(test) or _receding_washout(test):
        yield warning


def _size_doubts(sheet: LugeonSheet, result: Json) -> Iterator[Json]:
    for usual in SIZES:
        yield from usual.doubts(sheet)
    stages = counted(sheet.stages)[:50]
    yield from PRESSURE.doubts(sheet, [f"stages.{index}.pressure" for index, _stage in stages])
    readings = [
        f"stages.{index}.readings.{place}.duration"
        for index, stage in stages
        for place, _reading in counted(stage.readings)
    ]
    if len(readings) <= 10 * len(stages):  # a logger's are short by right
        yield from DURATION.doubts(sheet, readings)
    fastest = max(result["stages"], key=lambda stage: stage["flow"])
    if fastest["flow"] > LARGEST_PUMP:
        flow = f"{significant(fastest['flow'] / lugeon.LITRE_A_MINUTE)} L/min"
        yield FLOW_BEYOND_ANY_PUMP(value=flow, marks=[fastest["source"]])


def _friction_doubts(test: _Test) -> Iterator[Json]:
    sheet, points = test.sheet, test.sheet.calibration
    bore, depth = sheet.rod_inner_diameter or USUAL_BORE, sheet.top + abs(sheet.gauge_height or 0)
    values = []
    for stage in test.stages:
        loss = (
            lugeon.friction_as_a_curve(stage["flow"], *points)
            if points
            else lugeon.estimated_friction(stage["flow"], bore, depth)
        )
        effective = stage["effective_pressure"] + stage["friction"] - loss
        if effective < 0.25 * stage["effective_pressure"]:
            yield FRICTION_TAKES_ALL(marks=[stage["source"]])
            return
        values.append(lugeon.lugeon_value(stage["flow"], sheet.length, effective))
    if not test.is_moved_by(values, MOVES_VALUE if points else ESTIMATE_MOVES_VALUE):
        return
    value = significant(test.value_with(values), 2)
    if not points:
        shown = f"{significant(bore * 1000, 2)} mm"
        yield FRICTION_UNKNOWN(bore=shown, value=value, marks=["friction_loss"])
    elif sheet.is_corrected:
        yield FRICTION_TOO_SPARSE(marks=["friction_loss"])
    else:
        mend = setting(gettext("Allow for friction"), {"pressure_correction": None})
        yield FRICTION_IGNORED(value=value, marks=["pressure_correction"], mends=[mend])


def _reading_doubts(test: _Test) -> Iterator[Json]:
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

        last = test.sheet.stages[int(stage["source"].partition(".")[2])].last_readings
        if is_too_small(stage["volume"], count) and test.result["lugeon"] >= 1.5:
            if any(moves(1 + sign * min(count / stage["volume"], 1)) for sign in (1, -1)):
                coarse.append(stage["source"])
        elif (
            stage["stable"] is False
            and differ(*(each.flow for each in last)) > 0.3
            and any(moves(each.flow / stage["flow"]) for each in last)
        ):
            unsteady.append(stage["source"])
    if coarse:
        yield CHANGE_TOO_SMALL(marks=coarse)
    if unsteady:
        yield UNSTEADY_STAGE(rows=unsteady)


def _rock_opened(test: _Test) -> Json | None:
    """The peak here is the highest pressure that was asked for, whatever was reached."""
    wanted = [stage["required_pressure"] or stage["pressure"] for stage in test.stages]
    for index in range(1, wanted.index(max(wanted)) + 1):
        before, stage = test.values[:index], test.stages[index]
        fell_short = stage["pressure"] < 0.92 * wanted[index]
        jump = 1.4 if fell_short else FAR_FROM_THE_REST
        if stage["lugeon"] > jump * max(*before, 0.5) and test.is_far_from(fmean(before)):
            reason = gettext("The rock opened during the test. The stages before that are taken.")
            return (PRESSURE_FELL_SHORT if fell_short else ROCK_OPENED)(
                stage=stage["source"],
                before=fixed(fmean(before), 1),
                marks=[stage["source"]],
                mends=[test.choosing(fmean(before), reason)],
            )
    return None


def _odd_stage(test: _Test) -> Json | None:
    if not 4 <= len(test.values) <= 50:
        return None
    for index, value in enumerate(test.values):
        others = [*test.values[:index], *test.values[index + 1 :]]
        usual = median(others)
        is_level = max(others) - min(others) <= max(lugeon.LAMINAR_RANGE, 0.35 * usual)
        low, high = sorted((value, usual))
        if is_level and high > max(FAR_FROM_THE_REST * low, 1.25):
            details = {
                "stage": test.rows[index],
                "value": fixed(value, 1),
                "others": fixed(usual, 1),
            }
            if not test.is_far_from(fmean(others)):
                return HARMLESS_ODD_STAGE(**details)
            reason = gettext("One stage is far from the rest. The mean of the others is taken.")
            mend = test.choosing(fmean(others), reason)
            return ODD_STAGE(marks=[test.rows[index]], mends=[mend], **details)
    return None


def _receding_washout(test: _Test) -> Json | None:
    is_suggested = test.result["pattern"] == "washout" and not test.sheet.override_reason
    if not is_suggested or not test.is_far_from(test.values[-1]):
        return None
    highest = test.rows[test.values.index(max(test.values))]
    return WASHOUT_RECEDES(stage=highest, last=fixed(test.values[-1], 1), marks=[highest])
