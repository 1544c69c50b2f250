"""These pumping tests went wrong, or were fitted by a model that their aquifer does not follow."""

import math

import numpy as np

from . import slips
from .bench import DAY, MINUTE, either_way, log_uniform, pick
from .pumping import (
    draw_aquifer,
    draw_leaky,
    draw_steady_aquifer,
    draw_steps,
    draw_water_table,
    with_rates,
    with_recovery,
)
from .pumping_laws import law_with_supply, leaky_law, stepped
from .scenarios import flawed, traceless


def _second_reading(aquifer):
    return aquifer.times[aquifer.times > 0][1]


def _onset(rng, aquifer):
    """Return a time after the record has begun in every well, and before its second half."""
    earliest = 3 * max(_second_reading(aquifer), aquifer.u(aquifer.distances[-1], 1))
    return log_uniform(rng, earliest, aquifer.duration / 2)


@flawed
def leakage(rng):
    """Water leaks through the confining bed, as Hantush and Jacob describe."""
    aquifer = draw_aquifer(rng, confined=True)
    onset = _onset(rng, aquifer)
    law = leaky_law(aquifer, onset)
    return aquifer.fitted(rng, aquifer.wells(rng, law))


@flawed
def delayed_yield(rng):
    """The water table drains late, as Boulton describes."""
    aquifer = draw_aquifer(rng, confined=False)
    elastic, delay = log_uniform(rng, 2e-4, 3e-3), log_uniform(rng, 20 * MINUTE, DAY)
    law = law_with_supply(aquifer, lambda p: p * (elastic + aquifer.storativity / (1 + p * delay)))
    return aquifer.fitted(rng, aquifer.wells(rng, law))


def _bounded(rng, aquifer, sign, onset):
    image = math.sqrt(2.25 * aquifer.diffusivity * onset)

    def law(distance, times):
        mirrored = aquifer.theis(math.hypot(image, distance), times)
        return aquifer.theis(distance, times) + sign * mirrored

    return aquifer.wells(rng, law)


@flawed
def barrier_boundary(rng):
    aquifer = draw_aquifer(rng)
    return aquifer.fitted(rng, _bounded(rng, aquifer, 1, _onset(rng, aquifer)))


@traceless
def barrier_felt_from_the_start(rng):
    """A barrier that is felt before the second reading looks like half the transmissivity."""
    aquifer = draw_aquifer(rng, confined=True, wells=1)
    onset = _second_reading(aquifer) * log_uniform(rng, 0.05, 1)
    return aquifer.fitted(rng, _bounded(rng, aquifer, 1, onset))


@flawed
def recharge_boundary(rng):
    aquifer = draw_aquifer(rng)
    return aquifer.fitted(rng, _bounded(rng, aquifer, -1, _onset(rng, aquifer)))


def _with_rate_step(rng, aquifer, when, factor):
    def law(distance, times):
        return aquifer.theis(distance, times) + (factor - 1) * aquifer.theis(distance, times - when)

    return aquifer.fitted(rng, aquifer.wells(rng, law))


@flawed
def recovery_left_in(rng):
    aquifer = draw_aquifer(rng)
    return _with_rate_step(rng, aquifer, aquifer.duration * rng.uniform(0.4, 0.9), 0)


@flawed
def rate_change(rng):
    aquifer = draw_aquifer(rng)
    factor = either_way(rng, rng.uniform(1.15, 2))
    return _with_rate_step(rng, aquifer, _onset(rng, aquifer), factor)


@flawed
def swapped_wells(rng):
    aquifer = draw_aquifer(rng, wells=pick(rng, 2, 3))
    wells = aquifer.wells(rng)
    one, other = (wells[place] for place in rng.choice(len(wells), 2, replace=False))
    one["distance"], other["distance"] = other["distance"], one["distance"]
    return aquifer.fitted(rng, wells)


@flawed
def wrong_start(rng):
    """The pump started 2 to 60 minutes before or after the watch."""
    aquifer = draw_aquifer(rng)
    lead = pick(rng, 1, -1) * log_uniform(rng, 2, 60) * MINUTE
    wells = aquifer.wells(rng, lambda distance, times: aquifer.theis(distance, times + lead))
    return aquifer.fitted(rng, wells)


@flawed
def pump_start_with_elapsed_times(rng):
    aquifer = draw_aquifer(rng)
    case = aquifer.fitted(rng, aquifer.wells(rng))
    case.sheet["pump_started"] = f"{rng.integers(6, 18):02}:{pick(rng, 0, 15, 30):02}:00"
    return case


@flawed
def static_level_not_subtracted(rng):
    aquifer = draw_aquifer(rng)
    depth = log_uniform(rng, 1, 20 if aquifer.confined else aquifer.thickness / 2)
    return aquifer.fitted(rng, aquifer.wells(rng, datum=depth))


@flawed
def slipped_decimal(rng):
    aquifer = draw_aquifer(rng)
    wells = aquifer.wells(rng)
    slips.slip_decimal(rng, pick(rng, *wells)["readings"], "drawdown")
    return aquifer.fitted(rng, wells)


@flawed
def straight_line_through_early_time(rng):
    aquifer = draw_aquifer(rng, confined=False)
    return aquifer.case(rng, "cooper_jacob", aquifer.wells(rng))


@flawed
def thiem_wells_too_close(rng):
    """The two drawdowns differ by one to five divisions of the tape."""
    aquifer = draw_steady_aquifer(rng, wells=2)
    aquifer.tape = aquifer.tape._replace(division=0.01)
    slope = aquifer.rate / (2 * math.pi * aquifer.transmissivity)
    ratio = math.exp(rng.uniform(0.01, 0.05) / slope)
    aquifer.distances = np.round(aquifer.distances[0] * np.array([1, ratio]), 2)
    return aquifer.case(rng, "thiem", aquifer.steady_wells(rng))


@flawed
def thiem_swapped_wells(rng):
    aquifer = draw_steady_aquifer(rng, wells=3)
    wells, first = aquifer.steady_wells(rng), rng.integers(2)
    one, other = wells[first : first + 2]
    one["distance"], other["distance"] = other["distance"], one["distance"]
    return aquifer.case(rng, "thiem", wells)


@traceless
def thiem_with_one_of_two_wells_sluggish(rng):
    """Any two drawdowns lie on a straight line, even when a silted well shows too little."""
    aquifer = draw_steady_aquifer(rng, confined=True, wells=2)
    wells = aquifer.steady_wells(rng)
    wells[1]["drawdown"] = slips.scaled(wells[1]["drawdown"], round(rng.uniform(0.5, 0.9), 1))
    return aquifer.case(rng, "thiem", wells)


@traceless
def wrong_rate(rng):
    """The pump's rated flow, typed for its real one, scales k and keeps the curve's shape."""
    aquifer = draw_aquifer(rng)
    wells = aquifer.wells(rng)
    aquifer.rate *= rng.uniform(1.2, 2)
    return aquifer.fitted(rng, wells)


@flawed
def delayed_yield_of_layers(rng):
    """Theis's curve is fitted to an aquifer that follows Neuman's."""
    aquifer, law = draw_water_table(rng)
    return aquifer.case(rng, "theis", aquifer.wells(rng, law))


@flawed
def step_left_off_the_sheet(rng):
    aquifer = draw_aquifer(rng, confined=True)
    steps = draw_steps(rng, aquifer)
    wells = aquifer.wells(rng, stepped(aquifer.theis, steps))
    del steps[rng.integers(len(steps))]
    return with_rates(rng, aquifer.case(rng, "theis", wells), steps)


@flawed
def stop_at_the_wrong_time(rng):
    """The stop is typed 10 minutes to 2 hours early or late."""
    aquifer = draw_aquifer(rng, confined=True)
    stop = with_recovery(aquifer)
    wells = aquifer.wells(rng, stepped(aquifer.theis, [(stop, 0)]))
    typed = stop + pick(rng, 1, -1) * round(log_uniform(rng, 10, 120)) * MINUTE
    return with_rates(
        rng, aquifer.case(rng, pick(rng, "theis", "theis_recovery"), wells), [(typed, 0)]
    )


@flawed
def recovery_timed_from_the_stop(rng):
    aquifer = draw_aquifer(rng, confined=True)
    stop = aquifer.duration
    law = stepped(aquifer.theis, [(stop, 0)])
    aquifer.times = aquifer.times[aquifer.times > 0]
    wells = aquifer.wells(rng, lambda distance, times: law(distance, times + stop))
    return with_rates(
        rng, aquifer.case(rng, pick(rng, "theis", "theis_recovery"), wells), [(stop, 0)]
    )


@flawed
def recovery_from_a_wrong_static_level(rng):
    """Only the recovery is read, against a level that is 3 to 50 cm out."""
    aquifer = draw_aquifer(rng, confined=True)
    stop, datum = with_recovery(aquifer), log_uniform(rng, 0.03, 0.5)
    aquifer.times = aquifer.times[aquifer.times > stop]
    wells = aquifer.wells(rng, stepped(aquifer.theis, [(stop, 0)]), datum)
    method = pick(rng, "theis", "theis_recovery")
    return with_rates(rng, aquifer.case(rng, method, wells), [(stop, 0)])


@flawed
def recovery_line_through_early_time(rng):
    aquifer = draw_aquifer(rng, confined=False)
    stop = with_recovery(aquifer)
    wells = aquifer.wells(rng, stepped(aquifer.theis, [(stop, 0)]))
    return with_rates(rng, aquifer.case(rng, "theis_recovery", wells), [(stop, 0)])


@flawed
def recovery_line_in_a_leaky_aquifer(rng):
    aquifer, law = draw_leaky(rng)
    stop = with_recovery(aquifer)
    wells = aquifer.wells(rng, stepped(law, [(stop, 0)]))
    return with_rates(rng, aquifer.case(rng, "theis_recovery", wells), [(stop, 0)])


@flawed
def barrier_fitted_as_leakage(rng):
    aquifer = draw_aquifer(rng, confined=True)
    return aquifer.case(rng, "hantush_jacob", _bounded(rng, aquifer, 1, _onset(rng, aquifer)))


@flawed
def barrier_fitted_as_delayed_yield(rng):
    aquifer = draw_aquifer(rng, confined=False)
    return aquifer.case(rng, "neuman", _bounded(rng, aquifer, 1, _onset(rng, aquifer)))


@flawed
def water_table_not_yet_draining(rng):
    """The test is stopped within half an hour, on the level part of Neuman's curve."""
    aquifer, law = draw_water_table(rng)
    aquifer.times = np.unique(np.round(np.geomspace(30, rng.uniform(10, 30) * MINUTE, 15)))
    return aquifer.case(rng, "neuman", aquifer.wells(rng, law))
