"""The well functions W of a leaky and of an unconfined aquifer, for which s = Q·W/(4π·T).

Each takes Theis's u = r²·S/(4·T·t). Everything here is dimensionless.
"""

import math
from functools import cache

import numpy as np

NEGLIGIBLE = 30  # exp(−30) is lost beside any drawdown
STEHFEST_TERMS = 12
MOST_ROOTS = 300
ROOTS_SUMMED = 12


@cache
def _gauss(count: int) -> tuple[np.ndarray, np.ndarray]:
    """Return Gauss and Legendre's points and weights on the interval from 0 to 1."""
    points, weights = np.polynomial.legendre.leggauss(count)
    return (points + 1) / 2, weights / 2


@cache
def _stehfest() -> np.ndarray:
    """Return the weights of Stehfest (1970), each divided by the number of its term."""
    half = STEHFEST_TERMS // 2

    def weight(term: int) -> float:
        total = sum(
            j ** (half + 1) * math.comb(half, j) * math.comb(2 * j, j) * math.comb(j, term - j)
            for j in range((term + 1) // 2, min(term, half) + 1)
        )
        return (-1) ** (term + half) * total / math.factorial(half) / term

    return np.array([weight(term) for term in range(1, STEHFEST_TERMS + 1)])


def hantush_jacob(u: np.ndarray, rho: float) -> np.ndarray:
    """Return ∫ exp(−y − ρ²/4y)/y dy from u to ∞, with ρ = r/B (Hantush and Jacob 1955)."""
    points, weights = _gauss(48)
    low = np.log(np.maximum(u, rho**2 / (4 * (rho + NEGLIGIBLE))))
    width = np.log(u + rho + NEGLIGIBLE) - low
    y = np.exp(low[:, None] + width[:, None] * points)
    return width * (np.exp(-np.minimum(y + rho**2 / 4 / y, 300)) @ weights)


def neuman(u: np.ndarray, beta: float, sigma: float) -> np.ndarray:
    """Return W for wells screened through a water-table aquifer (Neuman 1972).

    β = (kv/kh)·r²/b² and σ = S/Sy. W is the Laplace inverse, in T·t/(S·r²), of
    Σ 4·K0(√(β·ε² + p))·sin²ε/(p·ε·(ε + ½·sin 2ε)) over the roots of ε·tan ε = p/(σ·β).
    """
    from scipy.special import k0

    orders, shares = _orders(min(8 + 4 / math.sqrt(beta), MOST_ROOTS))
    p = (4 * math.log(2) * u[:, None] * np.arange(1, STEHFEST_TERMS + 1))[..., None]
    x = p / (sigma * beta)
    squares = _roots(x, orders) ** 2
    # At a root, tan ε = x/ε, which gives both sines.
    terms = k0(np.sqrt(beta * squares + p)) * x**2 / (squares * (x**2 + x + squares))
    return 4 * (terms @ shares) @ _stehfest()


def _orders(count: float) -> tuple[np.ndarray, np.ndarray]:
    """Return which roots stand for the first `count`, and for how many each stands.

    The later terms vary smoothly with their order, so their sum is taken as an integral.
    """
    first = np.arange(ROOTS_SUMMED, dtype=float)
    if count <= ROOTS_SUMMED:
        return first, np.ones(ROOTS_SUMMED)
    points, weights = _gauss(8)
    width = math.log((count - 0.5) / (ROOTS_SUMMED - 0.5))
    later = (ROOTS_SUMMED - 0.5) * np.exp(width * points)
    return np.append(first, later), np.append(np.ones(ROOTS_SUMMED), width * weights * later)


def _roots(x: np.ndarray, orders: np.ndarray) -> np.ndarray:
    """Return ε = n·π + arctan(x/ε) for each order n, by Newton's method. The first n is 0."""
    base = orders * math.pi
    roots = base + np.arctan(x / (base + math.pi / 4))
    roots[..., :1] = np.sqrt(x / (1 + 4 * x / math.pi**2))
    for _ in range(3):
        roots -= (roots - base - np.arctan(x / roots)) / (1 + x / (roots**2 + x**2))
    return roots
