"""These constant-head tests went wrong."""

import numpy as np

from . import bench, slips
from .bench import Scale, log_uniform, pick
from .constant_head import draw_cell, running_record, trials_at_rising_heads
from .scenarios import flawed, traceless

DENSEST_SAND = 0.25  # the void ratio of a well-graded sand and gravel, fully compacted


def _with_record(rng, pace=slips.steady, retyped=None):
    cell = draw_cell(rng)
    schedule = cell.draw_schedule(rng, *bench.BY_HAND)
    record = cell.record(rng, schedule, cell.volumes(rng, schedule, pace), retyped=retyped)
    return cell.case(rng, series=[record])


@flawed
def clogging(rng):
    return _with_record(rng, slips.clogging(rng))


@flawed
def leak_opens(rng):
    return _with_record(rng, slips.opening_leak(rng))


@flawed
def volumes_per_interval(rng):
    return _with_record(rng, retyped=slips.per_interval)


@flawed
def cylinder_emptied(rng):
    def start_again(totals):
        after = rng.integers(2, len(totals) - 1)
        return np.append(totals[:after], totals[after:] - totals[after - 1])

    return _with_record(rng, retyped=start_again)


@flawed
def slipped_decimal(rng):
    case = _with_record(rng)
    slips.slip_decimal(rng, case.sheet["series"][0]["readings"], "volume")
    return case


@flawed
def transposed_digits(rng):
    case = _with_record(rng)
    slips.transpose_digits(rng, case.sheet["series"][0]["readings"], "volume")
    return case


@flawed
def slip_in_one_trial(rng):
    case = trials_at_rising_heads(rng)
    pick(rng, slips.slip_decimal, slips.transpose_digits)(rng, case.sheet["trials"], "volume")
    return case


@flawed
def minutes_under_seconds_in_one_trial(rng):
    case = trials_at_rising_heads(rng)
    trial = pick(rng, *case.sheet["trials"])
    trial["time"] = slips.under_unit(trial["time"], "min", "s")
    return case


@flawed
def clogging_between_trials(rng):
    cell = draw_cell(rng)
    speeds = np.geomspace(1, 1 / log_uniform(rng, 1.5, 10), rng.integers(3, 6))
    return cell.case(rng, trials=[cell.trial(rng, cell.head, speed) for speed in speeds])


@flawed
def piping_at_high_gradients(rng):
    cell = draw_cell(rng)
    heads = cell.rising_heads(rng)
    onset, gain = rng.integers(1, len(heads)), log_uniform(rng, 1.5, 10)
    trials = [cell.trial(rng, head, gain if n >= onset else 1) for n, head in enumerate(heads)]
    return cell.case(rng, trials=trials)


def _in_gravel(rng, steps):
    """Forchheimer's law i = v/k + βv² holds, with Ergun's β for the grains that give this k."""
    cell = draw_cell(rng, log_uniform(rng, 3e-3, 5e-2))
    cell.length, cell.diameter = 0.2, pick(rng, 0.152, 0.229)
    n = rng.uniform(0.3, 0.42)
    grain = np.sqrt(cell.k20 * 1e-6 / 9.81 * 150 * (1 - n) ** 2 / n**3)
    beta = 1.75 * (1 - n) / (9.81 * grain * n**3)
    heads = rng.uniform(0.02, 0.06) * steps
    speeds = 2 / (1 + np.sqrt(1 + 4 * beta * cell.k20**2 * heads / cell.length))
    trials = [cell.trial(rng, head, speed) for head, speed in zip(heads, speeds, strict=True)]
    return cell.case(rng, trials=trials)


@flawed
def non_darcy_flow(rng):
    return _in_gravel(rng, np.linspace(1, rng.uniform(2.5, 8), rng.integers(3, 7)))


@traceless
def non_darcy_flow_at_one_gradient(rng):
    """One gradient cannot show that k depends on the gradient."""
    return _in_gravel(rng, np.full(3, rng.uniform(1, 5)))


@flawed
def volume_too_small(rng):
    """One to five divisions of the cylinder are collected."""
    cell = draw_cell(rng, log_uniform(rng, 1e-6, 1e-5))
    cylinder = Scale(1e-6, "mL")
    time = max(5, round(rng.uniform(1, 5) * cylinder.division / cell.flow(cell.head)))
    trials = [cell.trial(rng, cell.head, cylinder=cylinder, time=time) for _ in range(3)]
    return cell.case(rng, trials=trials)


@flawed
def head_too_small(rng):
    """The manometers differ by one to five divisions."""
    cell = draw_cell(rng, log_uniform(rng, 1e-3, 2e-2))
    head = rng.uniform(1, 5) * cell.manometer.division
    return cell.case(rng, trials=[cell.trial(rng, head) for _ in range(rng.integers(1, 4))])


@flawed
def wrong_unit_on_the_specimen(rng):
    case = pick(rng, trials_at_rising_heads, running_record)(rng)
    size = pick(rng, "length", "diameter")
    case.sheet[size] = slips.confuse_mm_and_cm(rng, case.sheet[size])
    return case


@flawed
def litres_for_millilitres_in_a_named_sand(rng):
    cell = draw_cell(rng, log_uniform(rng, 2e-5, 1e-3))
    trials = [cell.trial(rng, head) for head in cell.rising_heads(rng)]
    units = pick(rng, ("mL", "L"), ("L", "mL"))
    for trial in trials:
        trial["volume"] = slips.under_unit(trial["volume"], *units)
    return cell.case(rng, trials=trials, classification=pick(rng, "SP", "SW"))


def _weighed_without_its_height(rng, is_possible):
    cell = draw_cell(rng)
    while True:
        void_ratio, height = rng.uniform(0.45, 0.95), cell.length * rng.uniform(1.2, 2)
        apparent = (1 + void_ratio) * cell.length / height - 1
        if (apparent >= DENSEST_SAND) == is_possible:
            break
    case = cell.case(rng, trials=[cell.trial(rng, cell.head)], **cell.weighing(height, void_ratio))
    # k is untouched by this mishap, so the void ratio is what is judged.
    return case._replace(truth=void_ratio, key="void_ratio")


@flawed
def density_from_the_outlets_distance(rng):
    return _weighed_without_its_height(rng, is_possible=False)


@traceless
def density_from_the_outlets_distance_still_possible(rng):
    """A void ratio that comes out at 0.25 or more is one that a dense soil could have."""
    return _weighed_without_its_height(rng, is_possible=True)


@traceless
def whole_height_for_the_length(rng):
    """The specimen's whole height is as ordinary a length as the distance between the outlets."""
    case = trials_at_rising_heads(rng)
    case.sheet["length"] = slips.scaled(case.sheet["length"], round(rng.uniform(1.2, 2), 1))
    return case


@traceless
def trapped_air(rng):
    """Air that stays in the pores lowers every determination alike."""
    case = trials_at_rising_heads(rng)
    return case._replace(truth=case.truth * rng.uniform(1.2, 3))
