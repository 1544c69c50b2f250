"""AGS out: the groups of a field test, a pumping test or a soakaway, whoever made it."""

from collections import defaultdict
from collections.abc import Hashable
from datetime import date, datetime, time, timedelta

from ...sheets.ags import AgsReading, AgsStage, scaled
from .dictionary import ALSO_READ
from .writer import Row, Writer

# `scaled` was released here.
__all__ = ["Clock", "scaled", "write_field", "write_pumping", "write_soakaway"]


class Clock:
    """AGS keys each reading by its moment. Two that would share one are a millisecond apart."""

    def __init__(self, day: date | None) -> None:
        self.start = datetime.combine(day or date(1900, 1, 1), time())
        self.used: set[tuple[Hashable, datetime]] = set()
        self.latest: dict[tuple[Hashable, datetime], datetime] = {}  # given out for each moment

    def at(self, series: Hashable, elapsed: float | None, stated: str = "") -> datetime:
        moment = (
            datetime.fromisoformat(stated)
            if stated
            else self.start + timedelta(seconds=elapsed or 0)
        )
        moment -= timedelta(microseconds=moment.microsecond % 1000)
        wanted = series, moment
        moment = self.latest.get(wanted, moment)
        while (series, moment) in self.used:
            moment += timedelta(milliseconds=1)
        self.used.add((series, moment))
        self.latest[wanted] = moment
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
    k: float | str | None,
    lab: str,
    general: Row,
    readings: list[AgsReading],
) -> None:
    writer.add(
        "PUMG", **keys, **general, PUMG_TEST=reference, PUMG_CONT=lab, PUMG_DATE=day, PUMG_IPRM=k
    )
    clock = Clock(day)
    for reading in readings:
        # PUMT is for the pumped well alone: its keys leave no room for another.
        is_observed = any(name in reading for name in ("well", "distance", "drawdown"))
        group, well = "PUMO" if is_observed else "PUMT", reading.get("well")
        values = {
            "DTIM": clock.at((group, well), reading.get("elapsed"), reading.get("at", "")),
            "DPTH": reading.get("depth"),
            "QUAT": scaled(reading.get("rate"), 1000),
            "WELL": well,
            "DIST": reading.get("distance"),
            "DRAW": reading.get("drawdown"),
        }
        named = {f"{group}_{ending}": value for ending, value in values.items()}
        writer.add(group, **keys, PUMG_TEST=reference, **named)


def write_soakaway(writer: Writer, keys: Row, general: Row, readings: list[AgsReading]) -> None:
    """A reading's key is its whole second, so a further one in that second becomes a remark."""
    writer.add("ISAG", **keys, **general)
    depths = defaultdict(list)
    for reading in readings:
        depths[round(reading["elapsed"]) if "elapsed" in reading else None].append(
            reading.get("depth")
        )
    for second, (first, *further) in depths.items():
        others = " ".join(f"{depth:.10g}" for depth in further if depth is not None)
        remark = others and f"{ALSO_READ} {others}"
        writer.add("ISAT", **keys, ISAT_TIME=second, ISAT_DPTH=first, ISAT_REM=remark)
