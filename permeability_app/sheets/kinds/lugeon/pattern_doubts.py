"""Lugeon stages that none of Houlsby's patterns describes, and that decide the value."""

from statistics import fmean, median

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ....compute import lugeon
from ....compute.straightness import differ
from ....language.numbers import fixed, trimmed
from ....language.script import figure, local_digits
from ...cautions import Caution, Doubt
from ...doubts.mends import setting
from ...results import Mend, ResultWarning
from .result import LugeonResult, lugeon_values
from .sheet import LugeonSheet
from .warnings import STAGES

MOVES_VALUE = 0.18  # of the larger
FAR_FROM_THE_REST = 1.8
PEAK_APART = 0.3
ALIKE = 0.12  # what a gauge and a meter can put between equal stages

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
STAYS_OPEN = Doubt(
    "pattern_unsupported",
    _(
        "The stages are read as dilation, but the last gives %(last)s Lu and the first only "
        "%(first)s Lu."
    ),
    "dilation",
    causes=_("Dilation reverses, so a joint may have stayed open or been washed out."),
    advice=WASHOUT_RECEDES.advice,
)


class ReducedTest:
    """A reduced test, and what its value would be if its stages were otherwise."""

    def __init__(self, sheet: LugeonSheet, result: LugeonResult) -> None:
        self.sheet, self.result, self.stages = sheet, result, result["stages"]
        assert result["lugeon"] is not None  # a test with no pressure has no pattern to doubt
        self.value, self.values = result["lugeon"], lugeon_values(self.stages)
        self.rows: list[str] = [stage["source"] for stage in self.stages]

    def value_with(self, values: list[float]) -> float:
        cycle = self.sheet.cycle([stage["pressure"] for stage in self.stages], values)
        return cycle.value_for(self.sheet.chosen_pattern or cycle.pattern())

    def is_far_from(self, value: float, share: float = MOVES_VALUE) -> bool:
        """Anything under 1 Lu is reported as 1."""
        return differ(max(value, 1), max(self.value, 1)) > share

    def is_moved_by(self, values: list[float], share: float = MOVES_VALUE) -> bool:
        now, then = (
            max(self.value_with(stage_values), 1) for stage_values in (self.values, values)
        )
        return differ(now, then) > share

    def choosing(self, value: float, reason: str) -> Mend | None:
        number = fixed(value, 1)
        label = gettext("Take %(value)s") % {"value": figure(f"{number} Lu")}
        values = {"chosen_lugeon": local_digits(number), "override_reason": reason}
        return None if self.sheet.override_reason else setting(label, values)

    def fractured_at(self, index: int, reason: str) -> Mend | None:
        """Choose the pattern of a fracture that opened in the stage at this index."""
        held = f"{trimmed(max(stage['pressure'] for stage in self.stages[:index]) / 1e5, 9)} bar"
        label = gettext("The rock fractured above %(pressure)s") % {"pressure": figure(held)}
        values = {
            "chosen_pattern": lugeon.FRACTURE,
            "critical_pressure": local_digits(held),
            "override_reason": reason,
        }
        return None if self.sheet.override_reason else setting(label, values)


def pattern_warning(test: ReducedTest) -> ResultWarning | None:
    """The one warning that names the likeliest cause."""
    return _rock_opened(test) or _odd_stage(test) or _receding_washout(test) or _stays_open(test)


def _rock_opened(test: ReducedTest) -> ResultWarning | None:
    """The peak here is the highest pressure that was asked for, whatever was reached."""
    wanted = [stage["required_pressure"] or stage["pressure"] for stage in test.stages]
    peak = wanted.index(max(wanted))
    if not any(stage["required_pressure"] for stage in test.stages):
        peak = max(peak, len(wanted) // 2)  # a cycle is planned to peak at its middle
    for index in range(1, peak + 1):
        before, stage = test.values[:index], test.stages[index]
        fell_short = stage["pressure"] < 0.92 * wanted[index] or wanted[index] < wanted[index - 1]
        jump = 1.4 if fell_short else FAR_FROM_THE_REST
        if test.values[index] > jump * max(*before, 0.5) and test.is_far_from(fmean(before)):
            reason = gettext("The rock opened during the test. The stages before that are taken.")
            return (PRESSURE_FELL_SHORT if fell_short else ROCK_OPENED)(
                stage=stage["source"],
                before=fixed(fmean(before), 1),
                marks=[stage["source"]],
                mends=[test.fractured_at(index, reason), test.choosing(fmean(before), reason)],
            )
    return None


def _odd_stage(test: ReducedTest) -> ResultWarning | None:
    if not 4 <= len(test.values) <= 50 or test.sheet.chosen_pattern == lugeon.FRACTURE:
        return None
    peak = lugeon.Cycle([stage["pressure"] for stage in test.stages], test.values).peak
    for index, value in enumerate(test.values):
        others = [*test.values[:index], *test.values[index + 1 :]]
        usual = median(others)
        is_level = max(others) - min(others) <= max(lugeon.LAMINAR_RANGE, 0.35 * usual)
        low, high = sorted((value, usual))
        decides = test.is_far_from(fmean(others))
        is_far = is_level and high > max(FAR_FROM_THE_REST * low, 1.25)
        # Turbulence sets the peak a little apart by right, but not far with the rest alike.
        is_apart = differ(low, high) > (PEAK_APART if index == peak else MOVES_VALUE)
        if is_far or (is_apart and decides and differ(min(others), max(others)) < ALIKE):
            row, its, theirs = test.rows[index], fixed(value, 1), fixed(usual, 1)
            if not decides:
                return HARMLESS_ODD_STAGE(stage=row, value=its, others=theirs)
            reason = gettext("One stage is far from the rest. The mean of the others is taken.")
            mend = test.choosing(fmean(others), reason)
            return ODD_STAGE(marks=[row], mends=[mend], stage=row, value=its, others=theirs)
    return None


def _receding_washout(test: ReducedTest) -> ResultWarning | None:
    is_suggested = test.result["pattern"] == "washout" and not test.sheet.override_reason
    # The more the rock has changed, the less of a fall it takes to question the pattern.
    share = ALIKE if test.is_far_from(test.values[0], 0.4) else MOVES_VALUE
    if not is_suggested or not test.is_far_from(test.values[-1], share):
        return None
    highest = test.rows[test.values.index(max(test.values))]
    return WASHOUT_RECEDES(stage=highest, last=fixed(test.values[-1], 1), marks=[highest])


def _stays_open(test: ReducedTest) -> ResultWarning | None:
    first, last = test.values[0], test.values[-1]
    is_suggested = test.result["pattern"] == "dilation" and not test.sheet.override_reason
    has_grown = test.value - first > lugeon.LAMINAR_RANGE
    if not is_suggested or not has_grown or not test.is_far_from(first):
        return None
    reason = gettext("The rock opened during the test. The stages before that are taken.")
    return STAYS_OPEN(
        first=fixed(first, 1),
        last=fixed(last, 1),
        marks=test.rows[-1:],
        mends=[test.choosing(first, reason)],
    )
