"""Faults in the shape of a recovery that spoil any method: a stray reading, and a second slug."""

import numpy as np
from django.utils.translation import gettext

from ....compute.straightness import Trace
from ...doubts.decay import LEVEL_TURNS_BACK
from ...doubts.mends import excluding
from ...doubts.records import STRAY_READING, Record
from ...results import ResultWarning

STANDS_OUT = 6  # reading errors
TURNS_BY = 0.08  # of H0


def stray_in(trace: Trace) -> int | None:
    """A recovery only falls, so a reading that is outside both its neighbours is wrong."""
    values = trace.values
    before, after = np.append(np.inf, values[:-1]), np.append(values[1:], -np.inf)
    rises = np.maximum(values - before, after - values)
    if len(trace) < 5 or (rises / trace.errors).max() < STANDS_OUT:
        return None
    # The rise is between two readings. The stray is the one without which the rest fall smoothly.
    first = int(np.argmax(np.diff(values)))
    roughness = []
    for index in (first, first + 1):
        rest = trace.without(index)[max(first - 2, 0) : first + 3]
        if (np.diff(rest.values) / rest.errors[1:]).max() < STANDS_OUT:
            speeds = np.diff(np.log(np.maximum(rest.values, rest.errors))) / np.diff(rest.times)
            roughness.append((float(np.ptp(speeds)), index))
    return min(roughness)[1] if roughness else None


def stray_doubt(record: Record, index: int) -> ResultWarning:
    paths = list(record.paths([index]))
    mend = excluding(gettext("Exclude this reading"), paths, gettext("Off the line of the others"))
    return STRAY_READING(number=int(record.places[index]) + 1, marks=paths, mends=[mend])


def turn_in(trace: Trace) -> int | None:
    """The first reading of a lasting rise, once the level is well on its way to rest."""
    values = trace.values
    peak = int(np.argmax(values >= min(values.max(), 1) * 0.9))
    lowest = np.minimum.accumulate(values[peak:])
    has_risen = values[peak:] - lowest > np.maximum(TURNS_BY, STANDS_OUT * trace.errors[peak:])
    turned = np.flatnonzero(has_risen[:-1] & has_risen[1:] & (lowest[:-1] < 0.7))
    return peak + int(turned[0]) if len(turned) else None


def turn_doubt(record: Record, index: int) -> ResultWarning:
    mends = [record.ending_at(index, "")] if index > 3 else []
    return LEVEL_TURNS_BACK(marks=record.paths(slice(index, None)), mends=mends)
