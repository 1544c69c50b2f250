"""The infiltration rate of a soakaway pit (BRE Digest 365). Heads are depths of water, in m."""

import math
from typing import NamedTuple

import numpy as np

UPPER, LOWER = 0.75, 0.25  # of the first head: the fall between them is the one that is timed
_HAIR = 1e-9  # m, so that a reading exactly on a mark has reached it


class Pit(NamedTuple):
    base: float  # m²
    perimeter: float  # m
    porosity: float = 1.0  # of any gravel in it

    @classmethod
    def rectangular(cls, length: float, width: float, porosity: float = 1.0) -> "Pit":
        return cls(length * width, 2 * (length + width), porosity)

    @classmethod
    def round(cls, diameter: float, porosity: float = 1.0) -> "Pit":
        return cls(math.pi * diameter**2 / 4, math.pi * diameter, porosity)


class Fall(NamedTuple):
    """The part of a record from which a rate is taken."""

    start: float  # s
    end: float
    first_head: float
    last_head: float

    @property
    def drop(self) -> float:
        return self.first_head - self.last_head

    @property
    def mean_head(self) -> float:
        return (self.first_head + self.last_head) / 2

    def volume(self, pit: Pit) -> float:
        return pit.porosity * pit.base * self.drop

    def area(self, pit: Pit) -> float:
        """The base, and the sides up to the mean head."""
        return pit.base + pit.perimeter * self.mean_head

    def rate(self, pit: Pit) -> float:
        """f = V / (a·t), in m/s."""
        return self.volume(pit) / (self.area(pit) * (self.end - self.start))


def first_at(heads: np.ndarray, share: float) -> int | None:
    """The first reading at or below this share of the first head."""
    reached = heads <= share * heads[0] + _HAIR
    return int(np.argmax(reached)) if reached.any() else None


def time_at(times: np.ndarray, heads: np.ndarray, share: float) -> float | None:
    """When the water first falls to this share of the first head, interpolated linearly."""
    if not (after := first_at(heads, share)):
        return None
    pair = [after, after - 1]
    return float(np.interp(share * heads[0], heads[pair], times[pair]))


def timed_fall(times: np.ndarray, heads: np.ndarray) -> Fall | None:
    """From 75 % to 25 % full, if the pit drained that far."""
    start, end = time_at(times, heads, UPPER), time_at(times, heads, LOWER)
    if start is None or end is None:
        return None
    return Fall(start, end, UPPER * float(heads[0]), LOWER * float(heads[0]))


def later_fall(times: np.ndarray, heads: np.ndarray) -> Fall | None:
    """The later half of the record's time, unless the level stood still in it.

    The earlier half is left out because dry ground takes water faster than it will in service.
    """
    middle = float(times[0] + times[-1]) / 2
    fall = Fall(middle, float(times[-1]), float(np.interp(middle, times, heads)), float(heads[-1]))
    return fall if fall.drop > _HAIR else None


def fall_used(times: np.ndarray, heads: np.ndarray) -> Fall | None:
    return timed_fall(times, heads) or later_fall(times, heads)
