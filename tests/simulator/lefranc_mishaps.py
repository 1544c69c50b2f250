"""These Lefranc tests went wrong."""

import math

import numpy as np

from . import bench, lefranc, slips
from .bench import Scale, log_uniform, pick, typed
from .lefranc import draw_hole, draw_recovery, draw_recovery_to_rest, held_level, metered
from .scenarios import flawed, traceless


def _by_hand(rng, **choices):
    return draw_recovery(rng, schedule=bench.schedule(rng, *bench.BY_HAND), **choices)


def _misplace_water_table(rng, case, hole, error):
    deeper = hole.water_table + error
    shallower = hole.water_table - error
    case.sheet["water_table"] = f"{pick(rng, deeper, shallower) if shallower > 0 else deeper:.2f} m"
    return case


def _with_wrong_water_table(rng, remaining):
    recovery = draw_recovery(rng, remaining)
    error = min(log_uniform(rng, 0.2, 3), 0.8 * recovery.head)
    return _misplace_water_table(rng, recovery.case(rng), recovery.hole, error)


def _wrongly_dry(rng, remaining):
    case = draw_recovery(rng, remaining, rising=False).case(rng)
    case.sheet["water_table"] = "dry"
    return case


@flawed
def water_table_slightly_wrong_at_rest(rng):
    recovery = draw_recovery_to_rest(rng)
    error = log_uniform(rng, 0.03, 0.3)
    return _misplace_water_table(rng, recovery.case(rng), recovery.hole, error)


@flawed
def wrong_water_table(rng):
    """The level recovers by more than half, so the record shows where it is heading."""
    return _with_wrong_water_table(rng, log_uniform(rng, 0.01, 0.5))


@traceless
def wrong_water_table_in_a_short_recovery(rng):
    """A level that recovers by less than half hardly shows where it would come to rest."""
    return _with_wrong_water_table(rng, rng.uniform(0.5, 0.85))


@flawed
def wrongly_dry(rng):
    """The level recovers by more than half, so the record shows where it is heading."""
    return _wrongly_dry(rng, log_uniform(rng, 0.01, 0.5))


@traceless
def wrongly_dry_in_a_short_recovery(rng):
    """A level that recovers by less than half hardly shows where it would come to rest."""
    return _wrongly_dry(rng, rng.uniform(0.5, 0.85))


@traceless
def wrong_water_table_at_constant_head(rng):
    """A steady flow at one level says nothing of where the water table is."""
    hole = draw_hole(rng)
    case = held_level(rng, hole)
    case.sheet["water_table"] = pick(rng, "dry", f"{hole.water_table + rng.uniform(0.5, 3):.2f} m")
    return case


@flawed
def slipped_decimal(rng):
    case = _by_hand(rng).case(rng)
    slips.slip_decimal(rng, case.sheet["readings"], "level")
    return case


@flawed
def transposed_digits(rng):
    case = _by_hand(rng).case(rng)
    slips.transpose_digits(rng, case.sheet["readings"], "level")
    return case


@flawed
def clock_change(rng):
    recovery = draw_recovery(rng, schedule=bench.working_day(rng))
    case = recovery.case(rng)
    slips.change_clock(rng, case.sheet["readings"], recovery.schedule.times)
    return case


@flawed
def refill(rng):
    recovery = _by_hand(rng, rising=False)
    heads = recovery.hole.rest - recovery.levels(rng)
    after = rng.integers(2, len(heads) - 1)
    heads[after:] *= heads[0] / heads[after - 1]
    return recovery.case(rng, recovery.hole.rest - heads)


@flawed
def drops_per_interval(rng):
    recovery = _by_hand(rng, rising=False)
    recovery.start = 0
    return recovery.case(rng, slips.per_interval(recovery.levels(rng)))


@flawed
def clogging(rng):
    recovery = draw_recovery(rng, rising=False)
    return recovery.case(rng, recovery.levels(rng, slips.clogging(rng)))


@flawed
def leak_opens_round_the_casing(rng):
    recovery = draw_recovery(rng, rng.uniform(0.4, 0.85))
    return recovery.case(rng, recovery.levels(rng, slips.opening_leak(rng)))


@flawed
def change_too_small(rng):
    """The level moves by one to five divisions in all."""
    recovery = _by_hand(rng)
    recovery.remaining = 1 - rng.uniform(1, 5) * recovery.hole.tape.division / recovery.head
    return recovery.case(rng)


@flawed
def water_table_inside_the_section(rng):
    """Only the part of the section below the water table gives water."""
    hole = draw_hole(rng, "section")
    hole.bottom = hole.top + pick(rng, 2, 3, 4)
    wetted = (hole.bottom - hole.top) * rng.uniform(0.2, 0.8)
    hole.water_table = hole.bottom - wetted
    schedule, decay = bench.schedule(rng), -math.log(rng.uniform(0.05, 0.6))
    heads = wetted * rng.uniform(0.5, 0.9) * np.exp(-decay * schedule.kept(rng) / schedule.duration)
    k = hole.area * decay / (schedule.duration * hole.section_factor(wetted))
    levels = hole.casing_height + hole.water_table + heads
    return hole.case(k, "rising_head", hole.level_rows(rng, schedule, levels))


def _glover(depth, radius):
    """Return Q/k of water that stands this deep in a dry hole, by Glover's solution."""
    ratio = radius / depth
    return 2 * np.pi * depth**2 / (np.arcsinh(1 / ratio) - np.hypot(1, ratio) + ratio)


@flawed
def level_held_inside_a_dry_section(rng):
    hole = draw_hole(rng, "section", dry=True)
    depth = round((hole.bottom - hole.top) * rng.uniform(0.3, 0.95), 2)
    flow = log_uniform(rng, 0.3, 80) * bench.UNITS["L/min"]
    level = typed(hole.casing_height + hole.bottom - depth, "m")
    k = flow / _glover(depth, hole.radius)
    return hole.case(k, "constant_head", metered(rng, flow), level=level)


@flawed
def level_falls_inside_a_dry_section(rng):
    hole, schedule = draw_hole(rng, "section", dry=True), bench.schedule(rng)
    depths = (hole.bottom - hole.top) * np.linspace(1, rng.uniform(0.2, 0.7), 100)
    steps = -np.diff(depths) * hole.area / _glover(depths[1:], hole.radius)
    k = steps.sum() / schedule.duration
    standing = np.interp(schedule.kept(rng), np.append(0, np.cumsum(steps)) / k, depths)
    levels = hole.casing_height + hole.bottom - standing
    return hole.case(k, "falling_head", hole.level_rows(rng, schedule, levels))


@flawed
def open_hole_recovered(rng):
    return lefranc.open_hole_case(rng, rng.uniform(0.5, 0.99))


@flawed
def wrong_unit_on_the_casing(rng):
    case = pick(rng, lefranc.falling_head, lefranc.constant_head)(rng)
    case.sheet["casing_diameter"] = slips.confuse_mm_and_cm(rng, case.sheet["casing_diameter"])
    return case


@traceless
def wrong_casing(rng):
    """The next size of casing is as ordinary as the right one."""
    case = lefranc.falling_head(rng)
    factor = round(bench.either_way(rng, rng.uniform(1.15, 1.35)), 2)
    case.sheet["casing_diameter"] = slips.scaled(case.sheet["casing_diameter"], factor)
    return case


@flawed
def clogging_at_constant_head(rng):
    return held_level(rng, draw_hole(rng), slips.clogging(rng))


@flawed
def leak_opens_at_constant_head(rng):
    return held_level(rng, draw_hole(rng), slips.opening_leak(rng))


@flawed
def meter_misread(rng):
    case = lefranc.constant_head(rng)
    pick(rng, slips.slip_decimal, slips.transpose_digits)(rng, case.sheet["readings"][-3:], "meter")
    return case


@flawed
def meter_barely_moves(rng):
    """The meter moves by one to five counts in the last two intervals, which give the flow."""
    hole = draw_hole(rng)
    meter, step = Scale(1e-3, "L"), 5 * bench.MINUTE
    flow = rng.uniform(1, 5) * meter.division / (2 * step)
    readings = metered(rng, flow, meter=meter, step=step)
    return hole.case(flow / (hole.shape_factor * hole.rest), "constant_head", readings)
