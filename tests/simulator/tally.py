"""This module draws cases, and judges what the product makes of each."""

import zlib
from collections import Counter, defaultdict

import numpy as np

from permeability_app.sheets.problems import SheetRefused
from permeability_app.sheets.reduction import reduce_sheet

OUTCOMES = ("refused", "doubted", "right", "wrong")
TOLERANCE = 0.25


def cases(scenarios, count, seed):
    """Yield `count` pairs of a name and a Case for each scenario.

    Each scenario is seeded by its own name, so adding one does not change the others.
    """
    for name, scenario in scenarios.items():
        rng = np.random.default_rng([seed, zlib.crc32(name.encode())])
        for _ in range(count):
            yield name, scenario(rng)


def outcome(case):
    """Return one of OUTCOMES. A case is wrong only when nothing warned of it."""
    try:
        result = reduce_sheet(case.sheet)
    except SheetRefused:
        return "refused"
    if any(warning.get("severity") == "doubt" for warning in result["warnings"]):
        return "doubted"
    value, truth = result[case.key], case.truth
    if value is None:
        return "refused"  # no value is given, so none can mislead
    if case.key == "lugeon":
        value, truth = max(value, 1), max(truth, 1)
    return "right" if abs(value / truth - 1) <= TOLERANCE else "wrong"


def tally(scenarios, count, seed):
    """Return a Counter of outcomes for each scenario's name."""
    counts = defaultdict(Counter)
    for name, case in cases(scenarios, count, seed):
        counts[name][outcome(case)] += 1
    return dict(counts)
