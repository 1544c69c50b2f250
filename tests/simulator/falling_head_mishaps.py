"""These falling-head tests went wrong."""

import numpy as np

from . import bench, slips
from .bench import DAY, HOUR, either_way, log_uniform, pick, typed
from .falling_head import draw_clay, draw_run, head_record, repeats, trials, write_times
from .scenarios import flawed, traceless

WIDEST_STANDPIPE = 0.05


def _by_hand(rng, remaining=None):
    return draw_run(rng, bench.schedule(rng, *bench.BY_HAND), remaining)


def _datum_error(rng, run):
    """Heads are read from the bench below the outlet, or from a scale that starts above it."""
    room = run.start * run.remaining - 0.02
    error = rng.uniform(0.05, 0.6)
    return -error if error < room and rng.random() < 0.5 else error


def _with_wrong_datum(rng, remaining):
    run = draw_run(rng, remaining=remaining)
    datum = _datum_error(rng, run)
    return run.case(rng, series=[run.record(rng, datum=datum) for _ in repeats(rng)])


@flawed
def wrong_datum(rng):
    """The head falls by more than half, so the record bends."""
    return _with_wrong_datum(rng, rng.uniform(0.03, 0.5))


@traceless
def wrong_datum_in_a_short_fall(rng):
    """A head that falls by less than half gives a nearly straight record from any datum."""
    return _with_wrong_datum(rng, rng.uniform(0.5, 0.9))


@traceless
def wrong_datum_in_trials(rng):
    """Trials between the same two marks agree with each other from any datum."""
    run = draw_run(rng)
    datum = _datum_error(rng, run)
    return run.case(rng, trials=[run.trial(rng, datum=datum) for _ in range(3)])


@flawed
def drops_per_interval(rng):
    run = _by_hand(rng)
    fillings = [run.read(rng, run.heads(rng)) for _ in repeats(rng)]
    return run.case(
        rng, series=[run.drop_record(rng, h[0], slips.per_interval(h)) for h in fillings]
    )


@flawed
def clogging(rng):
    run = draw_run(rng)
    return run.case(rng, series=[run.record(rng, slips.clogging(rng))])


@flawed
def clogging_between_trials(rng):
    run = draw_run(rng)
    speeds = np.geomspace(1, 1 / log_uniform(rng, 1.5, 10), rng.integers(3, 6))
    return run.case(rng, trials=[run.trial(rng, speed) for speed in speeds])


@flawed
def leak_opens(rng):
    run = draw_run(rng, remaining=rng.uniform(0.55, 0.9))
    return run.case(rng, series=[run.record(rng, slips.opening_leak(rng))])


@flawed
def slipped_decimal(rng):
    run = _by_hand(rng)
    record = run.record(rng)
    slips.slip_decimal(rng, record["readings"], "head")
    return run.case(rng, series=[record])


@flawed
def transposed_digits(rng):
    run = _by_hand(rng)
    record = run.record(rng)
    slips.transpose_digits(rng, record["readings"], "head")
    return run.case(rng, series=[record])


@flawed
def transposed_digits_in_a_trial(rng):
    case = trials(rng)
    slips.transpose_digits(rng, case.sheet["trials"], pick(rng, "head_end", "time"))
    return case


@flawed
def clock_change(rng):
    run = draw_run(rng, bench.working_day(rng))
    record = run.record(rng)
    slips.change_clock(rng, record["readings"], run.schedule.times)
    return run.case(rng, series=[record])


@flawed
def refill(rng):
    """The standpipe is topped up after one reading, and the record carries on."""
    run = _by_hand(rng)
    heads = run.heads(rng)
    after = rng.integers(2, len(heads) - 1)
    heads[after:] *= run.start / heads[after - 1]
    return run.case(rng, series=[run.head_record(rng, run.scale.read(rng, heads))])


@flawed
def minutes_under_seconds_in_one_trial(rng):
    case = trials(rng)
    trial = pick(rng, *case.sheet["trials"])
    trial["time"] = slips.under_unit(trial["time"], "min", "s")
    return case


@flawed
def mornings_by_the_clock_alone(rng):
    """Each morning's reading is a little later than the last, so the times seem to rise."""
    run, moments = draw_clay(rng)
    minutes = np.sort(rng.choice(90, len(moments), replace=False))
    moments = moments // DAY * DAY + 8 * HOUR + 60 * minutes
    run.schedule = bench.Schedule((moments - moments[0]).astype(float))
    record = run.record(rng)
    write_times(record, map(bench.clock, moments))
    return run.case(rng, series=[record])


@flawed
def forgotten_day(rng):
    """A day or two without a reading are left out of the elapsed hours."""
    run, _moments = draw_clay(rng)
    written = run.schedule.times
    true = written.copy()
    true[rng.integers(1, len(true)) :] += pick(rng, DAY, 2 * DAY)
    run.schedule = bench.Schedule(true)
    record = run.record(rng)
    write_times(record, [f"{time / HOUR:.1f} h" for time in written])
    return run.case(rng, series=[record])


@flawed
def change_too_small(rng):
    """The level moves by one to five divisions in all."""
    run = _by_hand(rng)
    run.remaining = 1 - rng.uniform(1, 5) * run.scale.division / run.start
    if rng.random() < 0.5:
        return run.case(rng, series=[run.record(rng)])
    return run.case(rng, trials=[run.trial(rng) for _ in range(3)])


@flawed
def wrong_unit_on_the_specimen(rng):
    case = pick(rng, trials, head_record)(rng)
    units = pick(rng, ("mm", "cm"), ("cm", "mm"))
    for size in pick(rng, ["length"], ["diameter"], ["length", "diameter"]):
        case.sheet[size] = slips.under_unit(case.sheet[size], *units)
    return case


def _with_standpipe_unit_slip(rng, is_made):
    while True:
        case = trials(rng)
        factor = pick(rng, 10, 0.1)
        bore = slips.number_in(case.sheet["standpipe_diameter"]) / 1000 * factor
        if (0.0015 <= bore <= WIDEST_STANDPIPE) == is_made:
            case.sheet["standpipe_diameter"] = typed(bore, "cm" if factor > 1 else "mm")
            return case


@flawed
def wrong_unit_on_the_standpipe(rng):
    return _with_standpipe_unit_slip(rng, is_made=False)


@traceless
def wrong_unit_gives_another_standpipe(rng):
    """Standpipes of 1.5 to 50 mm are all made, so a tenfold slip among them is unseen."""
    return _with_standpipe_unit_slip(rng, is_made=True)


@flawed
def hours_under_seconds_in_a_named_clay(rng):
    run, _moments = draw_clay(rng)
    record = run.record(rng)
    write_times(record, [f"{time / HOUR:.1f} s" for time in run.schedule.times])
    case = run.case(rng, series=[record])
    case.sheet["classification"] = pick(rng, "CL", "CH")
    return case


@traceless
def wrong_standpipe(rng):
    """The bore of the neighbouring standpipe is as ordinary as the right one."""
    case = pick(rng, trials, head_record)(rng)
    bore = case.sheet["standpipe_diameter"]
    case.sheet["standpipe_diameter"] = slips.scaled(bore, round(either_way(rng, 1.5), 1))
    return case


@traceless
def steady_leak_along_the_wall(rng):
    """A leak that is there from the start grows with the head just as the soil's flow does."""
    case = pick(rng, trials, head_record)(rng)
    return case._replace(truth=case.truth / log_uniform(rng, 1.3, 10))
