"""These Lugeon tests went wrong. The truth is always the value of the rock as it was found."""

import numpy as np

from . import slips
from .bench import either_way, log_uniform, pick, typed
from .lugeon import draw_rock, laminar, make_artesian
from .scenarios import flawed, traceless


def _level(section, lugeon):
    return np.full(len(section.pressures), lugeon)


@flawed
def odd_stage(rng):
    section, lugeon = draw_rock(rng, high=20, headroom=3)
    lugeons = _level(section, lugeon)
    lugeons[rng.integers(len(lugeons))] *= either_way(rng, log_uniform(rng, 1.5, 6))
    return section.case(rng, lugeons, lugeon)


@flawed
def slipped_decimal_in_a_pressure(rng):
    case = laminar(rng)
    slips.slip_decimal(rng, case.sheet["stages"], "pressure")
    return case


@flawed
def meter_misread(rng):
    case = laminar(rng)
    readings = [reading for stage in case.sheet["stages"] for reading in stage["readings"]]
    field = "volume" if "volume" in readings[0] else "meter_end"
    pick(rng, slips.slip_decimal, slips.transpose_digits)(rng, readings, field)
    return case


@flawed
def minutes_under_seconds_in_one_stage(rng):
    case = laminar(rng)
    for reading in pick(rng, *case.sheet["stages"])["readings"]:
        reading["duration"] = slips.under_unit(reading["duration"], "min", "s")
    return case


@flawed
def running_totals_for_volumes(rng):
    case = laminar(rng)
    while "volume" not in case.sheet["stages"][0]["readings"][0]:
        case = laminar(rng)
    for stage in case.sheet["stages"]:
        totals = np.cumsum([slips.number_in(reading["volume"]) for reading in stage["readings"]])
        for reading, total in zip(stage["readings"], totals, strict=True):
            reading["volume"] = f"{total:.1f} L"
    return case


def _fractured(rng, stays_open):
    """The rock opens at the peak, where the pump may then fail to reach the required pressure."""
    gain = log_uniform(rng, 2.5, 20)
    section, lugeon = draw_rock(rng, 0.5, 6, headroom=gain)
    lugeons, peak, required = _level(section, lugeon), section.peak, section.pressures.copy()
    lugeons[peak] *= gain
    left_open = rng.uniform(0.4, 1) if stays_open else rng.uniform(0, 0.03)
    lugeons[peak + 1 :] *= 1 + (gain - 1) * left_open
    falls_short = rng.random() < 0.6
    if falls_short:
        section.pressures[peak] *= rng.uniform(0.6, 0.9)
        section.pressures[peak:] = np.minimum.accumulate(section.pressures[peak:])
    case = section.case(rng, lugeons, lugeon)
    if rng.random() < 0.7:
        for stage, pressure in zip(case.sheet["stages"], required, strict=True):
            stage["required_pressure"] = typed(pressure, "bar")
    return case


@flawed
def fracture_that_closes(rng):
    return _fractured(rng, stays_open=False)


@flawed
def fracture_that_stays_open(rng):
    return _fractured(rng, stays_open=True)


@flawed
def washout_that_chokes_again(rng):
    """The take grows until a return stage, and then the loosened filling blocks the joint."""
    section, lugeon = draw_rock(rng, high=15, headroom=3)
    count, gain = len(section.pressures), log_uniform(rng, 1.8, 5)
    highest = rng.integers(section.peak + 1, count - 1)
    last = 1 + (gain - 1) * rng.uniform(0, 0.8)
    factors = np.interp(range(count), [0, highest, count - 1], [1, gain, last])
    return section.case(rng, lugeon * factors, lugeon)


@flawed
def packer_slips(rng):
    """Water passes the packer from one stage on, and the crew does not see it."""
    section, lugeon = draw_rock(rng, high=10, headroom=5)
    lugeons = _level(section, lugeon)
    lugeons[rng.integers(1, section.peak + 1) :] *= log_uniform(rng, 2, 10)
    return section.case(rng, lugeons, lugeon)


@flawed
def packer_seen_to_leak(rng):
    section, lugeon = draw_rock(rng)
    case = section.case(rng, lugeon, lugeon / log_uniform(rng, 1.3, 10))
    case.sheet["packer_leak"] = True
    return case


@traceless
def packer_leaks_unseen_throughout(rng):
    """A leak that grows with the pressure from the first stage looks like more open rock."""
    section, lugeon = draw_rock(rng, low=3)
    return section.case(rng, lugeon, lugeon / log_uniform(rng, 1.3, 10))


@flawed
def artesian_head_left_out(rng):
    section, lugeon = draw_rock(rng, low=2, high=20)
    flow = make_artesian(section, lugeon, rng.uniform(0.15, 0.85))
    case = section.case(rng, lugeon, lugeon)
    case.sheet.update(artesian_flow=flow, water_table=pick(rng, "0 m", "0 m", "1 m"))
    return case


def _with_heavy_friction(rng):
    section, lugeon = draw_rock(rng, 5, 80, friction=(0.1, 0.7))
    return section, section.case(rng, lugeon, lugeon)


@flawed
def friction_ignored(rng):
    _section, case = _with_heavy_friction(rng)
    case.sheet["pressure_correction"] = "none"
    return case


@flawed
def friction_not_calibrated(rng):
    _section, case = _with_heavy_friction(rng)
    del case.sheet["friction_loss"]
    return case


@flawed
def friction_from_one_point(rng):
    section, case = _with_heavy_friction(rng)
    flow = section.flows(case.truth).max() * log_uniform(rng, 0.3, 2)
    case.sheet["friction_loss"] = section.calibration(rng, np.array([flow]))
    return case


@flawed
def wrong_unit_on_the_pressures(rng):
    case = laminar(rng)
    units = pick(rng, ("bar", "MPa"), ("bar", "kPa"))
    for stage in case.sheet["stages"]:
        stage["pressure"] = slips.under_unit(stage["pressure"], *units)
    return case


@traceless
def wrong_water_table(rng):
    """A wrong water column bends the loop just as turbulence or dilation does."""
    section, lugeon = draw_rock(rng)
    case = section.case(rng, lugeon, lugeon)
    guesses = ["0 m"] if section.water_table > section.top / 2 else ["dry"]
    case.sheet["water_table"] = pick(rng, *guesses, f"{rng.uniform(0, section.top):.1f} m")
    return case


@traceless
def wrong_section_length(rng):
    """A section of another ordinary length gives the same sheet in other rock."""
    section, lugeon = draw_rock(rng)
    case = section.case(rng, lugeon, lugeon)
    length = pick(rng, *(length for length in (2, 3, 5) if length != section.length))
    case.sheet["bottom"] = typed(section.top + length, "m")
    return case
