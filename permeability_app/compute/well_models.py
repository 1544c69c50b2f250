"""The drawdown that each transient method predicts, under any schedule of rates. Units are SI."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .pumping_rates import Schedule
from .well_functions import hantush_jacob, neuman

NODE_SPACING = 0.3  # in ln t; a spline through such nodes is within about 1e-4 of W
FEWEST_NODES = 12


class Shape(NamedTuple):
    """A `Shape` is all of a model but its scale, which is Q/(4π·T).

    `lag` is S/(4·T), so that u = lag·r²/t. `supply` times r² is (r/B)² in a leaky aquifer, and
    Neuman's β in an unconfined one, whose `sigma` is S/Sy.
    """

    lag: float
    supply: float = 0.0
    sigma: float = 0.0


def well_function(method: str, u: np.ndarray, supply: float, sigma: float) -> np.ndarray:
    """Return the method's W. Here `supply` is that of one well, and so has no dimension."""
    if method == "hantush_jacob":
        return _through_nodes(lambda at: hantush_jacob(at, math.sqrt(supply)), u, 4)
    if method == "neuman":
        return _through_nodes(lambda at: neuman(at, supply, sigma), u, 1)
    if method == "cooper_jacob":
        return np.log(2.25 / (4 * u))
    from scipy.special import exp1

    return _through_nodes(exp1, u, 30)


def _through_nodes(
    function: Callable[[np.ndarray], np.ndarray], u: np.ndarray, cheapness: int
) -> np.ndarray:
    """Interpolate, if there are over `cheapness` times as many values as that needs nodes."""
    if len(u) <= cheapness * FEWEST_NODES:
        return function(u)
    from scipy.interpolate import CubicSpline

    logs = np.log(u)
    low, high = logs.min() - NODE_SPACING, logs.max() + NODE_SPACING
    count = max(math.ceil((high - low) / NODE_SPACING) + 2, FEWEST_NODES)
    if len(u) <= cheapness * count:
        return function(u)
    nodes = np.linspace(low, high, count)
    return CubicSpline(nodes, function(np.exp(nodes)))(logs)


def unit_drawdown(
    method: str, shape: Shape, schedule: Schedule, times: np.ndarray, distance: float
) -> np.ndarray:
    """Return the drawdown in one well, over the scale Q/(4π·T) of the last rate."""
    area = distance**2
    return schedule.superposed(
        lambda lags: well_function(
            method, shape.lag * area / lags, shape.supply * area, shape.sigma
        ),
        times,
    )


class Model(NamedTuple):
    """A `Model` is a fitted method. `scale` is Q/(4π·T) in m, for the schedule's last rate."""

    method: str
    schedule: Schedule
    scale: float
    shape: Shape

    @property
    def transmissivity(self) -> float:
        return self.schedule.last_rate / (4 * math.pi * self.scale)

    @property
    def storativity(self) -> float:
        return 4 * self.transmissivity * self.shape.lag

    def u(self, times: np.ndarray, distance: np.ndarray | float) -> np.ndarray:
        """Return Theis's u for the latest change of rate, which is the largest of any."""
        return self.shape.lag * distance**2 / self.schedule.since_change(times)

    def drawdown(self, times: np.ndarray, distance: float) -> np.ndarray:
        return self.scale * unit_drawdown(self.method, self.shape, self.schedule, times, distance)


class RecoveryLine(NamedTuple):
    """A `RecoveryLine` is Theis's s′ = scale·ln((t/t′)/storage_ratio), at any distance."""

    schedule: Schedule
    scale: float
    storage_ratio: float

    @property
    def transmissivity(self) -> float:
        return self.schedule.last_rate / (4 * math.pi * self.scale)

    def drawdown(self, times: np.ndarray, distance: float) -> np.ndarray:
        return self.scale * (self.schedule.log_time(times) - math.log(self.storage_ratio))
