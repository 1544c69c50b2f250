"""What both laboratory tests share: the correction to 20 °C, the mean and its warnings."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import fmean
from typing import Annotated

import numpy as np
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from numpy.typing import ArrayLike

from ...compute import soil, water
from ...compute.fitting import straight_line
from ...compute.permeameter import WIDEST_SPREAD, odd_one_out, scattered
from ...language.numbers import significant
from ..cautions import Caution, Doubt
from ..doubts.mends import excluding
from ..estimated import disagreements, from_grading
from ..fields import Choice, Quantity, TrialTime
from ..kind import NOTES_SECTION
from ..parts import Derived, Row
from ..plausibility import check_plausible
from ..problems import Problem, SheetRefused
from ..results import ResultWarning, headline_k
from ..timeline import YEAR
from ..typed.units import TEMPERATURE, TIME
from .preparation_warnings import preparation_warnings
from .result import Determination, DeterminationType, LaboratoryResult, RecordType, Summary
from .running_record import RunningRecord
from .specimen import SpecimenSheet, describe_specimen
from .standards import DIN, DIN_TEMPERATURE, PUBLICATION_188, RIGID_WALL
from .uncertainty import SizeUncertainty, Thermometer, Timer

Temperature = Annotated[
    float | None,
    Quantity(
        _("Temperature"),
        TEMPERATURE,
        "degC",
        symbol="T",
        low=water.LOWEST_TEMPERATURE,
        high=water.HIGHEST_TEMPERATURE,
    ),
]
Duration = Annotated[float, TrialTime(_("Time"), TIME, "s", symbol="t", low=0.01, high=YEAR)]

K_COLUMNS = (
    Derived("k", _("k at the test's temperature"), "k_T", "cm/s", "scientific"),
    Derived("viscosity_ratio", _("Viscosity ratio"), "η_T/η_20", style="ratio"),
    Derived("k20", _("k at 20 °C"), "k_20", "cm/s", "scientific"),
)
ROW_NOUNS = {"trials": _("Trial"), "series": _("Record")}
CLOSING_SECTION = replace(NOTES_SECTION, fields=("reference_temperature", *NOTES_SECTION.fields))

TEMPERATURE_MISSING = Caution(
    "temperature_missing",
    _("A water temperature is missing, so k cannot be corrected to 20 °C or submitted."),
)
DETERMINATIONS_SCATTER = Doubt(
    "determinations_scatter",
    _("k is over 25 percent from the mean in: %(rows)s."),
    terms=ROW_NOUNS,
    causes=_("A reading may have been miscopied, or the specimen may have changed between trials."),
    advice=_("Check the trials against the paper sheet, and repeat the test until they agree."),
)
DETERMINATIONS_SPREAD = Doubt(
    "determinations_scatter",
    _("The highest k is %(ratio)s times the lowest."),
    "spread",
    causes=DETERMINATIONS_SCATTER.causes,
    advice=DETERMINATIONS_SCATTER.advice,
)
RELATIVE_DENSITY_OUT_OF_RANGE = Caution(
    "relative_density_out_of_range",
    _("The dry density lies outside the minimum and maximum given."),
)
SEGREGATION_SEEN = Caution(
    "segregation_seen", _("The specimen showed segregation, so it may not have been uniform.")
)


class LaboratorySheet(SizeUncertainty, Timer, Thermometer, SpecimenSheet):
    standard: Annotated[str | None, Choice(_("Standard"), RIGID_WALL, PUBLICATION_188)] = None
    reference_temperature: Annotated[
        float | None,
        Quantity(
            _("Also report k at"),
            TEMPERATURE,
            "degC",
            hint=_("10 °C for DIN 18130, 27 °C for IS 2720."),
            low=water.LOWEST_TEMPERATURE,
            high=water.HIGHEST_TEMPERATURE,
        ),
    ] = None


def determination(source: str, row: Row, k: float, temperature: float | None) -> Determination:
    ratio = None if temperature is None else water.viscosity_ratio(temperature)
    return {
        "source": source,
        "excluded": row.exclude,
        "k": k,
        "temperature": temperature,
        "viscosity_ratio": ratio,
        "k20": ratio and k * ratio,
    }


def correct_by_reading(found: Determination, series: RunningRecord, values: ArrayLike) -> None:
    """If readings have their own temperatures, take k20 from their line against time at 20 °C."""
    temperatures, times = series.temperatures, np.array(series.times)
    if temperatures is None:
        return
    coldest, warmest = float(temperatures.min()), float(temperatures.max())
    ratio = straight_line(series.times_at_20, values).slope / straight_line(times, values).slope
    # Only a record with hardly any slope could give a ratio that its temperatures cannot.
    ratio = min(max(ratio, water.viscosity_ratio(warmest)), water.viscosity_ratio(coldest))
    found["temperature"] = float(np.trapezoid(temperatures, times) / (times[-1] - times[0]))
    found["temperature_range"] = [coldest, warmest]
    found["viscosity_ratio"] = ratio
    found["k20"] = found["k"] * ratio


def corrected_ks(determinations: Sequence[Determination]) -> list[float]:
    """The k20 of every determination, or nothing if any lacks its temperature."""
    values = [row["k20"] for row in determinations if row["k20"] is not None]
    return values if len(values) == len(determinations) else []


def compared_k(determinations: Sequence[Determination]) -> list[float]:
    """The values to compare with each other. A mixture of k and k20 would invent scatter."""
    return corrected_ks(determinations) or [row["k"] for row in determinations]


def summarise(
    sheet: LaboratorySheet, determinations: list[DeterminationType], series: list[RecordType]
) -> Summary[DeterminationType, RecordType]:
    """The mean of the determinations that count. The kind adds its uncertainty budget."""
    kept = [row for row in determinations if not row["excluded"]]
    if not kept:
        message = gettext("Add a trial, or a running record after saturation, that counts.")
        raise SheetRefused([Problem("trials", message, missing=True)], {"series": series})
    specimen, corrected = describe_specimen(sheet), corrected_ks(kept)
    k20 = fmean(corrected) if corrected else None
    result: Summary[DeterminationType, RecordType] = {
        "k": fmean(row["k"] for row in kept),
        "k20": k20,
        **specimen,
        "typical_of": soil.typical_soil(fmean(compared_k(kept))),
        "determinations": kept,
        "excluded": [row for row in determinations if row["excluded"]],
        "series": series,
        "estimates": from_grading(specimen["grading"], specimen["void_ratio"]),
        "uncertainty": None,
        "warnings": [],
    }
    if sheet.standard:
        result["standard"] = sheet.standard
    with_reference(sheet, result)
    result["warnings"] += _scatter_doubts(kept)
    result["warnings"] += specimen_warnings(sheet, result, is_corrected=k20 is not None)
    return result


def with_reference(sheet: LaboratorySheet, result: LaboratoryResult) -> None:
    """Add k at the temperature that the sheet asks for, or else the one that its standard does."""
    usual = DIN_TEMPERATURE if sheet.standard == DIN else None
    if reference := sheet.reference_temperature or usual:
        ratio = water.viscosity_ratio(water.STANDARD_TEMPERATURE, reference)
        result["reference_temperature"] = reference
        result["reference_ratio"] = ratio
        result["k_reference"] = result["k20"] and result["k20"] * ratio


def specimen_warnings(
    sheet: LaboratorySheet, result: LaboratoryResult, is_corrected: bool
) -> Iterator[ResultWarning]:
    if not is_corrected:
        yield TEMPERATURE_MISSING()
    if not 0 <= (result["relative_density"] or 0) <= 1:
        yield RELATIVE_DENSITY_OUT_OF_RANGE()
    if sheet.segregation:
        yield SEGREGATION_SEEN()
    yield from preparation_warnings(sheet, result)
    yield from check_plausible(headline_k(result), _soil_named(sheet))
    yield from disagreements(result["estimates"] or {}, headline_k(result))


def _scatter_doubts(kept: Sequence[Determination]) -> list[ResultWarning]:
    ks, rows = compared_k(kept), [row["source"] for row in kept]
    far = scattered(ks)
    if not far and max(ks) <= WIDEST_SPREAD * min(ks):
        return []
    marks, mends = [rows[index] for index in far] or rows, []
    if (odd := odd_one_out(ks)) is not None:
        marks = [rows[odd]]
        label, reason = gettext("Exclude the odd one"), gettext("Far from the other trials")
        mends.append(excluding(label, marks, reason))
    if far:
        far_rows = [rows[index] for index in far]
        return [DETERMINATIONS_SCATTER(rows=far_rows, marks=marks, mends=mends)]
    return [
        DETERMINATIONS_SPREAD(ratio=significant(max(ks) / min(ks), 2), marks=marks, mends=mends)
    ]


def _soil_named(sheet: LaboratorySheet) -> str | None:
    """The soil that a Unified symbol names. Mixed soils (GC, SM, SP-SM) span too much to judge."""
    symbols = re.findall(r"\b[GSMC][WPMCLH]\b", sheet.classification or "")
    soils = {"GW": "gravel", "GP": "gravel", "SW": "sand", "SP": "sand"}
    soils |= {"ML": "silt", "MH": "silt", "CL": "clay", "CH": "clay"}
    return soils.get(symbols[0]) if len(symbols) == 1 else None
