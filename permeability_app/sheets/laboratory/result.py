"""What the result of every laboratory test holds."""

from typing import Generic, NotRequired, TypeVar

from typing_extensions import TypedDict

from ..estimated import GradingEstimates, SieveResult
from ..results import (
    Celsius,
    Kilograms,
    KilogramsPerCubicMetre,
    Metres,
    MetresPerSecond,
    Percent,
    Result,
    RowResult,
    SquareMetres,
)


class PlateDepthResult(RowResult):
    height: Metres


class Specimen(TypedDict):
    length: Metres
    area: SquareMetres
    diameter: Metres
    dry_density: KilogramsPerCubicMetre | None
    void_ratio: float | None
    porosity: float | None
    relative_density: float | None
    max_particle_size: Metres | None
    fines_percent: Percent | None
    grading: list[SieveResult]
    specimen_height: NotRequired[Metres]
    plate_depths: NotRequired[list[PlateDepthResult]]
    dry_mass: NotRequired[Kilograms | None]
    final_water_content: NotRequired[Percent | None]
    plasticity_index: NotRequired[Percent | None]
    # As fractions:
    initial_saturation: NotRequired[float | None]
    final_saturation: NotRequired[float | None]
    relative_compaction: NotRequired[float | None]


class Determination(RowResult):
    """The k of one trial, or of one running record."""

    k: MetresPerSecond
    k20: MetresPerSecond | None
    temperature: Celsius | None
    temperature_range: NotRequired[list[Celsius]]
    viscosity_ratio: float | None


class BudgetLine(TypedDict):
    name: str
    given: float | None  # in the SI unit of its source
    relative: float
    share: float


class Uncertainty(TypedDict):
    expanded: MetresPerSecond | None
    relative: float | None
    coverage_factor: float
    budget: list[BudgetLine]
    largest: str | None
    missing: list[str]
    includes_scatter: bool


class LaboratoryResult(Result, Specimen):
    k: MetresPerSecond
    k20: MetresPerSecond | None
    typical_of: str
    estimates: GradingEstimates | None
    uncertainty: Uncertainty | None
    standard: NotRequired[str]
    reference_temperature: NotRequired[Celsius]
    reference_ratio: NotRequired[float]
    k_reference: NotRequired[MetresPerSecond | None]


DeterminationType = TypeVar("DeterminationType", bound=Determination)
RecordType = TypeVar("RecordType")


class Summary(LaboratoryResult, Generic[DeterminationType, RecordType]):
    """The result of any laboratory test, whatever its kind adds to each trial and record."""

    determinations: list[DeterminationType]
    excluded: list[DeterminationType]
    series: list[RecordType]
