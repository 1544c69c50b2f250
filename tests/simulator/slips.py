"""These mishaps befall more than one kind of test."""

from itertools import pairwise

import numpy as np

from .bench import HOUR, UNITS, clock, log_uniform, pick, typed


def steady(progress):
    """A pace maps the share of the test's time to the share of a steady test's flow."""
    return progress


def clogging(rng):
    """Return a pace at which k ends 1.5 to 10 times lower than it began."""
    decay = np.log(log_uniform(rng, 1.5, 10))
    return lambda progress: (1 - np.exp(-decay * progress)) / decay


def opening_leak(rng):
    """Return a pace that becomes 1.5 to 10 times faster part of the way through."""
    onset, gain = rng.uniform(0.15, 0.85), log_uniform(rng, 1.5, 10)
    return lambda progress: progress + (gain - 1) * np.maximum(progress - onset, 0)


def number_in(text):
    return float(text.split()[0])


def scaled(text, factor):
    """Multiply a typed quantity, and keep its unit."""
    number, unit = text.split()
    return f"{float(number) * factor:.8g} {unit}"


def under_unit(text, meant, typed_under):
    """Write the number that is right in one unit under another."""
    number, unit = text.split()
    value = float(number) * UNITS[unit] / UNITS[meant] * UNITS[typed_under]
    return typed(value, typed_under)


def confuse_mm_and_cm(rng, text):
    return under_unit(text, *pick(rng, ("mm", "cm"), ("cm", "mm")))


def slip_decimal(rng, readings, field):
    """Move the decimal point of one reading by one place."""
    reading = pick(rng, *(row for row in readings if number_in(row[field])))
    reading[field] = scaled(reading[field], pick(rng, 10, 0.1))


def transpose_digits(rng, readings, field):
    """Swap two neighbouring digits of one reading."""
    swaps = []
    for reading in readings:
        text = reading[field]
        places = [place for place, sign in enumerate(text.split()[0]) if sign.isdigit()]
        for left, right in pairwise(places):
            if text[left] != text[right]:
                swaps.append((reading, left, right))
    if not swaps:  # every reading is like 22 or 7
        slip_decimal(rng, readings, field)
        return
    reading, left, right = pick(rng, *swaps)
    signs = list(reading[field])
    signs[left], signs[right] = signs[right], signs[left]
    reading[field] = "".join(signs)


def change_clock(rng, readings, times):
    """Write times of day from a clock that is put an hour forward or back during the test."""
    shifted = times + pick(rng, 7, 8, 9) * HOUR
    shifted[rng.integers(1, len(times)) :] += pick(rng, HOUR, -HOUR)
    for reading, time in zip(readings, shifted, strict=True):
        reading["time"] = clock(time)


def per_interval(totals):
    return np.abs(np.diff(totals, prepend=totals[0]))
