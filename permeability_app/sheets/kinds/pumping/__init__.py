"""Reducing a pumping test."""

from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from ....compute import pumping, soil
from ...cautions import Caution, Doubt
from ...kind import NOTES_SECTION, Kind, Section
from ...parts import counted
from ...plausibility import check_plausible
from ...problems import Json, SheetRefused
from ...timeline import CROSSES_MIDNIGHT
from .. import shapes
from .doubts import VOIDS_THE_LIMITS, doubts
from .sheet import PumpingSheet
from .steady import reduce_steady
from .transient import reduce_transient

WELL_TOO_CLOSE = Caution(
    "well_too_close",
    _("Within ten diameters of the pumped well, where flow is not horizontal: %(rows)s."),
    terms={"wells": _("Well")},
)
START_TIME_UNCLEAR = Doubt(
    "start_time_unclear",
    _("The times look like times of day, but were taken as the time since pumping began."),
    variant="pumping",
    advice=_("If they are times of day, enter the time at which the pump started."),
)
ALREADY_ELAPSED = Caution(
    "times_already_elapsed",
    _(
        "The times already count from the start of pumping, so the pump's starting time is not "
        "used."
    ),
)


def reduce(sheet: PumpingSheet) -> Json:
    names = (
        "aquifer",
        "method",
        "rate",
        "saturated_thickness",
        "well_radius",
        "fit_from",
        "fit_to",
    )
    given = {name: getattr(sheet, name) for name in names}
    try:
        result = reduce_steady(sheet) if sheet.method == "thiem" else reduce_transient(sheet)
    except SheetRefused as refused:
        refused.partial = refused.partial and given | refused.partial
        raise
    result["warnings"] += [*_warnings(sheet), *check_plausible(result["k"])]
    result |= {**given, "typical_of": soil.typical_soil(result["k"])}
    found = list(doubts(sheet, result))
    result["warnings"] += found
    return result | dict.fromkeys(_misleading(result, {each["code"] for each in found}))


def _misleading(result: Json, codes: set[str]) -> list[str]:
    """The figures that these doubts leave without meaning."""
    names = []
    if codes & VOIDS_THE_LIMITS:
        names += [name for name in result if name.endswith("_limits")]
    if "change_too_small" in codes and result["method"] == "thiem":
        names += ["radius_of_influence", "rate_for_wanted_drawdown"]
    return names


def _warnings(sheet: PumpingSheet) -> Iterator[Json]:
    wells = counted(sheet.wells)
    closest = pumping.CLOSEST_IN_DIAMETERS * 2 * (sheet.well_radius or 0) * (1 - 1e-9)
    if close := [f"wells.{index}" for index, well in wells if well.distance < closest]:
        yield WELL_TOO_CLOSE(rows=close)
    timelines = [well.timeline for _index, well in wells if well.timeline.rows]
    if any(each.crosses_midnight for each in timelines):
        yield CROSSES_MIDNIGHT()
    if sheet.pump_started is None and any(each.starts_on_the_clock for each in timelines):
        yield START_TIME_UNCLEAR(marks=["pump_started"])
    if (
        sheet.pump_started
        and timelines
        and not any(sheet.counts_from_the_pump(well) for _index, well in wells)
    ):
        yield ALREADY_ELAPSED()


KIND = Kind(
    name="pumping",
    gives=shapes.PUMPING,
    label=_("Pumping"),
    summary=_("A pumped well, with the drawdown in wells around it."),
    method=_("Thiem (1906), Theis (1935), Cooper and Jacob (1946)"),
    subject="borehole",
    model=PumpingSheet,
    reduce=reduce,
    sections=(
        Section(
            _("Pumped well and aquifer"),
            (
                *("method", "aquifer", "tested_on", "rate", "saturated_thickness", "well_radius"),
                *("pump_started", "static_head", "wanted_drawdown"),
            ),
        ),
        Section(
            _("Observation wells"), ("wells",), hint=_("Times count from the start of pumping.")
        ),
        Section(
            _("Window of the fit"),
            ("fit_from", "fit_to"),
            hint=_("Or drag across the plot. Empty takes every reading."),
        ),
        NOTES_SECTION,
    ),
    apparatus=("aquifer", "method", "well_radius"),
    instruments=("meter", "gauge"),
    starts_with={"wells": [{}]},
)
