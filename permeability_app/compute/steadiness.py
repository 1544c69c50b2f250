"""The standard's test for a steady flow, in both the Lugeon and the Lefranc test."""

STEADY_WITHIN = 0.10


def flow_change(earlier: float, later: float) -> float:
    """The difference between two flows, as a share of the larger."""
    larger = max(earlier, later)
    return abs(later - earlier) / larger if larger else 0.0


def is_steady(earlier: float, later: float) -> bool:
    return flow_change(earlier, later) <= STEADY_WITHIN + 1e-9
