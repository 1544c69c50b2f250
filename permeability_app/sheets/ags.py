"""What a kind of test writes to an AGS file. The exporter adds the keys, date, lab and doubts.

A value under an AGS heading is in that heading's unit. Stages and readings are in SI.
"""

from dataclasses import dataclass, field
from typing import TypedDict

from .results import CubicMetresPerSecond, Lugeons, Metres, MetresPerSecond, Seconds


class SpecimenHeadings(TypedDict, total=False):
    PTST_TYPE: str
    PTST_DIAM: float  # mm
    PTST_CELL: str
    PTST_LEN: float  # mm
    PTST_MC: float | None  # %
    PTST_DDEN: float | None  # Mg/m³
    PTST_VOID: float | None
    PTST_HYGR: float | None
    PTST_WCF: float | None  # %
    PTST_FSAT: float | None  # %
    PTST_TEMP: float | None  # °C
    PTST_TSTR: float | None  # kPa
    PTST_BACK: float | None  # kPa
    PTST_BVAL: float | None
    PTST_ISAT: float | None  # %
    PTST_SOUR: str | None


class SectionHeadings(TypedDict, total=False):
    FGHG_TYPE: str
    FGHG_TDIA: float  # mm
    FGHG_SDIA: float | None  # mm
    FGHG_AWL: float | None  # m
    FGHG_HEAD: float | None  # m
    FGHG_FLOW: float | None  # L/s
    FGHG_ILUG: float | None
    FGHG_FTYP: str | None


class PumpingHeadings(TypedDict, total=False):
    PUMG_METH: str
    PUMG_TRAN: float  # m²/s
    PUMG_STOR: float | None


class PitHeadings(TypedDict, total=False):
    ISAG_DURN: Seconds
    ISAG_PWID: float | None  # m
    ISAG_PLEN: float | None  # m
    ISAG_PDIA: float | None  # m
    ISAG_DPTS: float  # m
    ISAG_DPTE: float | None  # m
    ISAG_CONS: str
    ISAG_SI: float | None  # m/s
    ISAG_PORO: float  # %


class AgsStage(TypedDict, total=False):
    stage: int
    head: Metres
    flow: CubicMetresPerSecond
    k: MetresPerSecond
    lugeon: Lugeons | None


class AgsReading(TypedDict, total=False):
    elapsed: Seconds
    at: str  # an ISO date and time, if the file gave one
    stage: int  # or a soakaway's fill
    # In a section of a borehole:
    instrument: str
    type: str
    value: float  # in `unit`
    unit: str
    # In a pumping test:
    well: str
    distance: Metres
    rate: CubicMetresPerSecond
    depth: Metres  # in a soakaway too
    drawdown: Metres


@dataclass(frozen=True)
class SpecimenStage:
    number: int
    k: MetresPerSecond
    headings: SpecimenHeadings  # those in which it differs from the test as a whole
    remark: str = ""


@dataclass(frozen=True)
class SpecimenTest:
    """A laboratory test, which is a row of PTST, or a row for each of its stages."""

    headings: SpecimenHeadings
    remark: str = ""
    stages: list[SpecimenStage] = field(default_factory=list)


@dataclass(frozen=True)
class SectionTest:
    """A test between a result's `top` and `bottom`, which is a row of FGHG with its stages."""

    headings: SectionHeadings
    remark: str = ""
    stages: list[AgsStage] = field(default_factory=list)


@dataclass(frozen=True)
class PumpingTest:
    """A test of a whole aquifer, which is a row of PUMG."""

    headings: PumpingHeadings
    remark: str = ""


@dataclass(frozen=True)
class AgsFill:
    number: int
    headings: PitHeadings  # those that are its own
    remark: str = ""


@dataclass(frozen=True)
class SoakawayTest:
    """A test in a pit, which is a row of ISAG for each time that the pit was filled."""

    headings: PitHeadings
    remark: str
    fills: list[AgsFill]


AgsTest = SpecimenTest | SectionTest | PumpingTest | SoakawayTest


def scaled(value: float | None, factor: float) -> float | None:
    return None if value is None else value * factor
