"""AGS out: the groups of a field test or a pumping test, whoever made it."""

from datetime import date, datetime, time, timedelta
from typing import Any

from ...sheets.problems import Json
from .writer import Writer


def scaled(value: float | None, factor: float) -> float | None:
    return None if value is None else value * factor


class Clock:
    """AGS keys each reading by its moment. Two that would share one are a millisecond apart."""

    def __init__(self, day: date | None) -> None:
        self.start = datetime.combine(day or date(1900, 1, 1), time())
        self.used: set[tuple[Any, datetime]] = set()

    def at(self, series: Any, elapsed: float | None, stated: str = "") -> datetime:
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
    keys: Json,
    day: date | None,
    general: Json,
    stages: list[Json],
    readings: list[Json],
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
    for instrument in dict.fromkeys(each.get("instrument", "1") for each in readings):
        writer.add("FGHI", **keys, FGHI_INST=instrument)
    clock = Clock(day)
    for each in readings:
        instrument, kind = each.get("instrument", "1"), each.get("type", "")
        moment = clock.at((instrument, kind), each.get("elapsed"), each.get("at", ""))
        elapsed = each.get("elapsed")
        writer.add(
            "FGHT",
            **keys,
            FGHI_INST=instrument,
            FGHT_TIME=moment,
            FGHT_TYPE=kind,
            FGHS_STG=each.get("stage"),
            FGHT_DURN=elapsed,
            FGHT_RDNG=each.get("value"),
            FGHT_UNIT=each.get("unit"),
        )


def write_pumping(
    writer: Writer,
    keys: Json,
    reference: str,
    day: date | None,
    k: float | None,
    lab: str,
    general: Json,
    readings: list[Json],
) -> None:
    writer.add(
        "PUMG", **keys, **general, PUMG_TEST=reference, PUMG_CONT=lab, PUMG_DATE=day, PUMG_IPRM=k
    )
    clock = Clock(day)
    for each in readings:
        moment = clock.at(each.get("well"), each.get("elapsed"), each.get("at", ""))
        writer.add(
            "PUMT",
            **keys,
            PUMG_TEST=reference,
            PUMT_DTIM=moment,
            PUMT_DPTH=each.get("depth"),
            PUMT_QUAT=scaled(each.get("rate"), 1000),
            PUMT_WELL=each.get("well"),
            PUMT_DIST=each.get("distance"),
            PUMT_DRAW=each.get("drawdown"),
        )
