"""A soakaway's rate: that of its slowest fill."""

from ....compute import soakaway
from ....compute.soakaway import LOWER, UPPER, Fall
from ...parts import counted
from ...results import any_rate
from ...timeline import thinned
from .result import FallResult, FillResult, SoakawayResult
from .sheet import Fill, SoakawaySheet
from .warnings import departures


def reduce(sheet: SoakawaySheet) -> SoakawayResult:
    fills = [_fill(sheet, fill, f"fills.{index}") for index, fill in counted(sheet.fills)]
    # A level that stood still is the slowest of all, and leaves the test with no rate.
    slowest = min(fills, key=lambda fill: any_rate(fill) or 0)
    has_drained = all(fill["infiltration_rate"] for fill in fills)
    return {
        "infiltration_rate": any_rate(slowest) if has_drained else None,
        "indicative_rate": None if has_drained else any_rate(slowest),
        "governing_fill": slowest["source"],
        "top": max(min(round(fill["depth"] - fill["effective_depth"], 9) for fill in fills), 0.0),
        "bottom": max(fill["depth"] for fill in fills),
        "length": sheet.length,
        "width": sheet.width,
        "diameter": sheet.diameter,
        "base_area": sheet.pit.base,
        "perimeter": sheet.pit.perimeter,
        "fill_porosity": sheet.pit.porosity,
        "fills": fills,
        "warnings": list(departures(sheet, fills)),
    }


def _fill(sheet: SoakawaySheet, fill: Fill, source: str) -> FillResult:
    times, heads = sheet.record_of(fill)
    pit, floor, full = sheet.pit, sheet.floor_of(fill), float(heads[0])
    timed = soakaway.timed_fall(times, heads)
    fall = timed or soakaway.later_fall(times, heads)
    return {
        "source": source,
        "excluded": False,
        "depth": sheet.depth_of(fill),
        "depth_after": fill.depth_after,
        "effective_depth": full,
        "level75": round(floor - UPPER * full, 9),
        "level25": round(floor - LOWER * full, 9),
        "t75": soakaway.time_at(times, heads, UPPER),
        "t25": timed.end if timed else None,
        "duration": float(times[-1]),
        "share_left": max(float(heads[-1]), 0.0) / full,
        "fall": _described(fall) if fall else None,
        "volume": fall.volume(pit) if fall else None,
        "area": fall.area(pit) if fall else None,
        "infiltration_rate": timed.rate(pit) if timed else None,
        "indicative_rate": fall.rate(pit) if fall and not timed else None,
        "points": {"time": thinned(times), "head": thinned(heads)},
    }


def _described(fall: Fall) -> FallResult:
    return {
        "start": fall.start,
        "end": fall.end,
        "duration": fall.end - fall.start,
        "first_head": fall.first_head,
        "last_head": fall.last_head,
        "drop": fall.drop,
        "mean_head": fall.mean_head,
    }
