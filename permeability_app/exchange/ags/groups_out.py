"""AGS out: the groups of a field test or a pumping test, whoever made it."""

from collections.abc import Hashable
from datetime import date, datetime, time, timedelta

from ...sheets.ags import AgsReading, AgsStage, scaled
from .writer import Row, Writer

__all__ = ["Clock", "scaled", "write_field", "write_pumping"]  # `scaled` was released here


class Clock:
    """AGS keys each reading by its moment. Two that would share one are a millisecond apart."""

    def __init__(self, day: date | None) -> None:
        self.start = datetime.combine(day or date(1900, 1, 1), time())
        self.used: set[tuple[Hashable, datetime]] = set()

    def at(self, series: Hashable, elapsed: float | None, stated: str = "") -> datetime:
        moment = (
            datetime.fromisoformat(stated)
            if stated
            else self.start + timedelta(seconds=elapsed or 0)
        )
        moment -= timedelta(microseconds=moment.microsecond % 1000)
        while (series, moment) in self.used:
            moment += timedelta(milliseconds=1)
        self.used.add((series, moment))
        return moment


def write_field(
    writer: Writer,
    keys: Row,
    day: date | None,
    general: Row,
    stages: list[AgsStage],
    readings: list[AgsReading],
) -> None:
    writer.add("FGHG", **keys, **general, FGHG_DATE=day)
    for number, stage in {
        stage.get("stage", place): stage for place, stage in enumerate(stages, 1)
    }.items():
        writer.add(
            "FGHS",
            **keys,
            FGHS_STG=number,
            FGHS_HEAD=stage.get("head"),
            FGHS_FLOW=scaled(stage.get("flow"), 1000),
            FGHS_IPRM=stage.get("k"),
            FGHS_ILUG=stage.get("lugeon"),
        )
    for instrument in dict.fromkeys(reading.get("instrument", "1") for reading in readings):
        writer.add("FGHI", **keys, FGHI_INST=instrument)
    clock = Clock(day)
    for reading in readings:
        instrument, kind = reading.get("instrument", "1"), reading.get("type", "")
        moment = clock.at((instrument, kind), reading.get("elapsed"), reading.get("at", ""))
        elapsed = reading.get("elapsed")
        writer.add(
            "FGHT",
            **keys,
            FGHI_INST=instrument,
            FGHT_TIME=moment,
            FGHT_TYPE=kind,
            FGHS_STG=reading.get("stage"),
            FGHT_DURN=elapsed,
            FGHT_RDNG=reading.get("value"),
            FGHT_UNIT=reading.get("unit"),
        )


def write_pumping(
    writer: Writer,
    keys: Row,
    reference: str,
    day: date | None,
    k: float | None,
    lab: str,
    general: Row,
    readings: list[AgsReading],
) -> None:
    writer.add(
        "PUMG", **keys, **general, PUMG_TEST=reference, PUMG_CONT=lab, PUMG_DATE=day, PUMG_IPRM=k
    )
    clock = Clock(day)
    for reading in readings:
        moment = clock.at(reading.get("well"), reading.get("elapsed"), reading.get("at", ""))
        writer.add(
            "PUMT",
            **keys,
            PUMG_TEST=reference,
            PUMT_DTIM=moment,
            PUMT_DPTH=reading.get("depth"),
            PUMT_QUAT=scaled(reading.get("rate"), 1000),
            PUMT_WELL=reading.get("well"),
            PUMT_DIST=reading.get("distance"),
            PUMT_DRAW=reading.get("drawdown"),
        )
