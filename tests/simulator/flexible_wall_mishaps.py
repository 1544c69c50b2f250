"""These flexible-wall tests went wrong."""

import numpy as np

from .bench import MINUTE, either_way, log_uniform, pick
from .flexible_wall import draw_cell, logged, refilled_burette, separate_trials, steady_readings
from .scenarios import flawed, traceless

BOTH_ENDS = ("constant_head", "rising_tail", "constant_flow")
MEASURED = ("inflow", "outflow", "inlet_level", "mercury_difference")


def _stage(case):
    return case.sheet["stages"][0]


def _relabelled(text, unit):
    return f"{text.split()[0]} {unit}"


def _with_soil(rng, soil):
    cell = draw_cell(rng)
    return cell.case(rng, readings=cell.readings(rng, soil))


@flawed
def inlet_line_leaks(rng):
    cell = draw_cell(rng, *BOTH_ENDS)
    return cell.case(rng, readings=cell.readings(rng, inlet=log_uniform(rng, 1.1, 3)))


@flawed
def membrane_leaks(rng):
    """Cell water enters the specimen, which holds back the inflow and adds to the outflow."""
    cell, leak = draw_cell(rng, *BOTH_ENDS), rng.uniform(0.1, 1.5)
    readings = cell.readings(rng, inlet=1 - leak * rng.uniform(0, 0.5), outlet=1 + leak)
    return cell.case(rng, readings=readings)


@traceless
def leak_with_one_end_read(rng):
    """A steady leak looks like a steady flow. The report says that the balance was not checked."""
    cell = draw_cell(rng, "falling_head")
    return cell.case(rng)._replace(truth=cell.k20 / log_uniform(rng, 1.3, 3))


@flawed
def stopped_while_k_still_falls(rng):
    excess, pace = log_uniform(rng, 1, 6), rng.uniform(1.5, 4)
    return _with_soil(rng, lambda progress: 1 + excess * np.exp(-pace * progress))


@flawed
def clogging(rng):
    final = 1 / log_uniform(rng, 1.5, 10)
    return _with_soil(rng, lambda progress: final**progress)


@flawed
def side_wall_leak_opens_late(rng):
    start, factor = rng.uniform(0.6, 0.9), log_uniform(rng, 1.5, 5)
    return _with_soil(rng, lambda progress: factor if progress > start else 1)


@flawed
def unsaturated(rng):
    """Air that halves k leaves B far below 0.9."""
    case = steady_readings(rng)
    case.sheet["b_value"] = round(rng.uniform(0.2, 0.85), 2)
    return case._replace(truth=case.truth * log_uniform(rng, 1.1, 3))


@flawed
def stones_limit_the_flow(rng):
    """Porous stones and lines pass about as much as a specimen of 1e-5 m/s."""
    cell = draw_cell(rng, "constant_head")
    cell.k20 = log_uniform(rng, 1e-6, 1e-4)
    cell.resistance = cell.k20 / log_uniform(rng, 5e-6, 5e-5) / cell.conductance
    cell.times = MINUTE * np.arange(7.0)
    return cell.case(rng)


@flawed
def rising_tailwater_taken_as_constant(rng):
    case = draw_cell(rng, "rising_tail").case(rng)
    case.sheet["method"] = "falling_head"
    return case


@flawed
def back_pressure_left_out(rng):
    case = draw_cell(rng, "constant_head", "falling_head", "rising_tail").case(rng)
    del _stage(case)["outlet_pressure"]
    return case


@flawed
def pressures_swapped(rng):
    case = draw_cell(rng, "constant_head", "falling_head", "rising_tail").case(rng)
    stage = _stage(case)
    first, second = pick(rng, ("inlet", "outlet"), ("inlet", "cell"))
    stage[f"{first}_pressure"], stage[f"{second}_pressure"] = (
        stage[f"{second}_pressure"],
        stage[f"{first}_pressure"],
    )
    return case


@flawed
def wrong_unit_on_the_pressures(rng):
    """The panel reads in bar, and the boxes were left in kPa."""
    case = draw_cell(rng, "constant_head", "rising_tail").case(rng)
    for name, text in _stage(case).items():
        if name.endswith("_pressure"):
            _stage(case)[name] = f"{float(text.split()[0]) / 100:g} kPa"
    return case


@flawed
def wrong_unit_on_the_specimen(rng):
    case = steady_readings(rng)
    for name in pick(rng, ["length"], ["diameter"], ["length", "diameter"]):
        case.sheet[name] = _relabelled(case.sheet[name], "cm")
    return case


@flawed
def wrong_unit_on_the_burettes(rng):
    """The areas are known in mm², and the boxes were left in cm²."""
    case = draw_cell(rng, "falling_head", "rising_tail", "mercury_falling_head").case(rng)
    for name in ("inlet_area", "outlet_area"):
        case.sheet[name] = f"{float(case.sheet[name].split()[0]) * 100:g} cm2"
    return case


@flawed
def volumes_per_interval(rng):
    case = draw_cell(rng, "constant_head", "constant_flow").case(rng)
    readings = _stage(case)["readings"]
    for name in ("inflow", "outflow"):
        totals = [float(reading[name].split()[0]) for reading in readings]
        for reading, volume in zip(readings, np.diff(totals, prepend=totals[0]), strict=True):
            reading[name] = f"{volume:.2f} cm3"
    return case


@flawed
def refill_not_ticked(rng):
    case = refilled_burette(rng)
    readings = _stage(case)["readings"]
    readings.remove(next(reading for reading in readings if reading.get("refilled")))
    return case


@flawed
def slipped_decimal(rng):
    case = steady_readings(rng)
    reading = pick(rng, *_stage(case)["readings"][1:])
    name = pick(rng, *(name for name in MEASURED if name in reading))
    number, unit = reading[name].split()
    reading[name] = f"{float(number) * either_way(rng, 10):g} {unit}"
    return case


@flawed
def slip_in_one_trial(rng):
    case = separate_trials(rng)
    trial = pick(rng, *_stage(case)["trials"])
    trial["outflow"] = f"{float(trial['outflow'].split()[0]) * either_way(rng, 10):g} cm3"
    return case


@flawed
def logger_not_grouped(rng):
    return logged(rng).case(rng)


@flawed
def read_too_often(rng):
    cell = draw_cell(rng)
    cell.times = cell.times / log_uniform(rng, 8, 40)
    return cell.case(rng)


@traceless
def hours_under_minutes(rng):
    """Every time is sixty times too short, as it would be in a more open soil."""
    case = steady_readings(rng)
    for reading in _stage(case)["readings"]:
        reading["time"] = f"{float(reading['time'].split()[0]) / 60:g} min"
    return case
