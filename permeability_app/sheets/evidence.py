"""What a project's records give an analysis to choose its values from."""

from typing import NotRequired

from typing_extensions import TypedDict

from .problems import Json
from .results import Degrees, Metres, MetresPerSecond


class Stratum(TypedDict):
    top: Metres
    base: Metres
    description: str


class TestedState(TypedDict):
    """One of several states in which a test measured k."""

    stage: int
    k: MetresPerSecond
    void_ratio: float | None


class SignedTest(TypedDict):
    number: str
    k: MetresPerSecond
    top: Metres | None
    bottom: Metres | None
    void_ratio: float | None
    doubt: str  # a key of DOUBT_STATES, or nothing
    borehole: str
    sample: str
    description: str
    states: NotRequired[list[TestedState]]


class Evidence(TypedDict):
    tests: list[SignedTest]
    strata: list[Stratum]
    inclination: Degrees
    sample: str | None
    grading: list[Json] | None  # the sample's sieves, as they were typed
