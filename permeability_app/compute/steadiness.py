"""The standard's test for a steady flow, in both the Lugeon and the Lefranc test."""

from collections.abc import Iterable

STEADY_WITHIN = 0.10


def flow_change(earlier: float, later: float) -> float:
    """The difference between two flows, as a share of the larger."""
    larger = max(earlier, later)
    return abs(later - earlier) / larger if larger else 0.0


def is_steady(earlier: float, later: float) -> bool:
    return flow_change(earlier, later) <= STEADY_WITHIN + 1e-9


def is_steady_to_a_count(
    volumes: Iterable[float], durations: Iterable[float], count: float
) -> bool:
    """For two readings, in m³ and s. One count of the meter, `count` m³, is no change of flow."""
    (first, second), times = volumes, list(durations)
    earlier, later = first / times[0], second / times[1]
    return bool(
        is_steady(earlier, later) or abs(later - earlier) <= count / min(times) * (1 + 1e-6)
    )
