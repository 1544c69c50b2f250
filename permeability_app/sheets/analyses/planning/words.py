"""What a plan says about the test: whether the method suits, and whether it is practical."""

from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from ....compute import planning
from ....compute.permeameter import CONSTANT_HEAD_LOWEST_K, FALLING_HEAD_HIGHEST_K
from ....language.numbers import significant
from ...cautions import Caution
from ...results import ResultWarning
from .types import PlanResult

PRACTICAL_HEADS = (0.01, 10)  # m: from what a manometer's scale resolves, to a pressure pot
STEEPEST_ADVISED = 0.5  # by Publication 188, for dense soil

TOO_OPEN = Caution(
    "method_unsuitable",
    _("This soil is too open for a falling-head test. A constant-head test suits it better."),
    "plan_falling",
)
TOO_TIGHT_FOR_CONSTANT_HEAD = Caution(
    "method_unsuitable",
    _("This soil is too tight for a constant-head test. A falling-head test suits it better."),
    "plan_constant",
)
TOO_TIGHT = Caution(
    "soil_too_tight",
    _("This soil is too tight: even in the narrowest standpipe, this fall takes over a week."),
    advice=_("Plan a smaller fall or a shorter specimen, or find k from an oedometer test."),
)
TOO_QUICK = Caution(
    "fall_too_quick",
    _("Even in the widest standpipe, this fall takes under a minute."),
    advice=_("Plan a larger fall or a longer specimen, or use a constant head."),
)
GIVEN_TOO_QUICK = Caution(
    "fall_too_quick",
    _("In the standpipe given, this fall takes under a minute, which is hard to time well."),
    "given",
)
LONG_FALL = Caution(
    "fall_is_long",
    _("This fall takes over an hour, so evaporation and changes of temperature may affect it."),
    advice=_("Cover the standpipe, and record the temperature with each reading."),
)
HEAD_IMPRACTICAL = Caution(
    "head_impractical",
    _("This flow needs a head outside the practical range of 1 cm to 10 m."),
    advice=_("Plan for another flow."),
)
STEEP_GRADIENT = Caution(
    "gradient_high",
    _(
        "This flow needs a gradient of %(gradient)s. In so open a soil, the flow may not be "
        "laminar above 0.5."
    ),
    advice=_("Plan for a smaller flow."),
)


def unit_for(seconds: float) -> str:
    """Return the name of the unit in which this time is easiest to read."""
    longest = {"s": 120, "min": 2 * 3600, "h": 48 * 3600}
    return next((unit for unit, limit in longest.items() if seconds < limit), "day")


def is_too_open(k: float) -> bool:
    return k > FALLING_HEAD_HIGHEST_K * (1 + 1e-9)


def notes_on(result: PlanResult) -> Iterator[ResultWarning]:
    k, time = result["k_given"], result["time_to_fall"]
    if result["head_start"] and is_too_open(k):
        yield TOO_OPEN()
    elif time:
        yield from _about_the_fall(time, result)
    if (head := result["head_for_flow"]) and (gradient := result["gradient"]):
        if k < CONSTANT_HEAD_LOWEST_K * (1 - 1e-9):
            yield TOO_TIGHT_FOR_CONSTANT_HEAD()
        if not PRACTICAL_HEADS[0] <= head <= PRACTICAL_HEADS[1]:
            yield HEAD_IMPRACTICAL()
        if is_too_open(k) and gradient > STEEPEST_ADVISED:
            yield STEEP_GRADIENT(gradient=significant(gradient))


def _about_the_fall(time: float, result: PlanResult) -> Iterator[ResultWarning]:
    quickest, *_others, slowest = (pipe["time_to_fall"] for pipe in result["standpipes"])
    if quickest > planning.LONGEST_TEST:
        yield TOO_TIGHT()
    elif slowest < planning.SHORTEST_FALL:
        yield TOO_QUICK()
    elif time < planning.SHORTEST_FALL:
        yield GIVEN_TOO_QUICK()
    elif time > planning.LONGEST_FALL:
        yield LONG_FALL()
