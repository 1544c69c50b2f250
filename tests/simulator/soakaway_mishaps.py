"""These soakaway tests went wrong. Most have one fill, so that no other can cover for it."""

import numpy as np

from . import slips
from .bench import HOUR, log_uniform, pick
from .scenarios import flawed, traceless
from .soakaway import draw_fill, draw_fills, draw_pit, draw_rate, written


def _one_fill(rng, **choices):
    pit = draw_pit(rng)
    return pit, draw_fill(rng, pit, draw_rate(rng, pit), **choices)


def _sound(rng):
    pit, fill = _one_fill(rng)
    case = written(rng, pit, [fill])
    return case, case.sheet["fills"][0]["readings"]


@flawed
def decimal_slipped_in_a_level(rng):
    case, readings = _sound(rng)
    slips.slip_decimal(rng, readings, "level")
    return case


@flawed
def digits_transposed_in_a_level(rng):
    case, readings = _sound(rng)
    slips.transpose_digits(rng, readings, "level")
    return case


@flawed
def digits_transposed_in_a_short_test(rng):
    pit, fill = _one_fill(rng, left=rng.uniform(0.4, 0.6))
    case = written(rng, pit, [fill], key="indicative_rate")
    slips.transpose_digits(rng, case.sheet["fills"][0]["readings"], "level")
    return case


@flawed
def decimal_slipped_in_a_time(rng):
    case, readings = _sound(rng)
    slips.slip_decimal(rng, readings, "time")
    return case


@flawed
def topped_up(rng):
    pit, fill = _one_fill(rng)
    at = int(np.argmax(fill.heads < rng.uniform(0.4, 0.7) * pit.head))
    times = np.append(fill.times[:at], fill.times[at] + fill.times)
    return written(
        rng, pit, [fill._replace(times=times, heads=np.append(fill.heads[:at], fill.heads))]
    )


@flawed
def logger_started_before_filling(rng):
    pit, fill = _one_fill(rng, logged=True)
    filling = np.linspace(0.05, 1, rng.integers(4, 12))[:-1] * pit.head
    times = fill.times[1] * np.arange(len(filling) + len(fill.times))
    return written(rng, pit, [fill._replace(times=times, heads=np.append(filling, fill.heads))])


@flawed
def heights_for_depths(rng):
    pit, fill = _one_fill(rng)
    return written(rng, pit, [fill._replace(heads=pit.depth - fill.heads)])


@flawed
def falls_per_interval(rng):
    pit, fill = _one_fill(rng)
    levels = np.append(pit.depth - pit.head, -np.diff(fill.heads))
    return written(rng, pit, [fill._replace(heads=pit.depth - levels)])


@flawed
def left_overnight(rng):
    pit = draw_pit(rng)
    exact = pit.draining(1.0)
    rate = exact[0][-1] / log_uniform(rng, 3 * HOUR, 30 * HOUR)
    fill = draw_fill(rng, pit, rate, left=rng.uniform(0.35, 0.7))
    morning = fill.times[-1] + 16 * HOUR
    found = np.interp(morning * rate, *exact)
    fill = fill._replace(times=np.append(fill.times, morning), heads=np.append(fill.heads, found))
    return written(rng, pit, [fill])


@flawed
def sides_fall_in(rng):
    """The soil seals the floor and the lowest part of the sides."""
    pit = draw_pit(rng)
    rate, lost = draw_rate(rng, pit), rng.uniform(0.03, 0.24) * pit.head
    fill = draw_fill(rng, pit, rate * (1 - 1.5 * lost / pit.head))._replace(truth=rate)
    case = written(rng, pit, [fill])
    case.sheet["fills"][0]["depth_after"] = f"{pit.depth - lost:.2f} m"
    return case


@flawed
def breaks_into_a_void(rng):
    pit, fill = _one_fill(rng)
    at = int(np.argmax(fill.heads < rng.uniform(0.55, 0.72) * pit.head))
    heads = fill.heads - rng.uniform(0.15, 0.3) * pit.head * (np.arange(len(fill.heads)) >= at)
    return written(rng, pit, [fill._replace(heads=np.maximum(heads, 0))])


@flawed
def groundwater_in_the_pit(rng):
    pit, fill = _one_fill(rng, left=0)
    rest = rng.uniform(0.1, 0.6) * pit.head
    case = written(rng, pit, [fill._replace(heads=rest + fill.heads * (1 - rest / pit.head))])
    case.sheet["water_table"] = f"{pit.depth - rest:.2f} m"
    return case


@flawed
def wrong_unit_on_the_pit(rng):
    case, _readings = _sound(rng)
    name = pick(
        rng, *(name for name in ("length", "width", "diameter", "depth") if name in case.sheet)
    )
    case.sheet[name] = slips.under_unit(case.sheet[name], *pick(rng, ("cm", "m"), ("m", "cm")))
    return case


@flawed
def one_fill_in_the_wrong_unit_of_time(rng):
    pit = draw_pit(rng)
    case = written(rng, pit, draw_fills(rng, pit))
    for reading in pick(rng, *case.sheet["fills"])["readings"]:
        reading["time"] = slips.under_unit(reading["time"], "min", "h")
    return case


@traceless
def gravel_not_declared(rng):
    pit = draw_pit(rng, 0.3)
    case = written(rng, pit, draw_fills(rng, pit))
    del case.sheet["fill_porosity"]
    return case


@traceless
def every_time_in_the_wrong_unit(rng):
    case, readings = _sound(rng)
    for reading in readings:
        reading["time"] = slips.under_unit(reading["time"], "min", "s")
    return case
