"""A heave sheet's result: critical heads by three methods, the mechanism, and a design chart."""

from ....compute.heave.bracket import EFFORTS
from ....compute.heave.design import depth_needed, strength_factor
from ....compute.heave.mechanism import mechanism
from ....compute.heave.pile import Bounds, Pile, Sand
from ....compute.progress import stage
from ....compute.water import UNIT_WEIGHT
from ...problems import Json
from .sheet import DEEPEST, HeaveSheet
from .words import warnings_of


class _Site:
    """The solves of one sheet, none of them made twice."""

    def __init__(self, sheet: HeaveSheet) -> None:
        self.sheet, self.effort = sheet, EFFORTS[sheet.mesh or "normal"]
        thickness = sheet.layer_thickness
        self.pile = Pile(thickness / sheet.pile_depth) if thickness else Pile()
        self._last: dict[Sand, Bounds] = {}

    def bounds(self, sand: Sand) -> Bounds:
        if sand not in self._last:
            self._last = {sand: self.pile.bounds(sand, self.effort)}
        return self._last[sand]

    def heads(self, sand: Sand, weight: float) -> Json:
        sheet, pile, buoyancy = self.sheet, self.pile, weight / UNIT_WEIGHT - 1
        is_searched = sheet.required_safety and sheet.layer_thickness
        with stage(0, 0.2 if is_searched else 1):
            lower, upper, _found = self.bounds(sand)
        scale = sheet.pile_depth * buoyancy
        found: Json = {
            "critical_head_lower": lower * scale,
            "critical_head_upper": upper * scale,
            "critical_head_terzaghi": pile.terzaghi_head * scale,
            "critical_head_boiling": pile.boiling_head * scale,
            **dict.fromkeys(("required_depth", "required_depth_lower", "required_depth_terzaghi")),
        }
        if sheet.required_safety:
            site = (
                sheet.required_safety * sheet.head_loss / buoyancy,
                sheet.layer_thickness,
                DEEPEST,
            )
            with stage(0.2 if is_searched else 1, 0.95 if is_searched else 1):
                found["required_depth_lower"] = depth_needed(
                    lambda other: other.bounds(sand, self.effort).lower, lower, *site
                )
            with stage(1, 1):
                found["required_depth_terzaghi"] = depth_needed(
                    lambda other: other.terzaghi_head, pile.terzaghi_head, *site
                )
            depths = found["required_depth_lower"], found["required_depth_terzaghi"]
            found["required_depth"] = max(depths) if all(depths) else None
        return found


def reduce(sheet: HeaveSheet) -> Json:
    site, depth, values = _Site(sheet), sheet.pile_depth, sheet.swept_values
    sand = Sand(sheet.friction_angle, sheet.dilation_angle, sheet.wall_friction_angle)
    share = 1 / (2 + len(values))
    with stage(0, share):
        result = site.heads(sand, sheet.saturated_unit_weight)
    bounds = site.bounds(sand)
    moved = mechanism(bounds.found)
    factors = {
        name: result[f"critical_head_{method}"] / sheet.head_loss
        for name, method in (
            ("fs_head", "lower"),
            ("fs_heave", "terzaghi"),
            ("fs_boiling", "boiling"),
        )
    }
    strength = None
    if moved.name != "boiling" and factors["fs_boiling"] > 1:
        with stage(share, 2 * share):
            strength = strength_factor(
                site.pile, sand, bounds.lower / factors["fs_head"], site.effort
            )
    if strength and factors["fs_head"] >= 1:
        strength = max(strength, 1.0)  # which the finer mesh has proved
    sweep = []
    for step, value in enumerate(values, start=2):
        with stage(step * share, (step + 1) * share):
            sweep.append({"value": value, **site.heads(*_varied(sheet, value))})
    by_stress = "exit_gradient" if moved.name == "boiling" else "limit_analysis"
    names = ("pile_depth", "head_loss", "layer_thickness", "required_safety")
    result |= {
        **{name: getattr(sheet, name) for name in names},
        **factors,
        "fs": min(factors.values()),
        "fs_strength": strength,
        "critical_gradient": sheet.saturated_unit_weight / UNIT_WEIGHT - 1,
        "governs": "terzaghi" if factors["fs_heave"] < factors["fs_head"] else by_stress,
        "gap": bounds.upper / bounds.lower - 1,
        "elements": int(bounds.found.body.mesh.nelements),
        "is_approximate": sand.dilation < sand.friction,
        "equivalent_friction_angle": sand.equivalent_friction,
        "equivalent_wall_friction_angle": sand.equivalent_wall_friction,
        "mechanism": moved.name,
        "mechanism_width": moved.width * depth,
        "mechanism_depth": moved.depth * depth,
        "moving_soil": [(each.round(4) * depth).tolist() for each in moved.outlines],
        "movements": (moved.arrows.round(3) * (depth, depth, 1, 1)).tolist(),
        "swept": sheet.sweep if values else None,
        "sweep": sweep,
    }
    return result | {"warnings": list(warnings_of(result))}


def _varied(sheet: HeaveSheet, value: float) -> tuple[Sand, float]:
    """The other angles stay as typed, but count for no more than the friction angle."""
    given = vars(sheet) | {str(sheet.sweep): value}
    sand = Sand(given["friction_angle"], given["dilation_angle"], given["wall_friction_angle"])
    return sand, given["saturated_unit_weight"]
