"""What a Lugeon result says in words: why a pattern is suggested, and the warnings."""

from collections.abc import Iterator
from itertools import pairwise

from django.utils.translation import gettext_lazy as _

from ....compute import lugeon
from ....language.numbers import fixed
from ...cautions import Caution, Doubt
from ...parts import counted
from ...results import ResultWarning
from .result import StageResult
from .sheet import LugeonSheet

STAGES = {"stages": _("Stage")}

_REASONS = {
    "laminar": _(
        "The stages differ by only %(spread)s Lu, within %(limit)s Lu, so their mean is taken."
    ),
    "turbulent": _(
        "The peak stage is %(bump)s Lu below the first and last, which outweighs the %(trend)s Lu "
        "between rising and return. The peak stage is taken."
    ),
    "dilation": _(
        "The peak stage is %(bump)s Lu above the first and last, which outweighs the %(trend)s Lu "
        "between rising and return. The mean of the first and last is taken."
    ),
    "washout": _(
        "The return stages are %(trend)s Lu above the rising ones, which outweighs the %(bump)s Lu "
        "at the peak. The highest stage is taken."
    ),
    "void_filling": _(
        "The return stages are %(trend)s Lu below the rising ones, which outweighs the %(bump)s Lu "
        "at the peak. The last stage is taken."
    ),
    "undetermined": _("No pattern can be told from these stages. The peak stage is taken."),
}
REASONS = {pattern: Caution("pattern", words, pattern) for pattern, words in _REASONS.items()}

STAGE_NOT_STABLE = Caution(
    "stage_not_stable",
    _("The last two flows differ by over 10 percent in: %(rows)s."),
    terms=STAGES,
    is_deviation=True,
)
PATTERN_AMBIGUOUS = Caution(
    "pattern_ambiguous", _("The stages fit more than one pattern. Judge it from the loop.")
)
INCOMPLETE_CYCLE = Caution(
    "incomplete_cycle", _("The cycle lacks a rising or a return stage."), is_deviation=True
)
SECTION_TOO_LONG = Caution(
    "section_too_long", _("The section is longer than the standard's 5 m."), is_deviation=True
)
PUMP_LIMIT_REACHED = Caution(
    "pump_limit_reached", _("The pump reached its limit in: %(rows)s."), terms=STAGES
)
NO_PRESSURE_BUILT = Caution(
    "pump_limit_reached",
    _("No pressure built up at the pump's limit. Permeability is very high: run a Lefranc test."),
    variant="no_pressure",
)
FRICTION_NOT_CALIBRATED = Caution(
    "friction_not_calibrated",
    _("Flow passed 30 L/min with no friction calibration, so the Lugeon value may be too low."),
    is_deviation=True,
)
FRICTION_EXTRAPOLATED = Caution(
    "friction_extrapolated",
    _("Flow passed the end of the friction calibration in: %(rows)s."),
    terms=STAGES,
)
POSSIBLE_HYDROFRACTURE = Caution(
    "possible_hydrofracture",
    _("The rock may have fractured: the value more than doubles in: %(rows)s."),
    terms=STAGES,
)
METER_DISCONTINUOUS = Caution(
    "meter_discontinuous",
    _("A reading does not start where the one before it ended in: %(rows)s."),
    terms=STAGES,
)
BACKFLOW = Caution(
    "backflow",
    _("Water flowed back out of the hole, so there is no Lugeon value for: %(rows)s."),
    terms=STAGES,
    causes=_(
        "Joints that the test had opened may have been closing. For turbulence and dilation, the "
        "first stage stands for both ends of the cycle."
    ),
)
GROUTING_ABOVE_CRITICAL = Caution(
    "grouting_above_critical",
    _("The grouting pressure is above the critical pressure, so its value is for fractured rock."),
)
GROUTING_NOT_REACHED = Caution(
    "grouting_pressure_not_reached",
    _("No stage reached the grouting pressure, so no value is given at that pressure."),
)
PACKER_LEAK = Doubt(
    "packer_leak",
    _("Water passed the packer, so the value is too high."),
    advice=_("Seat the packer again in sounder rock, and repeat the test."),
)


def reason_for(cycle: lugeon.Cycle) -> ResultWarning:
    return REASONS[cycle.pattern()](
        spread=fixed(cycle.spread, 1),
        limit=fixed(cycle.laminar_limit, 1),
        trend=fixed(abs(cycle.trend), 1) if cycle.is_complete else None,
        bump=fixed(abs(cycle.bump), 1) if cycle.is_complete else None,
    )


def lugeon_warnings(
    sheet: LugeonSheet, stages: list[StageResult], cycle: lugeon.Cycle | None
) -> Iterator[ResultWarning]:
    flagged = {
        "stage_not_stable": [stage for stage in stages if stage["stable"] is False],
        "pump_limit_reached": [stage for stage in stages if cycle and stage["pump_limit_reached"]],
        "friction_extrapolated": [stage for stage in stages if stage["friction_extrapolated"]],
        "possible_hydrofracture": [stages[index] for index in cycle.jumps()] if cycle else [],
    }
    for caution in (
        STAGE_NOT_STABLE,
        PUMP_LIMIT_REACHED,
        FRICTION_EXTRAPOLATED,
        POSSIBLE_HYDROFRACTURE,
    ):
        if rows := flagged[caution.code]:
            yield caution(rows=[stage["source"] for stage in rows])
    if not cycle:
        yield NO_PRESSURE_BUILT()
    elif not cycle.is_complete:
        yield INCOMPLETE_CYCLE()
    elif cycle.is_ambiguous() and sheet.chosen_pattern != lugeon.FRACTURE:
        yield PATTERN_AMBIGUOUS()
    if sheet.length > lugeon.LONGEST_SECTION:
        yield SECTION_TOO_LONG()
    fastest = max(stage["flow"] for stage in stages)
    if fastest > lugeon.FRICTION_MATTERS_ABOVE * (1 + 1e-9) and not sheet.calibration:
        yield FRICTION_NOT_CALIBRATED()
    if broken := _meter_breaks(sheet):
        yield METER_DISCONTINUOUS(rows=broken)
    if sheet.packer_leak:
        yield PACKER_LEAK(marks=["packer_leak"])


def _meter_breaks(sheet: LugeonSheet) -> list[str]:
    """Between stages the meter may run on while the pressure is changed, but never back."""
    metered = [
        (stage_index, index, reading.meter_start, reading.meter_end)
        for stage_index, stage in counted(sheet.stages)
        for index, reading in counted(stage.readings)
        if reading.meter_start is not None and reading.meter_end is not None
    ]
    broken = []
    for (stage_before, before, _start, end), (stage, index, start, _end) in pairwise(metered):
        follows_at_once = (stage, index) == (stage_before, before + 1)
        if start < end - 1e-9 or (follows_at_once and start > end + 1e-9):
            broken.append(f"stages.{stage}")
    return list(dict.fromkeys(broken))
