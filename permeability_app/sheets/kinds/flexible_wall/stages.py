"""Reducing one stage of a flexible-wall test."""

from statistics import fmean

import numpy as np
from django.utils.translation import gettext as _

from ....compute import flexible_wall, permeameter
from ....compute.flexible_wall import MERCURY_HEAD, Size
from ....language.numbers import significant
from ....language.script import figure
from ...laboratory.reduction import compared_k, corrected_ks, determination
from ...laboratory.result import Specimen
from ...problems import SheetRefused, refusal
from ...timeline import thinned
from .intervals import Gauged, Interval, Readings, trial_intervals, trial_problems
from .result import CellDetermination, StageResult, StageValues, Volumes
from .sheet import FlexibleWallSheet
from .stage import USUALLY_AVERAGED, Stage


def used_in(stage: StageValues) -> list[CellDetermination]:
    return [row for row in stage["determinations"] if row["is_used"]]


def reduce_stage(sheet: FlexibleWallSheet, specimen: Specimen, index: int) -> StageResult:
    """The warnings later say whether it can stop."""
    stage, path = sheet.stages[index], f"stages.{index}"
    intervals, volumes, highest_head = _flow_of(sheet, stage, path)
    strain = sheet.strain_at(stage)
    size = flexible_wall.consolidated(Size(sheet.length, sheet.cross_section), strain, stage.length)
    kept = [interval for interval in intervals if not interval.row.exclude]
    averaged = {interval.source for interval in kept[-(stage.use_last or USUALLY_AVERAGED) :]}
    found = (_determine(sheet, size, each, each.source in averaged) for each in intervals)
    determinations = [row for row in found if row]
    used = [row for row in determinations if row["is_used"]]
    if min(sum(row["k"] for row in used), sum(compared_k(used))) <= 0:
        message = _("No water has passed through the specimen. Run the test for longer.")
        raise refusal(f"{path}.{'trials' if stage.has_trials else 'readings'}", message)
    _check_membrane(stage, path, highest_head)
    peak = max(max(row["head_start"], row["head_end"]) for row in used)
    stresses, back = None, stage.outlet_pressure
    if stage.cell_pressure is not None:
        mean_head = fmean(row["head"] for row in used)
        stresses = flexible_wall.effective_stresses(stage.cell_pressure, back or 0, mean_head, peak)
    voids, density, corrected = specimen["void_ratio"], specimen["dry_density"], corrected_ks(used)
    return {
        "source": path,
        "excluded": stage.exclude,
        "number": index + 1,
        "k": fmean(row["k"] for row in used),
        "k20": fmean(corrected) if corrected else None,
        "gradient": fmean(row["gradient"] for row in used),
        "peak_gradient": peak / size.length,
        "effective_stress": stresses.mean if stresses else None,
        "effective_stress_min": stresses.least if stresses else None,
        "effective_stress_max": stresses.greatest if stresses else None,
        "cell_pressure": stage.cell_pressure,
        "back_pressure": back,
        "strain": strain,
        "length": size.length,
        "area": size.area,
        "void_ratio": voids and flexible_wall.void_ratio_after(voids, strain),
        "dry_density": density and density / (1 - strain),
        "determinations": determinations,
        "volumes": volumes,
        "can_stop": False,
        "waits_for": [],
    }


def _flow_of(
    sheet: FlexibleWallSheet, stage: Stage, path: str
) -> tuple[list[Interval], Volumes, float]:
    """The intervals, the volumes to plot, and the highest head that was ever applied."""
    if not stage.has_trials:
        readings = Readings(sheet, stage, path)
        if problems := list(readings.problems()):
            raise SheetRefused(problems)
        return readings.intervals(), _read_volumes(readings), float(readings.heads.max())
    if problems := list(trial_problems(stage, path)):
        raise SheetRefused(problems)
    intervals = trial_intervals(stage, path)
    kept = [interval for interval in intervals if not interval.row.exclude]
    volumes: Volumes = {
        "time": thinned([0, *(interval.elapsed for interval in kept)]),
        "inflow": _added_up([interval.inflow for interval in kept]),
        "outflow": _added_up([interval.outflow for interval in kept]),
    }
    return intervals, volumes, max(interval.head_start for interval in kept)


def _added_up(volumes: list[float | None]) -> list[float]:
    return [] if None in volumes else thinned(np.cumsum([0.0, *(each or 0 for each in volumes)]))


def _read_volumes(readings: Readings) -> Volumes:
    def passed(side: Gauged | None) -> list[float]:
        if not side:
            return []
        return thinned(np.append(0, np.cumsum(np.diff(side.volumes) * readings.flowed)))

    inflow, area = readings.inflow, readings.sheet.standpipe
    if area and readings.sheet.has_mercury and not inflow:
        inflow = Gauged("mercury_difference", -area * readings.heads / MERCURY_HEAD)
    return {
        "time": thinned(readings.times),
        "inflow": passed(inflow),
        "outflow": passed(readings.outflow),
    }


def _determine(
    sheet: FlexibleWallSheet, size: Size, interval: Interval, is_used: bool
) -> CellDetermination | None:
    """An interval with no head, or with water going back, gives no k unless it is averaged."""
    start, end = interval.head_start, interval.head_end
    if min(start, end) <= 0:
        return None
    if area := sheet.standpipe:
        # Darcy's law with these two is a·L/(A·t)·ln(h1/h2).
        volume = area * (start - end) / (MERCURY_HEAD if sheet.has_mercury else 1)
        head = flexible_wall.logarithmic_mean(start, end)
    else:
        sides = [side for side in (interval.inflow, interval.outflow) if side is not None]
        volume, head = fmean(sides or [0]), interval.mean_head
    flow = volume / interval.duration
    lost = sheet.head_lost(max(flow, 0))
    if not is_used and (volume < 0 or lost >= head):
        return None
    if lost >= head:
        message = _("At this test's flow, the system would lose the whole head. Check the units.")
        raise refusal("system_loss", message)
    k = permeameter.constant_head_k(flow, size.length, size.area, head - lost)
    inflow, outflow = interval.inflow, interval.outflow
    return {
        **determination(interval.source, interval.row, k, interval.temperature),
        "since": interval.since,
        "is_used": is_used,
        "elapsed": interval.elapsed,
        "time": interval.duration,
        "inflow": inflow,
        "outflow": outflow,
        "flow_ratio": outflow / inflow if inflow and outflow is not None else None,
        "volume": volume,
        "head_start": start,
        "head_end": end,
        "head": head,
        "head_lost": lost,
        "gradient": (head - lost) / size.length,
    }


def _check_membrane(stage: Stage, path: str, highest_head: float) -> None:
    if stage.cell_pressure is None:
        return
    back = stage.outlet_pressure or 0
    least = flexible_wall.effective_stresses(stage.cell_pressure, back, 0, highest_head).least
    if round(least, 6) <= 0:
        message = _(
            "The cell pressure must be above the pressure at the inlet, %(inlet)s. Otherwise the "
            "membrane lifts, and water passes round the specimen."
        )
        inlet = figure(f"{significant((stage.cell_pressure - least) / 1000, 4)} kPa")
        raise refusal(f"{path}.cell_pressure", message % {"inlet": inlet})
