"""The derivative of drawdown with respect to ln t, by the method of Bourdet and others (1989)."""

import numpy as np

SMOOTHING = 0.2  # in ln t


def bourdet(logs: np.ndarray, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the indices that have a derivative, and the derivative at each. `logs` must rise.

    It takes the nearest readings that are over 0.2 away on each side, and weights each side's slope
    by the other's width.
    """
    before = np.searchsorted(logs, logs - SMOOTHING, "left") - 1
    after = np.searchsorted(logs, logs + SMOOTHING, "right")
    at = np.flatnonzero((before >= 0) & (after < len(logs)))
    before, after = before[at], after[at]
    left, right = logs[at] - logs[before], logs[after] - logs[at]
    slopes = (values[at] - values[before]) / left, (values[after] - values[at]) / right
    return at, (slopes[0] * right + slopes[1] * left) / (left + right)


def within_a_period(logs: np.ndarray, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the same against the superposed ln t of the readings at one rate.

    That falls after the rate is lowered. Unless the pump stopped it later turns back, and the
    readings from there on are left out.
    """
    if len(logs) < 3:
        return np.zeros(0, dtype=int), np.zeros(0)
    sign = np.sign(logs[1] - logs[0])
    turns = np.flatnonzero(sign * np.diff(logs) <= 0)
    end = turns[0] + 1 if len(turns) else len(logs)
    return bourdet(sign * logs[:end], sign * values[:end])
