"""How much each reading moves the k of a flexible-wall test.

Determinations that follow one another share a reading, whose error then cancels in their mean. So
each reading is an input of its own. A stage's pressures are the same input in all of them.
"""

import math
from collections.abc import Iterator

from ....compute.flexible_wall import MERCURY_HEAD
from ....compute.permeameter import circle_diameter
from ....compute.uncertainty import head_sensitivities
from ....compute.water import pressure_head
from ...laboratory.result import Uncertainty
from ...laboratory.uncertainty import Sensitivity, budget_over
from ...results import place_of
from . import methods
from .result import CellDetermination, FlexibleWallResult
from .sheet import FlexibleWallSheet
from .stage import Stage
from .stages import used_in


def budget_of(sheet: FlexibleWallSheet, result: FlexibleWallResult) -> Uncertainty | None:
    used = used_in(result)
    if any(row["k"] <= 0 or (sheet.is_falling and _is_level(row)) for row in used):
        return None
    stage = sheet.stages[result["reported_stage"] - 1]
    found = {row["source"]: list(_sensitivities(sheet, stage, row)) for row in used}
    return budget_over(sheet, result, used, found)


def _is_level(row: CellDetermination) -> bool:
    return math.isclose(row["head_start"], row["head_end"])


def _sensitivities(
    sheet: FlexibleWallSheet, stage: Stage, row: CellDetermination
) -> Iterator[Sensitivity]:
    yield from _between("time", row, -1 / row["time"])
    net = row["head"] - row["head_lost"]
    if sheet.is_falling:
        to_start, to_end = head_sensitivities(row["head_start"], row["head_end"])
        to_loss = (1 / row["head"] - 1 / net) / 2
        yield from _of_heads(sheet, stage, row, to_start + to_loss, to_end + to_loss)
        yield from _of_tubes(sheet)
    else:
        yield from _of_heads(sheet, stage, row, -0.5 / net, -0.5 / net)
        yield from _of_volumes(sheet, stage, row)


def _between(
    source: str, row: CellDetermination, slope: float, gauge: str = ""
) -> Iterator[Sensitivity]:
    """For the difference of two readings, or for a trial's one measurement."""
    if row["since"]:
        yield Sensitivity(source, -slope, f"{gauge} {row['since']}")
    yield Sensitivity(source, slope, f"{gauge} {row['source']}" if row["since"] else gauge)


def _of_heads(
    sheet: FlexibleWallSheet, stage: Stage, row: CellDetermination, to_start: float, to_end: float
) -> Iterator[Sensitivity]:
    """`to_start` and `to_end` are ∂ln k/∂h at the two ends of the determination."""
    both, per_pascal = to_start + to_end, pressure_head(1)
    if not row["since"] and stage.trials[place_of(row)].head:
        yield Sensitivity("head", both, "trials")
        return
    if sheet.has_mercury:
        columns = {"mercury_difference": MERCURY_HEAD}
    else:
        signs = {"inlet_level": 1.0, "outlet_level": -1.0}
        columns = {name: sign for name, sign in signs.items() if stage.reads(name)}
        if stage.reads("pressure_difference"):
            yield Sensitivity("pressure", both * per_pascal, "difference")
        else:
            for gauge, sign in (("inlet_pressure", 1), ("outlet_pressure", -1)):
                if getattr(stage, gauge):
                    yield Sensitivity("pressure", sign * both * per_pascal, gauge)
    if sheet.method == "falling_head" and columns.pop("outlet_level", 0):
        yield Sensitivity("head", -both, "overflow")
    for column, factor in columns.items():
        yield Sensitivity("head", factor * to_start, f"{column} {row['since']}")
        yield Sensitivity("head", factor * to_end, f"{column} {row['source']}")


def _of_tubes(sheet: FlexibleWallSheet) -> Iterator[Sensitivity]:
    areas = {"inlet": sheet.inlet_area}
    if sheet.method in methods.WITH_TWO_TUBES:
        areas["outlet"] = sheet.outlet_area
    for tube, area in areas.items():
        assert area and sheet.standpipe  # the sheet needs them
        slope = sheet.standpipe / area * 2 / circle_diameter(area)
        yield Sensitivity("standpipe_diameter", slope, tube)


def _of_volumes(
    sheet: FlexibleWallSheet, stage: Stage, row: CellDetermination
) -> Iterator[Sensitivity]:
    sides = (
        ("inflow", row["inflow"], "inlet_level", -(sheet.inlet_area or 0)),
        ("outflow", row["outflow"], "outlet_level", sheet.outlet_area or 0),
    )
    total = sum(volume or 0 for _name, volume, _level, _area in sides)
    for name, volume, level, area in sides:
        if volume is None:
            continue
        if not row["since"] or stage.reads(name):
            yield from _between("volume", row, 1 / total, name)
        else:
            yield from _between("head", row, area / total, level)
            slope = volume / total * 2 / circle_diameter(abs(area))
            yield Sensitivity("standpipe_diameter", slope, name)
