"""The instruments' uncertainties on a laboratory sheet, and the budget that they give k20."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import Annotated, NamedTuple

from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from ...compute import uncertainty
from ..fields import Quantity
from ..kind import Section
from ..parts import Part
from ..typed.units import LENGTH, MASS, PRESSURE, TEMPERATURE_STEP, TIME, VOLUME, Dimension
from .result import (
    BudgetLine,
    Determination,
    DeterminationType,
    LaboratoryResult,
    RecordType,
    Summary,
    Uncertainty,
)

SOURCES = {
    "length": _("Specimen length"),
    "diameter": _("Specimen diameter"),
    "standpipe_diameter": _("Standpipe diameter"),
    "head": _("Head"),
    "pressure": _("Pressure difference"),
    "volume": _("Volume"),
    "mass": _("Mass of water"),
    "time": _("Time"),
    "temperature": _("Temperature"),
    "scatter": _("Scatter of trials"),
}


def _of(source: str, dimension: Dimension, unit: str, high: float) -> Quantity:
    label: StrOrPromise = format_lazy("± {}", SOURCES[source])
    return Quantity(label, dimension, unit, high=high)


class SizeUncertainty(Part):
    length_uncertainty: Annotated[float | None, _of("length", LENGTH, "mm", 0.05)] = None
    diameter_uncertainty: Annotated[float | None, _of("diameter", LENGTH, "mm", 0.05)] = None


class HeadUncertainty(Part):
    head_uncertainty: Annotated[float | None, _of("head", LENGTH, "mm", 1)] = None


class StandpipeUncertainty(HeadUncertainty):
    standpipe_diameter_uncertainty: Annotated[
        float | None, _of("standpipe_diameter", LENGTH, "mm", 0.01)
    ] = None


class Gauge(HeadUncertainty):
    pressure_uncertainty: Annotated[float | None, _of("pressure", PRESSURE, "kPa", 1e6)] = None


class Meter(Part):
    volume_uncertainty: Annotated[float | None, _of("volume", VOLUME, "mL", 0.1)] = None
    mass_uncertainty: Annotated[float | None, _of("mass", MASS, "g", 1)] = None


class BuretteUncertainty(StandpipeUncertainty, Gauge):
    volume_uncertainty: Annotated[float | None, _of("volume", VOLUME, "mL", 0.1)] = None


class Timer(Part):
    time_uncertainty: Annotated[float | None, _of("time", TIME, "s", 3600)] = None


class Thermometer(Part):
    temperature_uncertainty: Annotated[
        float | None, _of("temperature", TEMPERATURE_STEP, "degC", 10)
    ] = None


class Sensitivity(NamedTuple):
    """∂ln k/∂input for one determination. Inputs of one source, like h0 and h1, are independent."""

    source: str
    value: float
    input: str = ""


def uncertainty_section(*sources: str) -> Section:
    names = ("length", "diameter", *sources, "time", "temperature")
    return Section(
        _("Uncertainty of the instruments"),
        tuple(f"{name}_uncertainty" for name in names),
        hint=_("Expanded, with a coverage factor of 2, as certificates give it."),
        folded=True,
    )


def budget(
    sheet: Part,
    result: Summary[DeterminationType, RecordType],
    sensitivities: dict[str, list[Sensitivity]],
) -> Uncertainty | None:
    """The uncertainty of k20. `sensitivities` has the method's own, by each source row."""
    return budget_over(sheet, result, result["determinations"], sensitivities)


def budget_over(
    sheet: Part,
    result: LaboratoryResult,
    kept: Sequence[Determination],
    sensitivities: dict[str, list[Sensitivity]],
) -> Uncertainty | None:
    """The same, for a k20 that is the mean of these determinations."""
    if result["k20"] is None:
        return None
    values = [row["k20"] for row in kept if row["k20"] is not None]
    columns: dict[tuple[str, str], list[float]] = defaultdict(lambda: [0.0] * len(kept))
    for index, row in enumerate(kept):
        temperature = row["temperature"]
        assert temperature is not None  # or else there would be no k20
        shared = (
            Sensitivity("length", 1 / result["length"]),
            Sensitivity("diameter", -2 / result["diameter"]),
            Sensitivity("temperature", uncertainty.temperature_sensitivity(temperature)),
        )
        for source, value, name in (*shared, *sensitivities[row["source"]]):
            columns[source, name][index] += value
    variances: dict[str, float] = defaultdict(float)
    given = {source: getattr(sheet, f"{source}_uncertainty") for source, _name in columns}
    for (source, _name), column in columns.items():
        if given[source] is not None:
            variances[source] += uncertainty.contribution(values, column, given[source]) ** 2
    if (scatter := uncertainty.scatter(values)) is not None:
        variances["scatter"] = scatter**2
    missing = [source for source in SOURCES if source in given and given[source] is None]
    total = sum(variances.values())
    lines: list[BudgetLine] = [
        {
            "name": source,
            "given": given.get(source),
            "relative": math.sqrt(variances[source]) / result["k20"],
            "share": variances[source] / total if total else 0.0,
        }
        for source in sorted(variances, key=lambda source: -variances[source])
    ]
    expanded = None if missing else uncertainty.COVERAGE_FACTOR * math.sqrt(total)
    return {
        "expanded": expanded,
        "relative": expanded and expanded / result["k20"],
        "coverage_factor": uncertainty.COVERAGE_FACTOR,
        "budget": lines,
        "largest": lines[0]["name"] if lines and not missing else None,
        "missing": missing,
        "includes_scatter": scatter is not None,
    }
