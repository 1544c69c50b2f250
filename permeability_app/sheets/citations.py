"""Tests as logs, summaries and other compilations list them."""

from datetime import date
from typing import NotRequired

from typing_extensions import TypedDict

from .evidence import Stratum
from .problems import Json
from .results import Degrees, Infiltration, Lugeons, Metres, MetresPerSecond, Result


class Placed(TypedDict):
    """A k at a depth. A pumping test has no depth, since it draws on the whole aquifer."""

    k: MetresPerSecond | None
    top: Metres | None
    bottom: Metres | None


class ListedTest(Placed):
    kind: str
    borehole: str
    number: str  # of its report, or nothing until it is signed
    doubt: NotRequired[str]  # a key of DOUBT_STATES, or nothing
    infiltration: NotRequired[Infiltration]  # of a test that gives it in place of k


class CitedTest(ListedTest):
    """A test as it was signed. Its result is its own kind's, without the bulky parts."""

    run: int
    sample: str
    sheet: Json | None
    result: Json
    accepted: NotRequired[dict[str, str]]


class ResultByOthers(Placed):
    id: int
    label: str
    borehole: str
    sample: str
    lugeon: Lugeons | None
    lugeon_bound: str
    method: str
    laboratory: str
    reference: str
    tested_on: date | None


class Ground(TypedDict):
    depth: Metres | None
    ground_level: Metres | None
    easting: Metres | None
    northing: Metres | None
    inclination: Degrees
    water_table: Metres | None
    is_dry: bool
    strata: list[Stratum]
    has_local_grid: NotRequired[bool]
    has_local_datum: NotRequired[bool]


class Citations(TypedDict):
    """What a compilation is reduced from, in place of a sheet."""

    cited: list[CitedTest]
    ground: Ground | None


class RangeDoubts(TypedDict):
    lowest: str
    mean: str
    highest: str


class RangeOfK(TypedDict):
    kind: str
    count: int
    lowest: MetresPerSecond
    mean: MetresPerSecond
    highest: MetresPerSecond
    doubted: NotRequired[int]
    doubts: NotRequired[RangeDoubts]


class CompilationResult(Result):
    cited: list[CitedTest]
    ground: NotRequired[Ground | None]  # of a borehole
    ranges: NotRequired[list[RangeOfK]]  # of a project
    top: NotRequired[Metres]  # of a section
    bottom: NotRequired[Metres]


class BoreholeLog(CompilationResult):
    """Only an unsigned log has results by others, since they cannot be signed as ours."""

    others: NotRequired[list[ResultByOthers]]
