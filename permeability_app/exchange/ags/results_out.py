"""AGS out: our signed results. Each kind gives its own values, and this adds the report's."""

from datetime import date

from ...models import Report
from ...reports.doubt_tags import deviations, doubts_in_words
from ...sheets.ags import (
    AgsReading,
    PumpingTest,
    SectionTest,
    SoakawayTest,
    SpecimenStage,
    SpecimenTest,
)
from ...sheets.kind import Kind
from ...sheets.problems import SheetRefused
from ...sheets.reduction import read_part
from ...sheets.registry import TESTS
from ...sheets.results import headline_k, headline_of
from .groups_out import write_field, write_pumping, write_soakaway
from .writer import Row, Writer

NOMINAL_CLOCK = "Reading times count from 00:00 on the test date."
READINGS_LEFT_OUT = "The readings are in the signed report only."
CELLS = {"CONSTANT HEAD": "CHP", "FALLING HEAD": "FHP"}  # the dictionary's codes, by type of test


def write_report(writer: Writer, report: Report, keys: Row) -> None:
    """`keys` has the hole's, and the sample's if there is one."""
    kind = TESTS[report.result["kind"]]
    assert kind.ags  # the registry refuses a test without it
    match test := kind.ags(report.result):
        case SpecimenTest():
            _write_specimen(writer, report, keys, kind, test)
        case SectionTest():
            _write_section(writer, report, keys, kind, test)
        case PumpingTest():
            _write_pumping(writer, report, keys, kind, test)
        case SoakawayTest():
            _write_soakaway(writer, report, keys, kind, test)


def _write_specimen(
    writer: Writer, report: Report, keys: Row, kind: Kind, test: SpecimenTest
) -> None:
    stages = test.stages or [SpecimenStage(1, headline_k(report.result), {})]
    for stage in stages:
        headings = {**test.headings, **stage.headings}
        writer.add(
            "PTST",
            **keys,
            **{"PTST_CELL": CELLS.get(test.headings.get("PTST_TYPE", "")), **headings},
            SPEC_REF="1",
            SPEC_DPTH=report.heading["depth"],
            PTST_TESN=f"{report.number}/{stage.number}" if len(stages) > 1 else report.number,
            PTST_K=stage.k,
            PTST_REM=_remark(report, stage.remark, test.remark),
            PTST_METH=kind.method_of(report.result),
            PTST_LAB=report.heading["lab_name"],
            PTST_DEV=_departures(report),
            PTST_DATE=report.run.tested_on,
            TEST_STAT="Approved",
        )


def _write_section(
    writer: Writer, report: Report, keys: Row, kind: Kind, test: SectionTest
) -> None:
    headline, (readings, about_them) = headline_of(report.result), _readings(report, kind)
    section = {
        **keys,
        "FGHG_TOP": headline.top,
        "FGHG_BASE": headline.bottom,
        "FGHG_TESN": report.number,
    }
    general = {
        **test.headings,
        "FGHG_METH": kind.method_of(report.result),
        "FGHG_REM": _remark(report, test.remark, about_them),
        "FGHG_IPRM": headline.k or None,
        "FGHG_CONT": report.heading["lab_name"],
        "TEST_STAT": "Approved",
    }
    write_field(writer, section, report.run.tested_on, general, test.stages, readings)


def _write_pumping(
    writer: Writer, report: Report, keys: Row, kind: Kind, test: PumpingTest
) -> None:
    readings, about_them = _readings(report, kind)
    general = {
        **test.headings,
        "PUMG_REM": _remark(report, test.remark, about_them),
        "TEST_STAT": "Approved",
    }
    day, k, lab = report.run.tested_on, headline_k(report.result), report.heading["lab_name"]
    write_pumping(writer, keys, report.number, day, k, lab, general, readings)


def _write_soakaway(
    writer: Writer, report: Report, keys: Row, kind: Kind, test: SoakawayTest
) -> None:
    readings, about_them = _readings(report, kind)
    for fill in test.fills:
        own = [reading for reading in readings if reading["stage"] == fill.number]
        began = own[0].get("at") if own else None
        general = {
            **test.headings,
            **fill.headings,
            "ISAG_DATE": date.fromisoformat(began[:10]) if began else report.run.tested_on,
            # ISAT has elapsed times, so no clock is made up for it.
            "ISAG_REM": _remark(report, fill.remark, test.remark, "" if own else about_them),
            "ISAG_METH": kind.method_of(report.result),
            "ISAG_CONT": report.heading["lab_name"],
            "ISAG_DEV": _departures(report),
            "TEST_STAT": "Approved",
        }
        write_soakaway(
            writer, {**keys, "ISAG_TESN": f"{report.number}/{fill.number}"}, general, own
        )


def _departures(report: Report) -> str | None:
    typed = report.sheet.get("deviation") or ""
    return " ".join([*deviations(report.result), typed]).strip() or None


def _readings(report: Report, kind: Kind) -> tuple[list[AgsReading], str]:
    """The readings of the signed sheet, and what the remark must say about them."""
    if not kind.ags_readings:
        return [], ""
    try:
        sheet = read_part(kind.model, {**report.sheet, "tested_on": None})
    except SheetRefused:  # signed under an earlier release, which accepted more
        return [], READINGS_LEFT_OUT
    return list(kind.ags_readings(sheet, report.result)), NOMINAL_CLOCK


def _remark(report: Report, *sentences: str) -> str:
    """Doubts come first, where a program that cuts a remark short will still show them."""
    doubts = doubts_in_words(report.result, report.heading.get("accepted"))
    return " ".join(filter(None, [doubts, *sentences]))
