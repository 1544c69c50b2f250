"""The constant-head test (Publication 188, 1-2)."""

from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from typing import Annotated

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ...compute import permeameter, soil, water
from ...compute.fitting import straight_line
from ..fields import Choice, Quantity
from ..kind import Kind, Section
from ..parts import Derived, OneOf, Row, Rows, counted, needed, readable
from ..problems import Json, Problem, refusal
from ..timeline import CROSSES_MIDNIGHT, Elapsed, Timeline, plotted
from ..typed.units import LENGTH, MASS, PRESSURE, VOLUME
from . import laboratory, shapes
from .constant_head_warnings import constant_head_warnings
from .specimen import SOIL_SECTION, STATE_SECTION, describe_specimen
from .uncertainty import Gauge, Meter, Sensitivity, budget, uncertainty_section

PHASES = {"after_saturation": _("After saturation"), "before_saturation": _("Before saturation")}

Head = Annotated[float | None, Quantity(_("Head"), LENGTH, "cm", symbol="h", low=1e-5, high=1000)]


class Trial(Row):
    head: Head = None
    manometer_upper: Annotated[
        float | None, Quantity(_("Upper manometer"), LENGTH, "cm", symbol="h_1", low=-100, high=100)
    ] = None
    manometer_lower: Annotated[
        float | None, Quantity(_("Lower manometer"), LENGTH, "cm", symbol="h_2", low=-100, high=100)
    ] = None
    pressure: Annotated[
        float | None,
        Quantity(_("Pressure difference"), PRESSURE, "kPa", symbol="Δp", low=0.1, high=1e7),
    ] = None
    volume: Annotated[
        float | None, Quantity(_("Volume"), VOLUME, "cm3", symbol="V", low=1e-12, high=10)
    ] = None
    mass: Annotated[
        float | None, Quantity(_("Mass of water"), MASS, "g", symbol="m", low=1e-9, high=1e4)
    ] = None
    time: laboratory.Duration
    temperature: laboratory.Temperature = None

    alternatives = (
        OneOf(
            _("Head from"),
            (
                (_("Head"), ("head",)),
                (_("Two manometers"), ("manometer_upper", "manometer_lower")),
                (_("Pressure difference"), ("pressure",)),
            ),
        ),
        OneOf(_("Outflow by"), ((_("Volume"), ("volume",)), (_("Mass of water"), ("mass",)))),
    )

    @property
    def head_lost(self) -> float:
        if self.manometer_upper is not None and self.manometer_lower is not None:
            return self.manometer_upper - self.manometer_lower
        return self.head or water.pressure_head(self.pressure or 0)

    @property
    def outflow(self) -> float:
        density = water.density(self.temperature or water.STANDARD_TEMPERATURE)
        return self.volume or (self.mass or 0) / density

    def check(self) -> Iterator[Problem]:
        if self.head_lost < 1e-6:
            yield Problem("manometer_lower", gettext("This must be below the upper manometer."))


class Reading(Row):
    time: Elapsed
    volume: Annotated[float, Quantity(_("Volume so far"), VOLUME, "L", symbol="V", high=1000)]


class Series(Row):
    phase: Annotated[str, Choice(_("Phase"), PHASES)]
    head: Head = None
    temperature: laboratory.Temperature = None
    readings: Annotated[
        list[Reading], Rows(_("Readings"), _("Reading"), stopwatch=("time", "elapsed"))
    ] = []

    @cached_property
    def timeline(self) -> Timeline:
        return Timeline.of(self.readings)

    @property
    def saturated(self) -> bool:
        return self.phase == "after_saturation"

    def check(self) -> Iterator[Problem]:
        rows = self.timeline.rows
        if self.saturated and self.head is None:
            yield needed("head")
        yield from self.timeline.check(least=2 if self.saturated else 1)
        for place, (before, row) in zip(self.timeline.places[1:], pairwise(rows), strict=True):
            # A logger's balance flickers, so only a fall that is not noise is refused.
            if before.volume - row.volume > 0.002 * rows[-1].volume:
                message = gettext("The volume is a running total, so it cannot fall.")
                yield Problem(f"readings.{place}.volume", message)
        if self.saturated and len(rows) > 1 and rows[-1].volume - rows[0].volume < 1e-12:
            yield Problem("readings", gettext("No water has passed. Run the test for longer."))


class ConstantHeadSheet(Gauge, Meter, laboratory.LaboratorySheet):
    trials: Annotated[
        list[Trial],
        Rows(
            _("Trials"),
            _("Trial"),
            derived=(Derived("gradient", _("Hydraulic gradient"), "i"), *laboratory.K_COLUMNS),
            stopwatch=("time", "interval"),
        ),
    ] = []
    series: Annotated[
        list[Series], Rows(_("Running records"), _("Record"), derived=laboratory.K_COLUMNS)
    ] = []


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
            determinations.append(
                determine(f"series.{index}", series, series.head, record["slope"])
            )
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
    start = timeline.times[0] if timeline.starts_on_the_clock else 0.0
    times = [time - start for time in timeline.times]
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
