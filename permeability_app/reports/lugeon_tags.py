"""Template filters for Appendices 2 and 4."""

from typing import NamedTuple

from django import template

from ..language.script import local_digits
from ..sheets.citations import CitedTest
from ..sheets.kinds.lugeon.result import LugeonResult, StageResult
from ..sheets.kinds.lugeon.stages import minute_of_day
from .field_tags import in_sheet_order

register = template.Library()

BAR_SCALES = (2, 5, 10, 20, 40, 60, 100)  # Lu; the standard reports no value above the last


class Bar(NamedTuple):
    width: str
    is_cut: bool


@register.filter
def bar_scale(tests: list[CitedTest]) -> int:
    """The Lugeon value at the end of the one scale on which every section's bars are drawn."""
    stages = (stage for test in tests for stage in test["result"]["stages"])
    highest = max((stage["lugeon"] or 0 for stage in stages), default=0)
    return next((scale for scale in BAR_SCALES if scale >= highest), BAR_SCALES[-1])


@register.filter
def bar_of(stage: StageResult, scale: int) -> Bar:
    share = (stage["lugeon"] or 0) / scale
    return Bar(f"{min(share, 1):.1%}", share > 1)


@register.filter
def clock_at_end(stage: StageResult) -> str:
    """Its start plus the time of its readings. Empty if the start is not a time of day."""
    if (start := minute_of_day(stage["started_at"])) is None:
        return ""
    minutes = start + round(stage["total_duration"] / 60)
    return local_digits(f"{minutes // 60 % 24}:{minutes % 60:02}")


@register.filter
def has_gauge_readings(result: LugeonResult) -> bool:
    """Whether the gauge was read at the start or the end of any single reading."""
    readings = [reading for stage in in_sheet_order(result) for reading in stage["readings"]]
    return any(
        reading.get("pressure_start") is not None or reading.get("pressure_end") is not None
        for reading in result["saturation"] + readings
    )


@register.filter
def first_fractured(result: LugeonResult) -> StageResult | None:
    count = result.get("unbroken_stages")
    return next(iter(result["stages"][count:]), None) if count else None
