"""The section as a result holds it, and as much of one as can be drawn while it is typed."""

from collections.abc import Iterable

from ...problems import Json
from ..common import Line
from .checks import GeometryChecks
from .geometry import NEEDED, Geometry
from .types import SectionDrawing, SectionFeatures, SeepageOutline

Point = tuple[float, float]


def outline(given: Json) -> SeepageOutline | None:
    """Draw the section from the values that can be read so far, if they are enough.

    Levels, layers and k that are not typed yet get stand-ins, which are not labelled.
    """
    names = NEEDED.get(given.get("structure", ""))
    if not names or any(name not in given for name in names):
        return None
    layers = [layer for layer in given["layers"] if "thickness" in layer]
    has_layers = bool(layers)
    cutoffs = [cutoff for cutoff in given["cutoffs"] if "x" in cutoff and "depth" in cutoff]
    size = max([given[name] for name in names] + [cutoff["depth"] for cutoff in cutoffs] + [0])
    structure = given["structure"]
    is_on_base = structure == "retaining_wall" and "base_width" not in given
    if not layers and structure != "earth_dam":
        layers = [{"thickness": size * (1 if is_on_base else 2)}]
    levels = {"earth_dam": given.get("height", 0) * 0.9, "retaining_wall": 0}
    over_the_tail = size / 4 + given.get("downstream_level", 0)
    values = {"upstream_level": levels.get(structure, over_the_tail), **given}
    values |= {"layers": dict(enumerate(layers)), "cutoffs": dict(enumerate(cutoffs))}
    has_core = "core_top_width" in given and "core_base_width" in given
    values["core_k"] = given.get("core_k", 1.0) if has_core else None
    if "drain_length" not in given:
        values["drain_height"] = None
    geometry = Geometry(values)
    if any(GeometryChecks(geometry).misfits()):
        return None
    drawn = drawing_of(geometry)
    if "upstream_level" not in given:
        drawn["waters"] = []
    if layers and not has_layers:
        drawn["is_cut_off"] = True
    return {"structure": structure, "section": drawn}


def drawing_of(geometry: Geometry) -> SectionDrawing:
    from ....compute.seepage.picture import Picture

    picture = Picture(geometry.section)
    drawn = picture.of_section()
    return {
        "window": drawn["window"],
        "soils": drawn["soils"],
        "edges": drawn["edges"],
        "solids": drawn["solids"],
        "rock": drawn["rock"],
        "drains": drawn["drains"],
        "dry": picture.of_dry_soil(None),
        "is_cut_off": geometry.section.window[1] > -geometry.depths[-1] * (1 - 1e-9),
        **_features(geometry),
    }


def _features(given: Geometry) -> SectionFeatures:
    """Lay out the structure's piles, the water on either side, and the dimension lines."""
    left, _bottom, right, _top = given.section.window
    up, down = given.upstream_level, given.downstream_level
    piles: list[list[Point]] = []
    marks: list[tuple[Point, Point]] = []

    def pool(start: float, end: float, level: float, floor: float = 0.0) -> list[Point]:
        floor = min(floor, level)
        return [(start, level), (end, level), (end, floor), (start, floor)]

    def pile(x: float, top: float, depth: float) -> None:
        piles.append([(x, top), (x, -depth)])

    match given.structure:
        case "sheet_pile":
            waters = [pool(left, 0, up), pool(0, right, down)]
            pile(0, up * 1.08, given.pile_depth)
            marks.append(((0, 0), (0, -given.pile_depth)))
        case "excavation":
            width, floor = given.pit_width, -given.pit_depth
            waters = [
                pool(left, 0, up),
                pool(0, width, floor + down, floor),
                pool(width, right, up),
            ]
            for x in (0, width):
                pile(x, max(up, 0) * 1.08, given.pile_depth)
            marks += [((0, 0), (0, -given.pile_depth)), ((0, 0), (width, 0))]
        case "weir":
            waters = [pool(left, 0, up), pool(given.base_width, right, down)]
            marks.append(((0, 0), (given.base_width, 0)))
            if given.blanket_length:
                marks.append(((-given.blanket_length, 0), (0, 0)))
            for cutoff in given.cutoffs.values():
                pile(cutoff["x"], -given.embedment, cutoff["depth"])
                marks.append(((cutoff["x"], 0), (cutoff["x"], -cutoff["depth"])))
        case "retaining_wall":
            waters = [pool(left, 0, up)]
            if down or given.section.exit:
                waters.append(pool(given.base_width, right, down - given.height, -given.height))
            marks.append(((0, 0), (0, -given.height)))
        case "drain_pipe":
            waters = [pool(left, right, up)]
            marks.append(((0, 0), (0, -given.pipe_depth)))
        case _:
            dam = given.dam
            waters = [
                [(left, up), dam.upstream_face(up), (0, 0), (left, 0)],
                [dam.downstream_face(down), (right, down), (right, 0), (dam.width, 0)],
            ]
            marks.append(((dam.axis, 0), (dam.axis, dam.height)))
    return {"piles": _as_lines(piles), "waters": _as_lines(waters), "dimensions": _as_lines(marks)}


def _as_lines(lines: Iterable[Iterable[Point]]) -> list[Line]:
    return [[[float(x), float(z)] for x, z in line] for line in lines]
