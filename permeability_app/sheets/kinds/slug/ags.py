"""The AGS rows of a slug test."""

from collections.abc import Iterator

from ...ags import AgsReading, SectionTest
from .result import SlugResult
from .sheet import SlugSheet

_METHODS = {
    "hvorslev": "Hvorslev (1951)",
    "bouwer_rice": "Bouwer and Rice (1976)",
    "cooper": "Cooper, Bredehoeft and Papadopulos (1967)",
}


def ags_test(result: SlugResult) -> SectionTest:
    remarks = [f"Slug test, analysed by {_METHODS[result['method']]}."]
    if "transmissivity" in result:
        remarks.append(f"T = {result['transmissivity']:.2E} m2/s, S = {result['storativity']:.1E}.")
    remarks.append("The head is the initial displacement. Any water depths are below the ground.")
    return SectionTest(
        {
            "FGHG_TYPE": (result["direction"] or "slug").replace("_", " ").upper(),
            "FGHG_TDIA": result["section_radius"] * 2000,
            "FGHG_SDIA": result["pipe_radius"] * 2000,
            "FGHG_AWL": result["water_table"],
            "FGHG_HEAD": result["initial_displacement"],
        },
        " ".join(remarks),
    )


def ags_readings(sheet: SlugSheet, _result: SlugResult) -> Iterator[AgsReading]:
    timeline = sheet.timeline
    for elapsed, row in zip(timeline.elapsed, timeline.rows, strict=True):
        if row.level is None:
            yield {"elapsed": elapsed, "type": "DISP", "value": row.displacement, "unit": "m"}
        else:
            depth = row.level - (sheet.casing_height or 0)
            yield {"elapsed": elapsed, "type": "WDEP", "value": depth, "unit": "m"}
