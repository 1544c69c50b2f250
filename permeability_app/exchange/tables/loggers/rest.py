"""The level at rest in a record of a slug, from which its displacements are measured."""

import numpy as np

LEAST_SLUG = 0.02  # m
NOTABLE_GAP = 0.03  # of the displacement, between the levels of rest before and after
STEADY_READINGS = 5
STEADY_WITHIN = 0.02  # of the slug's displacement


def before_the_slug(heights: np.ndarray, start: int) -> slice | None:
    """The last steady readings before the one at `start`. A slug takes a while to go in."""
    count = min(STEADY_READINGS, start)
    if not count:
        return None
    runs = np.lib.stride_tricks.sliding_window_view(heights[:start], count)
    displaced = np.abs(heights[start] - np.median(runs, axis=1))
    # Readings just before the start may be steady too, if the start was put a little late.
    moved = float(np.ptp(heights[start:]))
    is_rest = (np.ptp(runs, axis=1) <= STEADY_WITHIN * displaced) & (displaced > moved / 2)
    if not is_rest.any():
        return None
    first = int(np.flatnonzero(is_rest)[-1])
    return slice(first, first + count)


def at_the_end(heights: np.ndarray) -> slice:
    """A few readings are averaged, if the record is long enough for them all to be late."""
    return slice(len(heights) - min(STEADY_READINGS, len(heights) // 20 + 1), len(heights))
