"""Doubts about a fit of Cooper's curve."""

import math
from typing import NamedTuple

import numpy as np
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ....compute import slug
from ....compute.pumping import runs_in_waves
from ....compute.straightness import MOST_SEARCHED, SIGNIFICANT, Trace
from ....language.numbers import fixed
from ...cautions import Doubt
from ...doubts.mends import setting
from ...results import Mend, ResultWarning
from .doubts import initial_doubt, record_of, rest_doubt, start_doubt, starting_at, trace_of
from .recovery import Recovery
from .shape import stray_doubt, stray_in, turn_doubt, turn_in
from .sheet import SlugSheet

MOVES_T = 0.12  # in ln T
MOST_ERROR = 0.11  # of ln T
WAVES_OVER, MISFIT_OVER = 0.012, 0.03  # of H0
LEAST_SPECIFIC_STORAGE = 2e-7  # 1/m; even sound rock stores more
MOST_STORATIVITY = 0.35

DOES_NOT_FIT = Doubt(
    "model_misfit",
    _("The readings lie off Cooper's curve by %(percent)s percent of the initial displacement."),
    "slug",
    causes=_(
        "The screen may be clogged or may not span the aquifer, or the start, the static level or "
        "a reading may be wrong."
    ),
    advice=_("Look at the residuals. If the readings are right, use a straight-line method."),
)
STORATIVITY_IMPLAUSIBLE = Doubt(
    "storativity_implausible",
    _("The curve that fits best has a storativity that no aquifer has."),
    "slug",
    causes=_(
        "A clogged screen, a screen that does not span the aquifer, or a wrong initial "
        "displacement can do this, and k is then wrong too."
    ),
    advice=_("Develop the well and repeat the test. For a short screen, use Hvorslev's method."),
)
CURVES_ALIKE = Doubt(
    "curve_ill_defined",
    _("Curves whose values of k differ by over a quarter fit the readings about equally well."),
    causes=_("The readings are too few or too coarse to tell one curve's shape from another's."),
    advice=_("Repeat the test with a logger or a larger slug, or use a straight-line method."),
)
START_DISTURBED = Doubt(
    "start_unclear",
    _("The curve that fits best does not start from the first reading at time zero."),
    "curve",
    causes=_("That reading may be a splash, or may have been taken before or after time zero."),
    advice=_("Exclude the readings that were taken while the slug went in."),
)


class Trial(NamedTuple):
    """What one more unknown would do to a fit, to first order."""

    value: float
    significance: float  # in standard errors
    change: float  # in ln T


def curve_doubt(
    sheet: SlugSheet, recovery: Recovery, used: np.ndarray, fit: slug.CooperFit
) -> ResultWarning | None:
    """One at most: the one that names the likeliest cause."""
    whole = record_of(sheet, recovery)
    record, trace = whole[used], trace_of(whole, recovery)[used]
    if (stray := _stray(trace, fit)) is not None:
        return stray_doubt(record, stray)
    if doubt := start_doubt(sheet, recovery, whole):
        return doubt
    if (turn := turn_in(trace)) is not None:
        return turn_doubt(record, turn)
    residuals = trace.values - fit.ratios
    # An error in the static level is in H0 too, if that is the first reading.
    offset = 1 - fit.ratios * (not sheet.initial_displacement)
    is_held = not 1.01 * slug.ALPHAS[0] < fit.alpha < 0.99 * slug.ALPHAS[1]
    if is_held:  # α can then take up nothing, and the residuals say little about H0
        best = rest = _trial(trace, fit._replace(slopes=fit.slopes * [1, 0]), offset)
    else:
        rest, size = _trial(trace, fit, offset), _trial(trace, fit, fit.ratios)
        best = max(rest, size, key=lambda trial: trial.significance)
    if best.significance > SIGNIFICANT - 1 and abs(best.change) > MOVES_T:
        if best is rest:
            return rest_doubt(sheet, recovery, whole, rest.value)
        if sheet.initial_displacement:
            return initial_doubt(1 + best.value)
        mends = [starting_at(whole, 1)] if len(used) > 5 else []
        return START_DISTURBED(marks=whole.paths([0]), mends=mends)
    misfit = math.sqrt(np.mean(residuals**2))
    if misfit > 2 * math.sqrt(np.mean(trace.errors**2)) and (
        misfit > MISFIT_OVER or (misfit > WAVES_OVER and runs_in_waves([residuals]))
    ):
        return DOES_NOT_FIT(percent=fixed(misfit * 100, 1), marks=["readings"], mends=_line(sheet))
    length, casing_radius, radius = sheet.screen
    storativity = fit.alpha * (casing_radius / radius) ** 2
    if is_held or not LEAST_SPECIFIC_STORAGE * length < storativity < MOST_STORATIVITY:
        return STORATIVITY_IMPLAUSIBLE(marks=["method"])
    if _error_of_ln_t(trace, fit) > MOST_ERROR:
        return CURVES_ALIKE(marks=["readings"], mends=_line(sheet))
    return None


def _line(sheet: SlugSheet) -> list[Mend | None]:
    if sheet.water_table is None:
        return []
    return [setting(gettext("Use Hvorslev's method"), {"method": "hvorslev"})]


def _stray(trace: Trace, fit: slug.CooperFit) -> int | None:
    """The reading that is far further off than the others, if T changes without it."""
    if len(trace) < 6:
        return None
    off = np.abs(trace.values - fit.ratios)
    index = stray_in(trace)
    index = int(off.argmax()) if index is None else index
    if off[index] < 3 * trace.errors[index]:
        return None
    others = trace.without(index)
    if len(others) > 10 * MOST_SEARCHED and off[index] < 1:
        return None
    again = slug.fit_cooper(others.times, others.values)
    left, before = (float(np.sum(each**2)) for each in (others.values - again.ratios, off))
    return index if left < before / 3 and abs(math.log(again.rate / fit.rate)) > MOVES_T else None


def _trial(trace: Trace, fit: slug.CooperFit, effect: np.ndarray) -> Trial:
    """`effect` is what a unit of the further unknown would add to each reading."""
    columns, residuals = np.column_stack([fit.slopes, effect]), trace.values - fit.ratios
    inverse = np.linalg.pinv(columns)
    change, _alpha, value = inverse @ residuals
    left = residuals - columns @ (inverse @ residuals)
    error = float(np.linalg.norm(inverse[2] * _errors(trace, left, 3)))
    return Trial(float(value), abs(value) / error if error else 0.0, float(change))


def _errors(trace: Trace, residuals: np.ndarray, unknowns: int) -> np.ndarray:
    scatter = math.sqrt(residuals @ residuals / max(len(trace) - unknowns, 1))
    return np.maximum(trace.errors, scatter)


def _error_of_ln_t(trace: Trace, fit: slug.CooperFit) -> float:
    """From the readings' errors, and from that of H0, which they all share."""
    weights = np.linalg.pinv(fit.slopes)[0]
    own = np.linalg.norm(weights * _errors(trace, trace.values - fit.ratios, 2))
    return math.hypot(own, weights @ fit.ratios * trace.errors.min())
