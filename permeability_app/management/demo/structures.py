"""The demo's seepage and heave sheets."""

from ...sheets.problems import Json
from .building import rows


def _seepage(structure: str, *layers: tuple[str, float, float], **values: object) -> Json:
    ground = [{"name": name, "thickness": f"{t} m", "k": f"{k} cm/s"} for name, t, k in layers]
    return {"kind": "seepage", "structure": structure, "layers": ground, **values}


_SAFETY = {"saturated_unit_weight": "20 kN/m3", "required_safety": "3"}

AT_THE_DAM = (
    _seepage(
        "earth_dam",
        ("Silty sand", 8, 2e-4),
        upstream_level="18 m",
        height="20 m",
        crest_width="8 m",
        upstream_slope="2.5",
        downstream_slope="2",
        k="1e-2 cm/s",
        core_k="1e-5 cm/s",
        core_top_width="5 m",
        core_base_width="18 m",
        core_depth="4 m",
        drain_length="15 m",
        length="240 m",
        probes=rows("x:m depth:m", (57, -5), (54, 6)),
        **_SAFETY,
    ),
    _seepage(
        "weir",
        ("Sand", 14, 3e-3),
        upstream_level="6 m",
        downstream_level="0.5 m",
        base_width="22 m",
        embedment="1.5 m",
        blanket_length="10 m",
        cutoffs=rows("x:m depth:m", (0, 7), (22, 4)),
        length="60 m",
        **_SAFETY,
    ),
    _seepage(
        "sheet_pile",
        ("Sand", 12, 5e-3),
        upstream_level="4 m",
        downstream_level="0.5 m",
        pile_depth="6 m",
        **_SAFETY,
    ),
)
AT_THE_CANAL = (
    _seepage(
        "excavation",
        ("Fine sand", 12, 2e-3),
        ("Coarse sand", 6, 1e-2),
        upstream_level="-1 m",
        pit_width="12 m",
        pit_depth="4 m",
        pile_depth="9 m",
        **_SAFETY,
    ),
    _seepage("retaining_wall", ("Backfill", 6, 1e-3), upstream_level="0 m", height="6 m"),
    _seepage(
        "drain_pipe",
        ("Loam", 4, 4e-4),
        upstream_level="0 m",
        pipe_depth="1.5 m",
        pipe_diameter="0.2 m",
        pipe_spacing="10 m",
    ),
)
HEAVE = {
    "kind": "heave",
    "pile_depth": "6 m",
    "head_loss": "9 m",
    "saturated_unit_weight": "19.5 kN/m3",
    "friction_angle": "28 deg",
    "dilation_angle": "0 deg",
    "wall_friction_angle": "10 deg",
    "required_safety": "1.5",
    "mesh": "coarse",
}
DESIGN_CHART = HEAVE | {
    "mesh": "normal",
    "sweep": "friction_angle",
    "sweep_from": "20 deg",
    "sweep_to": "40 deg",
}
