"""A heave sheet's result: critical heads by three methods, the mechanism, and a design chart."""

from ....compute.heave.bracket import EFFORTS
from ....compute.heave.design import depth_needed, strength_factor
from ....compute.heave.mechanism import mechanism
from ....compute.heave.pile import Bounds, Pile, Sand
from ....compute.progress import stage
from ....compute.water import UNIT_WEIGHT
from .sheet import DEEPEST, HeaveSheet
from .types import GoverningMethod, HeadsAndDepths, HeaveResult, SweepStep
from .words import warnings_of


class _Site:
    """A site solves one sheet's pile in any sand, and keeps its last solution for reuse."""

    def __init__(self, sheet: HeaveSheet) -> None:
        self.sheet, self.effort = sheet, EFFORTS[sheet.mesh or "normal"]
        self.pile = Pile.scaled(sheet.pile_depth, sheet.layer_thickness, sheet.pit_width)
        self._last: dict[Sand, Bounds] = {}

    def bounds(self, sand: Sand) -> Bounds:
        if sand not in self._last:
            self._last = {sand: self.pile.bounds(sand, self.effort)}
        return self._last[sand]

    def heads(self, sand: Sand, weight: float) -> HeadsAndDepths:
        sheet, pile, buoyancy = self.sheet, self.pile, weight / UNIT_WEIGHT - 1
        is_searched = sheet.required_safety and (sheet.layer_thickness or sheet.pit_width)
        with stage(0, 0.2 if is_searched else 1):
            lower, upper, _found = self.bounds(sand)
        scale = sheet.pile_depth * buoyancy
        by_lower_bound = by_terzaghi = None
        if sheet.required_safety:
            head = sheet.required_safety * sheet.head_loss / buoyancy
            room = sheet.layer_thickness, DEEPEST, sheet.pit_width
            with stage(0.2 if is_searched else 1, 0.95 if is_searched else 1):
                by_lower_bound = depth_needed(
                    lambda other: other.bounds(sand, self.effort).lower, lower, head, *room
                )
            with stage(1, 1):
                by_terzaghi = depth_needed(
                    lambda other: other.terzaghi_head, pile.terzaghi_head, head, *room
                )
        by_both = max(by_lower_bound, by_terzaghi) if by_lower_bound and by_terzaghi else None
        return {
            "critical_head_lower": lower * scale,
            "critical_head_upper": upper * scale,
            "critical_head_terzaghi": pile.terzaghi_head * scale,
            "critical_head_boiling": pile.boiling_head * scale,
            "required_depth": by_both,
            "required_depth_lower": by_lower_bound,
            "required_depth_terzaghi": by_terzaghi,
        }


def reduce(sheet: HeaveSheet) -> HeaveResult:
    site, depth, values = _Site(sheet), sheet.pile_depth, sheet.swept_values
    sand = Sand(sheet.friction_angle, sheet.dilation_angle, sheet.wall_friction_angle)
    share = 1 / (2 + len(values))
    with stage(0, share):
        heads = site.heads(sand, sheet.saturated_unit_weight)
    bounds = site.bounds(sand)
    moved = mechanism(bounds.found)
    fs_head = heads["critical_head_lower"] / sheet.head_loss
    fs_heave = heads["critical_head_terzaghi"] / sheet.head_loss
    fs_boiling = heads["critical_head_boiling"] / sheet.head_loss
    strength = None
    if moved.name != "boiling" and fs_boiling > 1:
        with stage(share, 2 * share):
            strength = strength_factor(site.pile, sand, bounds.lower / fs_head, site.effort)
    if strength and fs_head >= 1:
        strength = max(strength, 1.0)  # which the finer mesh has proved
    sweep: list[SweepStep] = []
    for step, value in enumerate(values, start=2):
        with stage(step * share, (step + 1) * share):
            sweep.append({"value": value, **site.heads(*_varied(sheet, value))})
    governs: GoverningMethod
    if fs_heave < fs_head:
        governs = "terzaghi"
    elif moved.name == "boiling":
        governs = "exit_gradient"
    else:
        governs = "limit_analysis"
    result: HeaveResult = {
        **heads,
        "pile_depth": depth,
        "head_loss": sheet.head_loss,
        "layer_thickness": sheet.layer_thickness,
        "required_safety": sheet.required_safety,
        "fs_head": fs_head,
        "fs_heave": fs_heave,
        "fs_boiling": fs_boiling,
        "fs": min(fs_head, fs_heave, fs_boiling),
        "fs_strength": strength,
        "critical_gradient": sheet.saturated_unit_weight / UNIT_WEIGHT - 1,
        "governs": governs,
        "gap": bounds.upper / bounds.lower - 1,
        "elements": int(bounds.found.body.mesh.nelements),
        "is_approximate": sand.dilation < sand.friction,
        "equivalent_friction_angle": sand.equivalent_friction,
        "equivalent_wall_friction_angle": sand.equivalent_wall_friction,
        "mechanism": moved.name,
        "mechanism_width": moved.width * depth,
        "mechanism_depth": moved.depth * depth,
        "moving_soil": [(outline.round(4) * depth).tolist() for outline in moved.outlines],
        "movements": (moved.arrows.round(3) * (depth, depth, 1, 1)).tolist(),
        "swept": sheet.sweep if values else None,
        "sweep": sweep,
        "warnings": [],
    }
    if sheet.pit_width:
        result["pit_width"] = sheet.pit_width
    result["warnings"] = list(warnings_of(result))
    return result


def _varied(sheet: HeaveSheet, value: float) -> tuple[Sand, float]:
    """Return the sand and its saturated unit weight, with the swept field set to this value.

    The other angles stay as typed, but count for no more than the friction angle.
    """
    varied = sheet.model_copy(update={str(sheet.sweep): value})
    sand = Sand(varied.friction_angle, varied.dilation_angle, varied.wall_friction_angle)
    return sand, varied.saturated_unit_weight
