"""What goes wrong in slug tests."""

from dataclasses import replace

import numpy as np

from . import slips
from .bench import Schedule, either_way, log_uniform, pick, typed
from .scenarios import flawed, traceless
from .slug import TAPE, ordinary, schedule_for, well, written

LINES = ("hvorslev", "bouwer_rice")


def misbehaving(rng, change, *methods, lags=None):
    """`change` takes the well and the times, and gives H/H0."""
    drawn = well(rng, *methods)
    return written(rng, drawn, schedule_for(rng, drawn, lags), lambda times: change(drawn, times))


def column_of(case):
    return "level" if "static_level" in case.sheet else "displacement"


@flawed
def wrong_static_level(rng):
    offset = pick(rng, 1, -1) * log_uniform(rng, 0.03, 0.4)
    return misbehaving(rng, lambda drawn, times: drawn.ratios(times) + offset)


@flawed
def logger_slips(rng):
    onset, offset = rng.uniform(0.1, 3), pick(rng, 1, -1) * rng.uniform(0.05, 0.3)
    return misbehaving(
        rng, lambda drawn, times: drawn.ratios(times) + offset * (times > onset * drawn.lag)
    )


@flawed
def second_slug(rng):
    onset, size = rng.uniform(0.5, 3), pick(rng, 1, -1) * rng.uniform(0.3, 1)

    def change(drawn, times):
        since = times - onset * drawn.lag
        return drawn.ratios(times) + size * drawn.ratios(since) * (since > 0)

    return misbehaving(rng, change)


@flawed
def logger_started_early(rng):
    drawn, wait = well(rng, is_logged=True), rng.uniform(0.05, 1)

    def ratios(times):
        since = times - wait * drawn.lag
        return np.where(since > 0, drawn.ratios(since), 0.004)

    return written(rng, drawn, schedule_for(rng, drawn, 6), ratios)


@flawed
def stopped_early(rng):
    """The fast start of a real well is then all that there is."""

    def change(drawn, times):
        return 0.8 * drawn.ratios(times) + 0.2 * drawn.ratios(15 * times)

    return misbehaving(rng, change, lags=rng.uniform(0.15, 0.7))


@flawed
def water_swings(rng):
    drawn, swing = well(rng, is_logged=True), rng.uniform(1.5, 6)
    drawn = replace(drawn, lag=rng.uniform(3, 8))

    def ratios(times):
        return np.exp(-times / drawn.lag) * np.cos(swing * times / drawn.lag)

    return written(rng, drawn, schedule_for(rng, drawn), ratios)


@flawed
def slug_too_small_for_a_tape(rng):
    drawn = replace(well(rng, is_logged=False), initial=rng.uniform(0.08, 0.4), scale=TAPE)
    return written(rng, drawn, schedule_for(rng, drawn))


@flawed
def read_too_seldom(rng):
    drawn = well(rng, is_logged=False)
    step = round(drawn.lag * rng.uniform(1.5, 5))
    return written(rng, drawn, Schedule(step * np.arange(6.0)))


@flawed
def slipped_decimal(rng):
    case = ordinary(rng)
    slips.slip_decimal(rng, case.sheet["readings"], column_of(case))
    return case


@flawed
def transposed_digits(rng):
    case = ordinary(rng, is_logged=False)
    slips.transpose_digits(rng, case.sheet["readings"], column_of(case))
    return case


@flawed
def wrong_unit_on_the_casing(rng):
    case = ordinary(rng)
    name = pick(rng, "casing_diameter", "section_diameter")
    case.sheet[name] = slips.confuse_mm_and_cm(rng, case.sheet[name])
    return case


@flawed
def wrong_initial_displacement(rng):
    drawn = well(rng)
    case = written(rng, drawn, schedule_for(rng, drawn))
    factor = either_way(rng, pick(rng, rng.uniform(1.1, 2), 10))
    case.sheet["initial_displacement"] = f"{drawn.initial * factor:.3f} m"
    return case


@flawed
def first_readings_missed(rng):
    drawn = well(rng)
    case = written(rng, drawn, schedule_for(rng, drawn))
    readings, late = case.sheet["readings"], rng.uniform(0.05, 0.5) * drawn.lag
    per_second = 60 if readings[0]["time"].endswith("min") else 1
    readings[:] = [row for row in readings if slips.number_in(row["time"]) * per_second > late]
    return case


@flawed
def draining_pack_not_allowed_for(rng):
    drawn = well(rng, *LINES)
    drawn = replace(drawn, water_table=drawn.top, thickness=drawn.length + 5, initial=0.6)
    case = written(rng, drawn, schedule_for(rng, drawn))
    case.sheet["top"] = typed(drawn.top - rng.uniform(0.3, 2), "m")
    held = 1 + rng.uniform(0.2, 0.35) * ((drawn.radius / drawn.casing) ** 2 - 1)
    return case._replace(truth=case.truth * held)


@flawed
def clogged_screen_under_coopers_curve(rng):
    """A skin with no storage of its own makes the recovery a slow exponential."""
    slower = log_uniform(rng, 3, 20)
    case = misbehaving(rng, lambda drawn, times: np.exp(-times / drawn.lag), "cooper")
    return case._replace(truth=case.truth * slower)


@flawed
def short_screen_under_coopers_curve(rng):
    """Water also comes from above and below, so the flow is soon steady."""
    drawn = well(rng, "hvorslev")
    case = written(rng, drawn, schedule_for(rng, drawn))
    case.sheet["method"] = "cooper"
    return case


@traceless
def clogged_screen_under_a_line(rng):
    case = ordinary(rng, *LINES)
    return case._replace(truth=case.truth * log_uniform(rng, 1.5, 20))


@traceless
def radius_for_the_diameter(rng):
    case = ordinary(rng)
    case.sheet["casing_diameter"] = slips.scaled(case.sheet["casing_diameter"], 0.5)
    return case
