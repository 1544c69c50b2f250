"""Publication 188's criterion of steady flow, which the Lugeon and Lefranc tests share."""

from collections.abc import Iterable

STEADY_WITHIN = 0.10


def flow_change(earlier: float, later: float) -> float:
    """Return the difference between two flows, as a fraction of the larger."""
    larger = max(earlier, later)
    return abs(later - earlier) / larger if larger else 0.0


def is_steady(earlier: float, later: float) -> bool:
    """Return whether two successive flows agree within 10 %, as Publication 188 requires."""
    return flow_change(earlier, later) <= STEADY_WITHIN + 1e-9


def is_steady_to_a_count(
    volumes: Iterable[float], durations: Iterable[float], count: float
) -> bool:
    """Return whether two successive readings show a steady flow, as far as the meter can tell.

    Volumes are in m³ and durations in s. A difference of one count of the meter, which is `count`
    m³, is not taken as a change of flow.
    """
    (first, second), times = volumes, list(durations)
    earlier, later = first / times[0], second / times[1]
    return bool(
        is_steady(earlier, later) or abs(later - earlier) <= count / min(times) * (1 + 1e-6)
    )
