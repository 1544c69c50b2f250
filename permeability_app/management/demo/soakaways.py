"""The demo's soakaway tests: one pit that drained three times, and one in clay that did not."""

import math

from ...sheets.problems import Json
from .building import Builder, rows

_MINUTES = (0, 1, 2, 3, 4, 5, 10, 15, 20, 25, 30, 40, 50, 60, 90, 120, 150, 180)
_LENGTH, _WIDTH, _DEPTH, _WATER = 1.8, 0.6, 2.0, 1.2  # m


def soakaway(*rates: float) -> Json:
    """A fill for each rate, in m/s, read to the centimetre until a fifth is left."""
    offset = _LENGTH * _WIDTH / (2 * (_LENGTH + _WIDTH))  # the floor, as a height of the sides
    fills = []
    for rate in rates:
        readings = []
        for minute in _MINUTES:
            head = max((_WATER + offset) * math.exp(-rate * minute * 60 / offset) - offset, 0)
            readings.append((minute, f"{_DEPTH - head:.2f}"))
            if head < _WATER / 5:
                break
        fills.append(
            {"depth_after": f"{_DEPTH} m", "readings": rows("time:min level:m", *readings)}
        )
    sizes = {"length": f"{_LENGTH} m", "width": f"{_WIDTH} m", "depth": f"{_DEPTH} m"}
    return {"kind": "soakaway", **sizes, "fills": fills}


def add_soakaways(demo: Builder) -> None:
    sand = demo.borehole(demo.road, "TP 11", (0.3, "Topsoil"), (_DEPTH, "Silty fine sand"))
    demo.run(sand, soakaway(6.2e-5, 4.8e-5, 4.1e-5), "signed")
    clay = demo.borehole(demo.road, "TP 12", (0.3, "Topsoil"), (_DEPTH, "Firm sandy clay"))
    demo.run(clay, soakaway(3e-6), "submitted")
