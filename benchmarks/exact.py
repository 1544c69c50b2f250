"""Seepage problems with exact answers, as sheets and formulas. The tests use them too.

Flows are q / (k·H), with k = √(kh·kv). The first three come from mapping the layer conformally
onto a rectangle.
"""

import math
from typing import Any

import numpy as np
import shapely
from scipy.special import ellipk, ellipkinc

from permeability_app.compute.seepage.section import Opening, Section, Zone

CATALAN = 0.915965594177219
K = 1e-5
Sheet = dict[str, Any]


def sheet_of(structure: str, thickness: float, ratio: float = 1, **metres: float) -> Sheet:
    """One layer whose kh is `ratio` times its kv, and whose geometric mean is K."""
    soil = {"kh": f"{K * ratio**0.5} m/s", "kv": f"{K / ratio**0.5} m/s"}
    return {
        "kind": "seepage",
        "structure": structure,
        "layers": [{"thickness": f"{thickness} m", **soil}],
        **{name: f"{value} m" for name, value in metres.items()},
    }


def _flow(modulus: float) -> float:
    return ellipk(1 - modulus**2) / (2 * ellipk(modulus**2))


def pile_flow(share: float) -> float:
    """For a pile through this share of the layer."""
    return _flow(math.sin(math.pi * share / 2))


def pile_exit_gradient(share: float) -> float:
    """Over H / T."""
    modulus = math.sin(math.pi * share / 2)
    return math.pi / (4 * ellipk(modulus**2) * modulus)


def weir_flow(width: float, beyond: float = 0) -> float:
    """What leaves further than `beyond` from a flat base's toe. Lengths are in layers' depths."""
    modulus, there = (math.tanh(math.pi * (width / 2 + x) / 2) for x in (0, beyond))
    angle = math.asin(min(1, math.sqrt((1 - there**2) / (1 - modulus**2))))
    return ellipkinc(angle, 1 - modulus**2) / (2 * ellipk(modulus**2))


# The wall's two come from separating the variables: with M = (n + ½)π and z up from the base,
# h / H = 1 − Σ 2 / M² · exp(−M x / H) · cos(M z / H).
WALL_FLOW = 8 * CATALAN / math.pi**2


def wall_wedge_force(degrees: float) -> float:
    """Over γw·H²."""
    m, run = (np.arange(2000) + 0.5) * math.pi, 1 / math.tan(math.radians(degrees))
    rate = m * (1j - run)
    return (0.5 - (2 / m**2 * ((np.exp(rate) - 1) / rate).real).sum()) * math.hypot(1, run)


def pipe_flow(depth: float, diameter: float) -> float:
    """In a half-space, by the method of images."""
    return 2 * math.pi / math.acosh(2 * depth / diameter)


def upright_dam(core_ratio: float = 1) -> Sheet:
    """5 m wide, between 10 m and 5 m of water. Its middle 2 m are `core_ratio` times tighter."""
    core = {"core_k": f"{K / core_ratio} m/s", "core_top_width": "2 m", "core_base_width": "2 m"}
    sheet = sheet_of(
        "earth_dam", 1, height=11, crest_width=5, upstream_level=10, downstream_level=5
    )
    fill = {"k": f"{K} m/s", "upstream_slope": 0, "downstream_slope": 0, "layers": []}
    return sheet | fill | (core if core_ratio != 1 else {})


def upright_dam_discharge(core_ratio: float = 1) -> float:
    """In m²/s. Charny's proof that Dupuit is exact for upright faces holds for zones too."""
    return K * (10**2 - 5**2) / (2 * (3 + 2 * core_ratio))


def kozeny_dam(height: float, focus: float) -> Section:
    """With k = 1, its discharge is `focus`, and its free surface z² = focus² − 2·focus·x.

    The drain starts at x = 0, and the upstream face is the equipotential h = `height`.
    """
    z = np.linspace(0, height, 8)
    reach = height**2 / (2 * focus)
    face = tuple(zip(z**2 / (4 * reach) - reach, z, strict=True))
    end = 2 * focus
    return Section(
        [Zone(shapely.Polygon([*face, (end, height), (end, 0), (0, 0)]), 1.0, 1.0)],
        [Opening(face, height, "source"), Opening(((0, 0), (end, 0)), 0.0, "drain")],
        corners=[(0, 0)],
        anchor=face[-1],
        window=(-reach, 0, end, height),
        has_free_surface=True,
    )
