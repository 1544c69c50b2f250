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
from ....compute.seepage.section import Exit
from ....compute.seepage.solving import solve
from ....compute.water import UNIT_WEIGHT
from ...parts import counted
from ..layers import sources_of
from .drawing import drawing_of
from .geometry import Geometry
from .sheet import SeepageSheet
from .types import (
    ExitConditions,
    PrismResult,
    ProbeResult,
    Safety,
    SeepageResult,
    SolvedNet,
    WaterLoads,
)
from .words import warnings_of

LEVELS = {"coarse": -1, "normal": 0, "fine": 1}
USUAL_WEDGE = 60.0
NO_GRADIENT = 1e-8
LEAST_ERROR = 2e-4


def reduce(sheet: SeepageSheet) -> SeepageResult:
    geometry = sheet.geometry
    with stage(0, 0.85):
        flow, coarse, is_settled = solve(geometry.section, LEVELS[sheet.mesh or "normal"])
    face = seepage_face(flow) if geometry.section.has_free_surface else None
    at_exit = _exit_conditions(geometry, flow, coarse)
    result: SeepageResult = {
        "structure": sheet.structure,
        "head_loss": geometry.section.head_loss,
        "discharge": flow.inflow,
        "flow": flow.inflow * sheet.length if sheet.length else None,
        "drain_discharge": -flow.through("drain") if _drain_takes_part(flow) else None,
        "outflow": flow.outflow,
        "mass_balance": flow.imbalance,
        "discretisation_error": _error(flow.inflow, coarse.inflow),
        "elements": int(flow.model.mesh.nelements),
        "coarse_elements": int(coarse.model.mesh.nelements),
        "exit_height": face[0][1] if face else None,
        "probes": _probes(sheet, flow),
        **at_exit,
        **_safety(sheet, at_exit),
        **_loads(geometry, flow),
        **_solved_net(geometry, flow),
        "sources": sources_of(sheet.layers),
        "warnings": [],
    }
    result["warnings"] = list(warnings_of(result, geometry, _has_suction(flow), is_settled))
    return result


def _error(fine: float, coarse: float) -> float:
    """Estimate the relative error of a value from its change between two meshes.

    The error falls by about half or more from mesh to mesh, so this overstates what is left.
    Two meshes can agree by chance, hence the floor.
    """
    return max(2 * abs(coarse / fine - 1), LEAST_ERROR)


def _drain_takes_part(flow: Flow) -> bool:
    return bool(flow.model.edges_of("drain").any() and flow.model.edges_of("ground", "face").any())


def _has_suction(flow: Flow) -> bool:
    section = flow.model.section
    lowest = (flow.head - flow.model.nodes[:, 1]).min()
    return not section.has_free_surface and bool(lowest < -0.01 * section.head_loss)


def _probes(sheet: SeepageSheet, flow: Flow) -> list[ProbeResult]:
    section = flow.model.section
    found: list[ProbeResult] = []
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


def _exit_conditions(geometry: Geometry, flow: Flow, coarse: Flow) -> ExitConditions:
    section = geometry.section
    found: ExitConditions = {
        "exit_gradient": None,
        "exit_gradient_error": None,
        "mean_exit_gradient": None,
        "exit_length": None,
        "exit_profile": [],
        "prism": None,
        "cover": None,
    }
    if not (exit := section.exit):
        return found
    if exit.depth:
        found["prism"] = _placed(loads.prism(flow, exit, exit.depth), exit)
    if weakest := loads.weakest_prism(flow, exit, geometry.ground):
        found["cover"] = _placed(weakest, exit)
    x, gradients = loads.exit_gradients(flow)
    is_shown = x <= section.window[2]
    if exit.is_singular:
        length = geometry.exit_length or exit.x / 10
        found["exit_length"] = length
        found["mean_exit_gradient"] = loads.mean_exit_gradient(flow, length)
        is_shown &= x > exit.x + length / 20
    elif gradients.max() < NO_GRADIENT:  # a drain has taken it all
        found["exit_gradient"] = 0.0
        return found
    else:
        steepest = float(gradients.max())
        found["exit_gradient"] = steepest
        found["exit_gradient_error"] = _error(
            steepest, float(loads.exit_gradients(coarse)[1].max())
        )
    found["exit_profile"] = np.column_stack([x - exit.x, gradients])[is_shown].tolist()
    return found


def _placed(prism: loads.Prism, exit: Exit) -> PrismResult:
    return {
        "x": exit.x,
        "top": exit.z,
        "depth": prism.depth,
        "width": prism.width,
        "mean_excess_head": prism.mean_excess_head,
    }


def _safety(sheet: SeepageSheet, at_exit: ExitConditions) -> Safety:
    weight = sheet.saturated_unit_weight
    critical = weight / UNIT_WEIGHT - 1 if weight else None

    def factor(gradient: float | None) -> float | None:
        return critical / gradient if critical and gradient and gradient > NO_GRADIENT else None

    def factor_of_prism(prism: PrismResult | None) -> float | None:
        return factor(prism["mean_excess_head"] / prism["depth"]) if prism else None

    return {
        "critical_gradient": critical,
        "required_safety": sheet.required_safety,
        "fs_boiling": factor(at_exit["exit_gradient"]),
        "fs_boiling_mean": factor(at_exit["mean_exit_gradient"]),
        "fs_heave": factor_of_prism(at_exit["prism"]),
        "fs_cover": factor_of_prism(at_exit["cover"]),
    }


def _loads(geometry: Geometry, flow: Flow) -> WaterLoads:
    base = loads.base_pressures(flow)
    force, acts_at = ground.resultant(base)
    found: WaterLoads = {
        "uplift_force": force if base else None,
        "uplift_at": acts_at,
        "base": [[x, pressure] for x, pressure in base],
        "pile_pressures": [],
        "wedge": None,
        "wedge_force": None,
        "wedge_angle": None,
    }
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
        found["wedge"] = [list(heel), [heel[1] * run, 0.0]]
        found["wedge_angle"] = angle
        found["wedge_force"] = loads.force_on(flow, heel, ((heel[1] - table) * run, table))
    return found


def _solved_net(geometry: Geometry, flow: Flow) -> SolvedNet:
    section = geometry.section
    picture, net = Picture(section), flow_net(flow, int(geometry.potential_drops))
    drawing = drawing_of(geometry)
    drawing["dry"] = picture.of_dry_soil(flow)
    field = picture.of_heads(flow)
    return {
        "flow_channels": net.channels,
        "potential_drops": net.drops,
        "k_net": net.k,
        "section": drawing,
        "net": {
            "line_spacing": net.line_spacing,
            "is_uniform": len({(zone.kh, zone.kv) for zone in section.zones}) == 1,
            "is_isotropic": all(zone.kh == zone.kv for zone in section.zones),
            "equipotentials": picture.lines(net.equipotentials),
            "flow_lines": picture.lines(net.flow_lines),
            "free_surface": picture.lines([wet_boundary(flow)] if section.has_free_surface else []),
        },
        "field": {
            "mirror": field["mirror"],
            "corners": field["corners"],
            "triangles": field["triangles"],
            "heads": field["heads"],
        },
    }
