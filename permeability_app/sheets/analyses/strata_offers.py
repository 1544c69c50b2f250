"""A borehole's strata, offered as layers with the k of their signed tests."""

import math
from collections.abc import Iterator

from django.utils.translation import gettext

from ...language.numbers import trimmed
from ...language.script import figure, isolated, local_digits
from ..evidence import Evidence, SignedTest, Stratum
from ..kind import Offer
from .common import doubt_marks, k_as_typed, mean_of


def propose(given: Evidence) -> Iterator[Offer]:
    """Offer a layer for each stratum, with the mean k of its tests, or no k if it has none."""
    upright = math.sin(math.radians(given["inclination"]))
    for top, base, description in _without_gaps(given["strata"]):
        is_lowest = base == given["strata"][-1]["base"]
        tests = [test for test in given["tests"] if _lies_in(test, top, base, is_lowest)]
        row = {
            "name": description[:120],
            "thickness": local_digits(trimmed((base - top) * upright, 6)) + " m",
        }
        words = [figure(f"{trimmed(top)}–{trimmed(base)} m"), isolated(description[:60])]
        if not tests:
            yield Offer([*words, gettext("No signed test: its k will be asked for.")], row)
            continue
        row["k"], row["reports"] = mean_of(tests)
        words += [figure(row["k"]), gettext("Tests: %(count)s") % {"count": figure(len(tests))}]
        if len(tests) > 1:
            row["k_lowest"] = k_as_typed(min(test["k"] for test in tests))
            row["k_highest"] = k_as_typed(max(test["k"] for test in tests))
            words.append(figure(f"{row['k_lowest']} – {row['k_highest']}"))
        yield Offer([*words, *doubt_marks(tests)], row)


def _lies_in(test: SignedTest, top: float, base: float, is_lowest: bool) -> bool:
    """A stratum takes the tests whose middle it holds. The lowest also takes any at its base."""
    if test["top"] is None or test["bottom"] is None:
        return False
    if is_lowest and test["top"] == base:
        return True
    return top <= (test["top"] + test["bottom"]) / 2 < base


def _without_gaps(strata: list[Stratum]) -> Iterator[tuple[float, float, str]]:
    """Yield each layer's top, base and description. An unlogged gap between strata is a layer."""
    reached = strata[0]["top"] if strata else 0
    for stratum in strata:
        if stratum["top"] > reached:
            yield reached, stratum["top"], gettext("Not recorded")
            reached = stratum["top"]
        if stratum["base"] > reached:
            yield reached, stratum["base"], stratum["description"]
            reached = stratum["base"]
