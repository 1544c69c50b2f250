"""Searches over many bounds: the factor on strength, and the depth that a pile needs."""

import math
from collections.abc import Callable

from scipy.optimize import brentq

from ..progress import stage
from .bracket import EFFORTS, Effort
from .limits import DEEPEST_IN_WIDTHS
from .lower import lower_bound
from .pile import Pile, Sand

WITHIN = 0.004
WEAKEST, STRONGEST = 5.0, 60.0  # the friction angles between which a factor is looked for


def safe_limit(
    margin: Callable[[float], float], guess: float, unsafe: float, safe: float, step: float
) -> float | None:
    """Return the value nearest to `unsafe` at which `margin` was found to be zero or more.

    The result is None if the margin keeps its sign between `unsafe` and `safe`. Each try is costly,
    so the search starts at `guess`, with a first `step` in the value's logarithm.
    """
    seen: dict[float, float] = {}

    def tried(log: float) -> float:
        if log not in seen:
            with stage(1 - 0.75 ** len(seen), 1 - 0.75 ** (len(seen) + 1)):
                seen[log] = margin(math.exp(log))
        return seen[log]

    low, high = sorted((math.log(unsafe), math.log(safe)))
    towards_safety = math.copysign(1, safe - unsafe)
    here = min(max(math.log(guess), low), high)
    way = towards_safety * (-1 if tried(here) >= 0 else 1)
    while True:
        there = min(max(here + way * step, low), high)
        if there == here:
            return None
        if (tried(there) >= 0) != (tried(here) >= 0):
            break
        here, step = there, step * 2
    brentq(tried, here, there, xtol=WITHIN)
    holding = [log for log, value in seen.items() if value >= 0]
    return math.exp(min(holding, key=lambda log: log * towards_safety))


def strength_factor(pile: Pile, sand: Sand, head: float, effort: Effort) -> float | None:
    """Return the factor that tan φ and tan δ can be divided by before the lower bound is `head`.

    The head is in units of D·γ′/γw. The result is None if no friction angle between 5° and 60° is
    the limit.
    """
    tangent = math.tan(math.radians(sand.friction))
    most, least = (tangent / math.tan(math.radians(angle)) for angle in (WEAKEST, STRONGEST))
    mesh = pile.first_mesh(EFFORTS["coarse"].rays)

    def margin(factor: float) -> float:
        return lower_bound(pile.body(sand.weakened(factor), mesh)).multiplier / head - 1

    with stage(0, 0.25):
        rough = safe_limit(margin, 1, most, least, step=0.5)
    if rough is None and margin(least) >= 0:
        return None
    # The weakened sand fails in its own way, so it gets a mesh of its own.
    with stage(0.25, 0.6):
        lighter = effort._replace(gap=2 * effort.gap)
        mesh = pile.bounds(sand.weakened(rough or 1), lighter).found.body.mesh
    with stage(0.6, 1):
        return safe_limit(margin, (rough or 1) * 1.02, most, least, step=0.03)


def depth_needed(
    critical: Callable[[Pile], float],
    guess: float,
    head: float,
    thickness: float | None,
    deepest: float,
    pit_width: float | None = None,
) -> float | None:
    """Return the least pile depth in m that carries `head`, or None if the search finds none.

    `head` is the head loss in m divided by γ′/γw. `critical` gives a pile's critical head in units
    of D·γ′/γw, and `guess` is an estimate of that. The layer is `thickness` m thick, or very deep
    if that is None, and the pile may go through the fraction `deepest` of it. Round a pit that is
    `pit_width` m wide, it may be up to `DEEPEST_IN_WIDTHS` times that deep.
    """
    if thickness is None and pit_width is None:
        return head / guess
    longest = min(deepest * (thickness or math.inf), DEEPEST_IN_WIDTHS * (pit_width or math.inf))
    return safe_limit(
        lambda depth: critical(Pile.scaled(depth, thickness, pit_width)) * depth / head - 1,
        head / guess,
        min(head / guess, thickness or math.inf, longest / deepest) / 20,
        longest,
        step=0.04,
    )
