"""Simulated tests with a known true value, which measure how well the doubts work.

SOUND tests carry only honest reading errors. FLAWED tests each suffer one mishap. TRACELESS tests
suffer one that no check can find, because a sound test of another soil would give the same sheet.
The physics here is written apart from the product's, and no strength is tuned to a check.
"""

from . import (  # noqa: F401 (importing a module registers its scenarios)
    constant_head,
    constant_head_mishaps,
    falling_head,
    falling_head_mishaps,
    flexible_wall,
    flexible_wall_mishaps,
    lefranc,
    lefranc_mishaps,
    lugeon,
    lugeon_mishaps,
    pumping,
    pumping_mishaps,
    void_ratio,
)
from .scenarios import FLAWED, SOUND, TRACELESS, Case

__all__ = ["FLAWED", "SOUND", "TRACELESS", "Case"]
