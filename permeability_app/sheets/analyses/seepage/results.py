"""A seepage sheet's result: discharge and its accuracy, the flow net, loads and safety."""

import math

import numpy as np

from ....compute import ground
from ....compute.progress import stage
from ....compute.seepage import loads
from ....compute.seepage.flow import Flow
from ....compute.seepage.free_surface import excess_over_fringe, seepage_face, wet_boundary
from ....compute.seepage.net import flow_net
from ....compute.seepage.picture import Picture
from ....compute.seepage.solving import solve
from ....compute.water import UNIT_WEIGHT
from ...parts import counted
from ...problems import Json
from ..layers import sources_of
from .drawing import drawing_of
from .geometry import Geometry
from .sheet import SeepageSheet
from .words import warnings_of

LEVELS = {"coarse": -1, "normal": 0, "fine": 1}
USUAL_WEDGE = 60.0
NO_GRADIENT = 1e-8
LEAST_ERROR = 2e-4


def reduce(sheet: SeepageSheet) -> Json:
    geometry = sheet.geometry
    with stage(0, 0.85):
        flow, coarse, is_settled = solve(geometry.section, LEVELS[sheet.mesh or "normal"])
    face = seepage_face(flow) if geometry.section.has_free_surface else None
    result = {
        "structure": sheet.structure,
        "head_loss": geometry.section.head_loss,
        "discharge": flow.inflow,
        "flow": sheet.length and flow.inflow * sheet.length,
        "drain_discharge": -flow.through("drain") if _drain_takes_part(flow) else None,
        "outflow": flow.outflow,
        "mass_balance": flow.imbalance,
        "discretisation_error": _error(flow.inflow, coarse.inflow),
        "elements": int(flow.model.mesh.nelements),
        "coarse_elements": int(coarse.model.mesh.nelements),
        "exit_height": face and face[0][1],
        "probes": _probes(sheet, flow),
        **_exit(geometry, flow, coarse),
        **_loads(geometry, flow),
        **_pictures(geometry, flow),
        "sources": sources_of(sheet.layers),
    }
    result |= _safety(sheet, result)
    return result | {
        "warnings": list(warnings_of(result, geometry, _has_suction(flow), is_settled))
    }


def _error(fine: float, coarse: float) -> float:
    """The error falls by about half or more from mesh to mesh, so this overstates what is left.

    Two meshes can agree by chance, hence the floor.
    """
    return max(2 * abs(coarse / fine - 1), LEAST_ERROR)


def _drain_takes_part(flow: Flow) -> bool:
    return bool(flow.model.edges_of("drain").any() and flow.model.edges_of("ground", "face").any())


def _has_suction(flow: Flow) -> bool:
    section = flow.model.section
    lowest = (flow.head - flow.model.nodes[:, 1]).min()
    return not section.has_free_surface and bool(lowest < -0.01 * section.head_loss)


def _probes(sheet: SeepageSheet, flow: Flow) -> list[Json]:
    section, found = flow.model.section, []
    excess = excess_over_fringe(flow) if section.has_free_surface else None
    for index, probe in counted(sheet.probes):
        at = np.array([[probe.x, -probe.depth]])
        is_wet = section.is_in_flow((probe.x, -probe.depth))
        if is_wet and excess is not None:
            is_wet = flow.model.triangles.values(excess, section.folded(at))[0] >= 0
        head = float(flow.heads_at(at)[0]) if is_wet else None
        found.append(
            {
                "source": f"probes.{index}",
                "x": probe.x,
                "depth": probe.depth,
                "head": head,
                "pore_pressure": 0.0 if head is None else ground.pore_pressure(head, probe.depth),
            }
        )
    return found


def _exit(geometry: Geometry, flow: Flow, coarse: Flow) -> Json:
    section = geometry.section
    names = ("exit_gradient", "exit_gradient_error", "mean_exit_gradient", "exit_length")
    found: Json = dict.fromkeys((*names, "prism", "cover")) | {"exit_profile": []}
    if not (exit := section.exit):
        return found
    x, gradients = loads.exit_gradients(flow)
    is_shown = x <= section.window[2]
    if exit.is_singular:
        length = geometry.exit_length or exit.x / 10
        found |= {
            "exit_length": length,
            "mean_exit_gradient": loads.mean_exit_gradient(flow, length),
        }
        is_shown &= x > exit.x + length / 20
    elif gradients.max() < NO_GRADIENT:  # a drain has taken it all
        return found | {"exit_gradient": 0.0, **_blocks(geometry, flow)}
    else:
        steepest = float(gradients.max())
        error = _error(steepest, float(loads.exit_gradients(coarse)[1].max()))
        found |= {"exit_gradient": steepest, "exit_gradient_error": error}
    found["exit_profile"] = np.column_stack([x - exit.x, gradients])[is_shown].tolist()
    return found | _blocks(geometry, flow)


def _blocks(geometry: Geometry, flow: Flow) -> Json:
    exit = geometry.section.exit
    assert exit
    blocks = {
        "prism": loads.prism(flow, exit, exit.depth) if exit.depth else None,
        "cover": loads.weakest_prism(flow, exit, geometry.ground),
    }
    return {
        name: each and {"x": exit.x, "top": exit.z, **each._asdict()}
        for name, each in blocks.items()
    }


def _safety(sheet: SeepageSheet, result: Json) -> Json:
    weight = sheet.saturated_unit_weight
    critical = weight and weight / UNIT_WEIGHT - 1
    gradients = {
        "fs_boiling": result["exit_gradient"],
        "fs_boiling_mean": result["mean_exit_gradient"],
        **{
            name: block and block["mean_excess_head"] / block["depth"]
            for name, block in (("fs_heave", result["prism"]), ("fs_cover", result["cover"]))
        },
    }
    return {
        "critical_gradient": critical,
        "required_safety": sheet.required_safety,
        **{
            name: critical / gradient if critical and (gradient or 0) > NO_GRADIENT else None
            for name, gradient in gradients.items()
        },
    }


def _loads(geometry: Geometry, flow: Flow) -> Json:
    base = loads.base_pressures(flow)
    force, at = ground.resultant(base)
    found: Json = {"uplift_force": force if base else None, "uplift_at": at}
    found |= {"base": [list(each) for each in base], "pile_pressures": []}
    found |= dict.fromkeys(("wedge", "wedge_force", "wedge_angle"))
    if geometry.pile_depth:
        beside, exit = 8 * geometry.section.grid, geometry.section.exit
        assert exit
        for x, top in ((-beside, min(geometry.upstream_level, 0)), (beside, exit.z)):
            points, pressures = loads.pressures_along(flow, (x, top), (x, -geometry.pile_depth))
            found["pile_pressures"].append(
                np.column_stack([-points[:, 1], pressures])[::2].tolist()
            )
    if geometry.structure == "retaining_wall":
        angle, table = geometry.wedge_angle or USUAL_WEDGE, geometry.upstream_level
        heel, run = (0.0, -geometry.height - geometry.embedment), 1 / math.tan(math.radians(angle))
        found |= {
            "wedge": [list(heel), [heel[1] * run, 0.0]],
            "wedge_angle": angle,
            "wedge_force": loads.force_on(flow, heel, ((heel[1] - table) * run, table)),
        }
    return found


def _pictures(geometry: Geometry, flow: Flow) -> Json:
    section = geometry.section
    picture, net = Picture(section), flow_net(flow, int(geometry.potential_drops))
    return {
        "flow_channels": net.channels,
        "potential_drops": net.drops,
        "k_net": net.k,
        "section": drawing_of(geometry) | {"dry": picture.of_dry_soil(flow)},
        "net": {
            "line_spacing": net.line_spacing,
            "is_uniform": len({each[1:3] for each in section.zones}) == 1,
            "is_isotropic": all(each.kh == each.kv for each in section.zones),
            "equipotentials": picture.lines(net.equipotentials),
            "flow_lines": picture.lines(net.flow_lines),
            "free_surface": picture.lines([wet_boundary(flow)] if section.has_free_surface else []),
        },
        "field": picture.of_heads(flow),
    }
