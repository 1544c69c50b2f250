"""A plan's answers: the time of a fall, the head after a time, and the head for a flow."""

from ....compute import planning
from ....compute.permeameter import circle_area, circle_diameter
from ....compute.planning import Specimen
from ...plausibility import check_plausible
from ..common import source_of
from .sheet import PlanSheet
from .types import PlanResult, Standpipe
from .words import is_too_open, notes_on


def reduce(sheet: PlanSheet) -> PlanResult:
    specimen = Specimen(sheet.k, sheet.length, sheet.area or circle_area(sheet.diameter or 0))
    start, end = sheet.head_start, sheet.head_end
    given = sheet.standpipe_area or circle_area(sheet.standpipe_diameter or 0) or None
    standpipes = _compared(specimen, start, end) if start and end else []
    pipe_area, recommended = given, None
    if times := {standpipe["diameter"]: standpipe["time_to_fall"] for standpipe in standpipes}:
        nearest = planning.nearest_bore(times)
        pipe_area = given or circle_area(nearest)
        is_feasible = planning.SHORTEST_FALL <= times[nearest] <= planning.LONGEST_TEST
        if is_feasible and not is_too_open(sheet.k):
            recommended = nearest
    time_to_fall = head_after = None
    if pipe_area and start and end:
        time_to_fall = specimen.time_to_fall(pipe_area, start, end)
    if pipe_area and start and sheet.time:
        head_after = specimen.head_after(pipe_area, start, sheet.time)
    head_for_flow = specimen.head_for_flow(sheet.flow) if sheet.flow else None
    result: PlanResult = {
        "k_given": sheet.k,
        "length": specimen.length,
        "area": specimen.area,
        "head_start": start,
        "head_end": end,
        "time": sheet.time,
        "standpipe_diameter": pipe_area and circle_diameter(pipe_area),
        "standpipe_area": pipe_area,
        "is_standpipe_given": given is not None,
        "time_to_fall": time_to_fall,
        "head_after": head_after,
        "standpipes": standpipes,
        "recommended_diameter": recommended,
        "flow": sheet.flow,
        "head_for_flow": head_for_flow,
        "gradient": head_for_flow and head_for_flow / specimen.length,
        "sources": source_of("k", sheet.reports, sheet.k),
        "warnings": check_plausible(sheet.k),
    }
    result["warnings"] += notes_on(result)
    return result


def _compared(specimen: Specimen, head_start: float, head_end: float) -> list[Standpipe]:
    standpipes: list[Standpipe] = []
    for bore in planning.USUAL_BORES:
        time = specimen.time_to_fall(circle_area(bore), head_start, head_end)
        standpipes.append(
            {
                "diameter": bore,
                "area": circle_area(bore),
                "time_to_fall": time,
                "pace": planning.pace_of(time),
            }
        )
    return standpipes
