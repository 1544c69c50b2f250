"""A pump whose rate changes, and the superposition of its steps. Times are in s, rates in m³/s."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

INSTANT = 1e-6  # s; a reading taken as the rate changes belongs to the rate before


class Schedule(NamedTuple):
    """A `Schedule` has the times at which the rate was set, from zero, and each new rate."""

    times: np.ndarray
    rates: np.ndarray

    @classmethod
    def of(cls, settings: list[tuple[float, float]]) -> "Schedule":
        """Return the schedule of these times and rates. A rate that is repeated is no change."""
        times, rates = np.array(settings, dtype=float).T
        changed = np.abs(np.diff(rates, prepend=0)) > 1e-9 * rates.max()
        return cls(times[changed], rates[changed])

    @property
    def is_constant(self) -> bool:
        return len(self.times) == 1

    @property
    def last_rate(self) -> float:
        """The last rate at which the pump ran."""
        return float(self.rates[self.rates > 0][-1])

    @property
    def steps(self) -> np.ndarray:
        """Each change of rate, as a share of the last rate."""
        return np.diff(self.rates, prepend=0) / self.last_rate

    @property
    def stopped_at(self) -> float | None:
        """When the pump stopped for good."""
        return None if self.rates[-1] else float(self.times[-1])

    @property
    def first_lowered_at(self) -> float:
        """Until this time, which may be infinite, no drawdown can lessen."""
        return float(self.times[self.steps < 0].min(initial=np.inf))

    def period_of(self, times: np.ndarray) -> np.ndarray:
        """Return the index of the rate that led up to each time."""
        return np.maximum(np.searchsorted(self.times + INSTANT, times) - 1, 0)

    def since_change(self, times: np.ndarray) -> np.ndarray:
        """Return how long the rate had been as it was at each time."""
        return times - self.times[self.period_of(times)]

    def periods(self, times: np.ndarray) -> Iterator[tuple[float, np.ndarray]]:
        """Yield the start of each rate that has any of these times, with their indices."""
        periods = self.period_of(times)
        for period in np.unique(periods):
            yield float(self.times[period]), np.flatnonzero(periods == period)

    def superposed(
        self, response: Callable[[np.ndarray], np.ndarray], times: np.ndarray
    ) -> np.ndarray:
        """Return Σ ΔQi·response(t − ti) over the steps before each time, over the last rate.

        The response is called once. Any axes that it puts before that of the times are kept.
        """
        if self.is_constant:
            return response(times)
        felt = [np.flatnonzero(times > start + INSTANT) for start in self.times]
        lags = [times[rows] - start for rows, start in zip(felt, self.times, strict=True)]
        values = response(np.concatenate(lags))
        total, end = np.zeros((*values.shape[:-1], len(times))), 0
        for rows, step in zip(felt, self.steps, strict=True):
            total[..., rows] += step * values[..., end : end + len(rows)]
            end += len(rows)
        return total

    def log_time(self, times: np.ndarray) -> np.ndarray:
        """Return the superposed ln t. It is ln(t/t′) after a constant rate has stopped."""
        return self.superposed(np.log, times)
