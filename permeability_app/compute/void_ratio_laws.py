"""Laws of k against void ratio, each fitted by least squares as a straight line in log10 k."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .fitting import straight_line

FEWEST_FOR_OUTLIERS = 4
_EXACT = 1e-9
ON_THE_LINE = math.log10(1.02)  # a residual that is no more than the rounding of a typed k

Term = Callable[[np.ndarray], np.ndarray]  # a function of the void ratio


class Law(NamedTuple):
    """A `Law` has the form log10 k = fixed(e) + n·term(e) + a, with k in m/s."""

    term: Term | None  # None: the law has no exponent to fit
    fixed: Term = np.zeros_like


LAWS = {
    "taylor": Law(lambda e: e),
    "kozeny_carman": Law(None, lambda e: np.log10(e**3 / (1 + e))),
    "samarasinghe": Law(np.log10, lambda e: -np.log10(1 + e)),
    "juarez_badillo": Law(lambda e: np.log10(1 + e)),
    "power": Law(np.log10),
}


def _antilog(power: float | np.ndarray) -> np.ndarray:
    return 10.0 ** np.clip(power, -100, 100)  # two close points can give any slope


def _student(freedom: int, probability: float) -> float:
    from scipy.special import stdtrit  # slow to load, and only fits need it

    return float(stdtrit(freedom, probability))


class Fit:
    """A `Fit` is the law `LAWS[name]` fitted to void ratios and ks in m/s.

    `residuals` are in log10 k, and `rmse` is that of k itself, in m/s. Methods that take a void
    ratio `e` take one value or an array.
    """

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
        """Return the law's n, which is fixed at 3 for Kozeny–Carman."""
        return self.slope if self.law.term else 3.0

    @property
    def c(self) -> float:
        """Return the law's c: the intercept in log10 k for Taylor's law, and otherwise in m/s."""
        return self.intercept if self.name == "taylor" else float(_antilog(self.intercept))

    def log_k(self, e: float | np.ndarray) -> np.ndarray:
        """Return log10 of the fitted k in m/s at the void ratio `e`."""
        e = np.asarray(e)
        log_k = self.law.fixed(e) + self.intercept
        if self.law.term:
            return log_k + self.slope * self.law.term(e)
        return log_k

    def k(self, e: float | np.ndarray) -> np.ndarray:
        """Return the fitted k in m/s at the void ratio `e`."""
        return _antilog(self.log_k(e))

    def _leverage(self, e: float | np.ndarray) -> np.ndarray:
        e = np.asarray(e)
        if not self.law.term:
            return np.full(e.shape, 1 / len(self.e))
        terms = self.law.term(self.e)
        return 1 / len(terms) + (self.law.term(e) - terms.mean()) ** 2 / (len(terms) * terms.var())

    def limits(self, e: float | np.ndarray) -> tuple[np.ndarray, np.ndarray] | None:
        """Return the 95 % prediction interval of k in m/s for one more specimen at `e`.

        The result is None if there are too few points to show any scatter.
        """
        if not self.freedom:
            return None
        variance = self.residuals @ self.residuals / self.freedom * (1 + self._leverage(e))
        half = _student(self.freedom, 0.975) * np.sqrt(variance)
        return _antilog(self.log_k(e) - half), _antilog(self.log_k(e) + half)

    @property
    def scatter(self) -> float:
        """Return the standard deviation of the points about the line, in log10 k."""
        return math.sqrt(self.residuals @ self.residuals / self.freedom) if self.freedom else 0.0

    def rises_significantly(self) -> bool:
        """Return whether k rises with the void ratio, by Student's t, one-sided at 5 %.

        Two points cannot be judged, and neither can a law with no fitted exponent. Both pass.
        """
        if not self.freedom or not self.law.term:
            return True
        error = self.scatter / math.sqrt(len(self.e) * self.law.term(self.e).var())
        return self.slope > _student(self.freedom, 0.95) * error

    def outliers(self) -> list[int]:
        """Return the indices of the points whose externally studentised residual is too large.

        The test is at 5 % over all the points together, by Bonferroni's correction.
        """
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
                if abs(residual) > critical * math.sqrt(variance * room):
                    found.append(place)
        return found


def constant_in(name: str, c: float, unit: float) -> float:
    """Return the c with which the law `name` gives k in another unit, from its c for m/s.

    `unit` is that unit's size in m/s. Taylor's c is a logarithm, so it shifts instead of scaling.
    """
    return c - math.log10(unit) if name == "taylor" else c / unit
