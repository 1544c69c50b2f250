"""Laws of k against void ratio, each fitted by least squares as a straight line in log10 k."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from .fitting import straight_line

FEWEST_FOR_OUTLIERS = 4
_EXACT = 1e-9
ON_THE_LINE = math.log10(1.02)  # a residual that is no more than the rounding of a typed k


class Law(NamedTuple):
    """log10 k = fixed(e) + n·term(e) + a."""

    term: Callable[[Any], Any] | None  # None: the law has no exponent to fit
    fixed: Callable[[Any], Any] = np.zeros_like


LAWS = {
    "taylor": Law(lambda e: e),
    "kozeny_carman": Law(None, lambda e: np.log10(e**3 / (1 + e))),
    "samarasinghe": Law(np.log10, lambda e: -np.log10(1 + e)),
    "juarez_badillo": Law(lambda e: np.log10(1 + e)),
    "power": Law(np.log10),
}


def _antilog(power: Any) -> Any:
    return 10.0 ** np.clip(power, -100, 100)  # two close points can give any slope


def _student(freedom: int, probability: float) -> float:
    from scipy.special import stdtrit  # slow to load, and only fits need it

    return float(stdtrit(freedom, probability))


class Fit:
    def __init__(self, name: str, void_ratios: list[float], ks: list[float]) -> None:
        self.name, self.law, self.e = name, LAWS[name], np.array(void_ratios, dtype=float)
        free = np.log10(ks) - self.law.fixed(self.e)
        if self.law.term:
            self.slope, self.intercept, _r_squared = straight_line(self.law.term(self.e), free)
        else:
            self.slope, self.intercept = 0.0, float(free.mean())
        self.residuals = np.log10(ks) - self.log_k(self.e)
        self.freedom = len(ks) - (2 if self.law.term else 1)
        self.rmse = float(np.sqrt(np.mean((self.k(self.e) - ks) ** 2)))

    @property
    def n(self) -> float:
        return self.slope if self.law.term else 3.0

    @property
    def c(self) -> float:
        return self.intercept if self.name == "taylor" else float(_antilog(self.intercept))

    def log_k(self, e: Any) -> Any:
        return (
            self.law.fixed(e)
            + self.intercept
            + (self.slope * self.law.term(e) if self.law.term else 0)
        )

    def k(self, e: Any) -> Any:
        return _antilog(self.log_k(e))

    def _leverage(self, e: Any) -> Any:
        if not self.law.term:
            return 1 / len(self.e)
        terms = self.law.term(self.e)
        return 1 / len(terms) + (self.law.term(e) - terms.mean()) ** 2 / (len(terms) * terms.var())

    def limits(self, e: Any) -> tuple[Any, Any] | None:
        """The 95 % prediction interval: where one more specimen at this void ratio would fall."""
        if not self.freedom:
            return None
        variance = self.residuals @ self.residuals / self.freedom * (1 + self._leverage(e))
        half = _student(self.freedom, 0.975) * np.sqrt(variance)
        return _antilog(self.log_k(e) - half), _antilog(self.log_k(e) + half)

    @property
    def scatter(self) -> float:
        """The standard deviation about the line, in log10 k."""
        return math.sqrt(self.residuals @ self.residuals / self.freedom) if self.freedom else 0.0

    def rises_significantly(self) -> bool:
        """By Student's t, one-sided at 5 %. Two points cannot be judged, and pass."""
        if not self.freedom or not self.law.term:
            return True
        error = self.scatter / math.sqrt(len(self.e) * self.law.term(self.e).var())
        return self.slope > _student(self.freedom, 0.95) * error

    def outliers(self) -> list[int]:
        """By externally studentised residuals, at 5 % over all the points together (Bonferroni)."""
        count = len(self.e)
        if count < FEWEST_FOR_OUTLIERS:
            return []
        critical, total = _student(count - 3, 1 - 0.025 / count), self.residuals @ self.residuals
        found = []
        for place, (residual, room) in enumerate(
            zip(self.residuals, 1 - self._leverage(self.e), strict=True)
        ):
            if room > _EXACT and abs(residual) / room > ON_THE_LINE:
                variance = max(total - residual**2 / room, 0) / (count - 3)
                found += [place] * bool(abs(residual) > critical * math.sqrt(variance * room))
        return found
