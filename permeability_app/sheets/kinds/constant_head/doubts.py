"""What can go wrong in a constant-head test."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from statistics import fmean

import numpy as np
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ....compute import permeameter, straightness
from ....compute.straightness import is_too_small
from ....language.numbers import fixed
from ...cautions import DOUBT, Doubt
from ...doubts.cells import division_of
from ...doubts.days import days_question
from ...doubts.records import (
    CHANGE_TOO_SMALL,
    Record,
    is_straighter,
    line_doubt,
    per_interval_doubt,
    stray_warning,
)
from ...doubts.sizes import Usual
from ...laboratory.doubts import height_doubts, specimen_doubts, trial_doubts
from ...laboratory.reduction import ROW_NOUNS, compared_k
from ...parts import counted
from ...results import ResultWarning
from ...typed.units import LENGTH, MASS, VOLUME
from .result import ConstantHeadDetermination, ConstantHeadResult
from .sheet import ConstantHeadSheet, Series, Trial
from .warnings import laminar_mend

HEAD, OUTFLOW = Usual(Trial, "head", 1e-3, 12), Usual(Trial, "volume", 5e-8, 0.1)
THINNEST = 0.24  # of the diameter, as in an oedometer ring
WIDEST_USUAL_CELL = 0.229  # m
# People leave off trailing zeros, so a typed digit is never taken for a coarser scale than this.
COARSEST_MANOMETER, COARSEST_CYLINDER, COARSEST_BALANCE = 1e-3, 1e-5, 1e-3  # m, m³, kg
RISES_BY = 0.25

K_FALLS_WITH_GRADIENT = Doubt(
    "non_darcy_flow",
    _("k falls steadily as the gradient rises, by %(percent)s percent in all."),
    "steady",
    causes=_("The flow may not be laminar, or the specimen may be clogging."),
    advice=_("Repeat the test at lower gradients, until k no longer changes with the gradient."),
    is_deviation=True,
)
K_RISES_WITH_GRADIENT = Doubt(
    "k_rises_with_gradient",
    _("k rises steadily with the gradient, by %(percent)s percent in all."),
    causes=_(
        "Water may be leaking along the wall, fines may be washing out, or the manometers may "
        "not start level."
    ),
    advice=_("Check the manometers with no flow, then repeat a trial at the lowest gradient."),
)
HEAD_TOO_SMALL = Doubt(
    "change_too_small",
    _("The head is within five divisions of the manometer's scale in: %(rows)s."),
    "head",
    terms=ROW_NOUNS,
    causes=CHANGE_TOO_SMALL.causes,
    advice=_("Use a larger head, or read the manometers more finely."),
)


def doubts(sheet: ConstantHeadSheet, result: ConstantHeadResult) -> Iterator[ResultWarning]:
    yield from specimen_doubts(sheet, result, THINNEST)
    yield from height_doubts(sheet, result)
    kept = result["determinations"]
    volumes = [f"{row['source']}.volume" for row in kept[:200]]
    wider = max(1, result["diameter"] / WIDEST_USUAL_CELL) ** 2
    yield from replace(OUTFLOW, high=OUTFLOW.high * wider).doubts(sheet, volumes)
    heads = [f"{row['source']}.head" for row in kept[:200]]
    yield from HEAD.doubts(sheet, heads)
    names = ("head", "manometer_upper", "manometer_lower")
    cells = (f"{row['source']}.{name}" for row in kept[:20] for name in names)
    division = min(division_of(sheet, cells, LENGTH), COARSEST_MANOMETER)
    division = max(division, sheet.head_uncertainty or 0)
    if small := _small_heads(kept, division):
        yield HEAD_TOO_SMALL(rows=small)
    yield from trial_doubts(sheet, _small_outflows(sheet))
    if not any(warning["code"] == "non_darcy_flow" for warning in result["warnings"]):
        yield from _trend_doubts(kept, division)
    for index, series in counted(sheet.series):
        if series.saturated:
            yield from _record_warnings(sheet, index, series)


def _small_heads(kept: list[ConstantHeadDetermination], division: float) -> list[str]:
    """A trial is borne out if its k agrees with those at heads that can be read well."""
    trials = list(zip(kept, compared_k(kept), strict=True))
    sound = [k for row, k in trials if not is_too_small(row["head"], division)]
    return [
        row["source"]
        for row, k in trials
        if is_too_small(row["head"], division)
        and (not sound or straightness.differ(k, fmean(sound)) > 0.1)
    ]


def _small_outflows(sheet: ConstantHeadSheet) -> list[str]:
    trials = counted(sheet.trials)
    rows = [f"trials.{index}" for index, _trial in trials]
    by_volume = division_of(sheet, (f"{row}.volume" for row in rows[:20]), VOLUME)
    by_volume = max(min(by_volume, COARSEST_CYLINDER), sheet.volume_uncertainty or 0)
    by_mass = division_of(sheet, (f"{row}.mass" for row in rows[:20]), MASS)
    by_mass = max(min(by_mass, COARSEST_BALANCE), sheet.mass_uncertainty or 0)
    return [
        row
        for row, (_index, trial) in zip(rows, trials, strict=True)
        if (
            is_too_small(trial.mass, by_mass)
            if trial.mass
            else is_too_small(trial.outflow, by_volume)
        )
    ]


def _trend_doubts(
    kept: list[ConstantHeadDetermination], division: float
) -> Iterator[ResultWarning]:
    steps = permeameter.by_gradient([row["gradient"] for row in kept])
    lowest, highest = (kept[steps[end][0]]["head"] for end in (0, -1))
    if len(steps) < 3 or highest < 1.3 * lowest:
        return
    ks = compared_k(kept)
    means = [fmean(ks[index] for index in step) for step in steps]
    change, noise = means[-1] / means[0] - 1, 0.02 + division / lowest
    is_steady = all(
        (after / before - 1) * np.sign(change) > -noise for before, after in pairwise(means)
    )
    if not is_steady or abs(change) < 2 * noise:
        return
    percent = fixed(abs(change) * 100, 0)
    beyond = sorted(
        index
        for step, mean in zip(steps, means, strict=True)
        for index in step
        if abs(mean / means[0] - 1) > 0.1
    )
    rows = [kept[index]["source"] for index in beyond]
    if change < -permeameter.NON_DARCY_DROP:
        yield K_FALLS_WITH_GRADIENT(percent=percent, marks=rows, mends=[laminar_mend(kept, rows)])
    elif change > RISES_BY:
        yield K_RISES_WITH_GRADIENT(percent=percent, marks=rows)


def _record_warnings(
    sheet: ConstantHeadSheet, index: int, series: Series
) -> Iterator[ResultWarning]:
    timeline = series.timeline
    rows, places = f"series.{index}.readings", np.array(timeline.places)
    record = Record(sheet, rows, timeline, places, series.times_at_20, ("volume",), VOLUME)
    volumes = np.array([row.volume for row in timeline.rows])
    division = max(record.division(volumes, COARSEST_CYLINDER), sheet.volume_uncertainty or 0)
    line = record.trace(volumes, division)
    if len(line) > 2 and is_straighter(record.trace(np.cumsum(volumes), division), line):
        yield per_interval_doubt(record, gettext("These are volumes per interval"))
        return
    if is_too_small(float(np.ptp(volumes)), division):
        yield CHANGE_TOO_SMALL(where=record.where, marks=record.paths())
        return
    if question := days_question(record, line):
        yield question
        if question["severity"] == DOUBT:
            return
    note = None
    if (stray := straightness.find_stray(line)) is not None:
        note = stray_warning(record, line, stray, lambda _cell, volume: volume)
        if note["severity"] == DOUBT:
            yield note
            return
        if not straightness.is_lone_end(line, stray):
            record, line = record[np.arange(len(line)) != stray], line.without(stray)
    if warning := line_doubt(record, line) or note:
        yield warning
