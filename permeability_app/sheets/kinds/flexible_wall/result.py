"""The result of a flexible-wall test."""

from typing import NotRequired

from typing_extensions import TypedDict

from ...laboratory.result import Determination, LaboratoryResult
from ...results import (
    CubicMetres,
    KilogramsPerCubicMetre,
    Metres,
    MetresPerSecond,
    Pascals,
    Percent,
    RowResult,
    Seconds,
    SquareMetres,
)


class CellDetermination(Determination):
    """Its `source` is a trial, or the reading that ends it."""

    since: str  # the reading that starts it; empty for a trial
    is_used: bool
    elapsed: Seconds
    time: Seconds
    inflow: CubicMetres | None
    outflow: CubicMetres | None
    flow_ratio: float | None
    volume: CubicMetres
    head_start: Metres
    head_end: Metres
    head: Metres  # the mean, before the system's loss
    head_lost: Metres
    gradient: float


class Volumes(TypedDict):
    """The water that has passed since the start of a stage."""

    time: list[Seconds]
    inflow: list[CubicMetres]  # empty if it was not read
    outflow: list[CubicMetres]


class StageValues(TypedDict):
    """What the result repeats from the stage that it reports."""

    gradient: float
    peak_gradient: float
    effective_stress: Pascals | None
    effective_stress_min: Pascals | None
    effective_stress_max: Pascals | None
    cell_pressure: Pascals | None
    back_pressure: Pascals | None
    determinations: list[CellDetermination]


class StageResult(RowResult, StageValues):
    number: int
    k: MetresPerSecond
    k20: MetresPerSecond | None
    k_reference: NotRequired[MetresPerSecond | None]
    strain: float
    length: Metres
    area: SquareMetres
    void_ratio: float | None
    dry_density: KilogramsPerCubicMetre | None
    volumes: Volumes
    can_stop: bool
    waits_for: list[str]  # the codes of the warnings that more readings could clear


class State(TypedDict):
    length: Metres
    diameter: Metres
    water_content: Percent | None
    dry_density: KilogramsPerCubicMetre | None
    void_ratio: float | None
    saturation: float | None  # as a fraction
    is_measured: bool  # its size; otherwise that follows from the volume expelled


class SaturationStepResult(RowResult):
    b_value: float


class FlexibleWallResult(LaboratoryResult, StageValues):
    """Its sizes, density and void ratio are those of the stage that it reports."""

    method: str
    permeant: str | None
    b_value: float | None
    saturation: list[SaturationStepResult]
    standpipe_area: SquareMetres | None
    stages: list[StageResult]
    reported_stage: int
    initial_state: State
    final_state: State
