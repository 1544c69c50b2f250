"""The constant-head test (Publication 188, 1-2)."""

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ....compute import permeameter, soil
from ....compute.fitting import straight_line
from ...kind import Kind, Section
from ...laboratory import reduction as laboratory
from ...laboratory.specimen import SOIL_SECTION, STATE_SECTION, describe_specimen
from ...laboratory.uncertainty import Sensitivity, budget, uncertainty_section
from ...parts import counted, readable
from ...problems import Json, refusal
from ...timeline import CROSSES_MIDNIGHT, plotted
from .. import shapes
from .doubts import doubts
from .sheet import PHASES, ConstantHeadSheet, Head, Reading, Series, Trial
from .warnings import constant_head_warnings

# The sheet's classes were released under this module's name.
__all__ = ["KIND", "PHASES", "ConstantHeadSheet", "Head", "Reading", "Series", "Trial", "reduce"]


def reduce(sheet: ConstantHeadSheet) -> Json:
    voids = describe_specimen(sheet)["void_ratio"]

    def determine(source: str, row: Trial | Series, head: float, flow: float) -> Json:
        k = permeameter.constant_head_k(flow, sheet.length, sheet.cross_section, head)
        velocity = flow / sheet.cross_section
        return {
            **laboratory.determination(source, row, k, row.temperature),
            "head": head,
            "flow": flow,
            "gradient": head / sheet.length,
            "velocity": velocity,
            "seepage_velocity": voids and soil.seepage_velocity(velocity, voids),
        }

    determinations = [
        {
            **determine(f"trials.{index}", trial, trial.head_lost, trial.outflow / trial.time),
            "volume": trial.outflow,
            "time": float(trial.time),
        }
        for index, trial in readable(sheet.trials)
    ]
    records = []
    for index, series in readable(sheet.series):
        records.append(record := _record(index, series))
        if series.saturated and series.head:
            found = determine(f"series.{index}", series, series.head, record["slope"])
            volumes = [row.volume for row in series.timeline.rows]
            determinations.append(laboratory.corrected_by_reading(found, series, volumes))
    result = laboratory.summarise(sheet, determinations, records)
    result["uncertainty"] = budget(sheet, result, _sensitivities(sheet))
    result["warnings"] += constant_head_warnings(sheet, result)
    if any(series.timeline.crosses_midnight for _index, series in readable(sheet.series)):
        result["warnings"].append(CROSSES_MIDNIGHT())
    return result


def _sensitivities(sheet: ConstantHeadSheet) -> dict[str, list[Sensitivity]]:
    """A record is taken as one trial between its first and last readings."""
    found = {}
    for index, trial in counted(sheet.trials):
        found[f"trials.{index}"] = [
            Sensitivity(
                "pressure" if trial.pressure else "head", -1 / (trial.pressure or trial.head_lost)
            ),
            Sensitivity("mass" if trial.mass else "volume", 1 / (trial.mass or trial.outflow)),
            Sensitivity("time", -1 / trial.time),
        ]
    for index, series in counted(sheet.series):
        if series.saturated and series.head:
            _places, rows, times = series.timeline
            found[f"series.{index}"] = [
                Sensitivity("head", -1 / series.head),
                Sensitivity("volume", 1 / (rows[-1].volume - rows[0].volume)),
                Sensitivity("time", -1 / (times[-1] - times[0])),
            ]
    return found


def _record(index: int, series: Series) -> Json:
    timeline = series.timeline
    times = timeline.elapsed
    start = timeline.times[0] - times[0]
    volumes = [row.volume for row in timeline.rows]
    left_out = timeline.excluded(series.readings)
    record: Json = {
        "number": index + 1,
        "phase": series.phase,
        "excluded": series.exclude,
        "points": plotted(time=times, volume=volumes),
        "excluded_points": plotted(
            time=[time - start for time, _row in left_out],
            volume=[row.volume for _time, row in left_out],
        ),
    }
    if series.saturated:
        record |= straight_line(times, volumes)._asdict()
        if record["slope"] <= 0:
            message = gettext("No water has passed. Run the test for longer.")
            raise refusal(f"series.{index}.readings", message)
    return record


_UNCERTAINTY = uncertainty_section("head", "pressure", "volume", "mass")

KIND = Kind(
    name="constant_head",
    gives=shapes.CONSTANT_HEAD,
    label=_("Constant head"),
    summary=_("In the laboratory, for sands and gravels."),
    method=_("Publication 188, section 1-2"),
    subject="sample",
    model=ConstantHeadSheet,
    reduce=reduce,
    doubts=doubts,
    sections=(
        Section(
            _("Specimen"),
            ("tested_on", "length", "diameter", "area"),
            hint=_(
                "L is the distance between the manometer outlets. Give the diameter or the area."
            ),
        ),
        Section(
            _("Trials"),
            ("trials",),
            hint=_("Advised gradients: 0.2 to 0.3 in loose soil, 0.3 to 0.5 in dense soil."),
        ),
        Section(
            _("Running records"),
            ("series",),
            hint=_("A record after saturation counts as one trial. One before it is only plotted."),
        ),
        STATE_SECTION,
        SOIL_SECTION,
        _UNCERTAINTY,
        laboratory.CLOSING_SECTION,
    ),
    apparatus=(
        "length",
        "diameter",
        "area",
        "water_used",
        "reference_temperature",
        *_UNCERTAINTY.fields,
    ),
    instruments=("permeameter", "gauge", "meter", "timer", "thermometer"),
    blocking=("temperature_missing",),
)
