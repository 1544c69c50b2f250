"""AGS files imported into an empty database, loggers' days, and files that are past a limit.

python -m benchmarks.exchange FILE.ags...
"""

import io
import sys
import zipfile
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime, timedelta
from functools import partial
from itertools import count
from pathlib import Path

import numpy as np
from django.core.management import call_command

from .installation import installation
from .timing import median, report, timed

HEADINGS = b"Time (s),Drawdown (m)\n"


def packed(megabytes: int) -> bytes:
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(megabytes << 20))
    return buffer.getvalue()


def loggers_days() -> dict[str, bytes]:
    """100,000 heights above a sensor, a second apart, with noise in the last digits."""
    noise = np.random.default_rng(1).normal(0, 0.001, 100_000)
    heights = 13 + np.exp(-np.arange(100_000) / 30_000) + noise
    rows = [(datetime(2024, 5, 14) + timedelta(seconds=n), h) for n, h in enumerate(heights)]
    layouts = {
        "Solinst CSV": (
            "LEVEL\nUNIT: m\nDate,Time,ms,LEVEL,TEMPERATURE",
            "{0:%F,%X},0,{1:.4f},9.1",
            "",
        ),
        "HOBO CSV": (
            '#,"Date Time, GMT+01:00","Level, m"',
            "{2},{0:%m/%d/%y %I:%M:%S %p},{1:.4f}",
            "",
        ),
        "seconds and levels": ("Time (s),Level (m)", "{2},{1:.4f}", ""),
        "Solinst XLE": (
            "<Body_xle><Ch1_data_header><Identification>LEVEL</Identification><Unit>m</Unit>"
            "</Ch1_data_header><Data>",
            "<Log><Date>{0:%Y/%m/%d}</Date><Time>{0:%X}</Time><ms>0</ms><ch1>{1:.4f}</ch1></Log>",
            "</Data></Body_xle>",
        ),
    }
    return {
        name: "\n".join([top, *(line.format(*row, n) for n, row in enumerate(rows)), end]).encode()
        for name, (top, line, end) in layouts.items()
    }


def main() -> None:
    from permeability_app.exchange.spreadsheets import Worksheet, xlsx_bytes
    from permeability_app.exchange.tables.files import read_grids
    from permeability_app.exchange.tables.layout import Corrections
    from permeability_app.exchange.tables.loggers.answers import Answers
    from permeability_app.exchange.tables.targets import read_rows
    from permeability_app.sheets.documents import check_limits, load_json
    from permeability_app.sheets.problems import SheetRefused
    from permeability_app.sheets.registry import KINDS

    codes = count()

    def import_ags(file: str) -> None:
        call_command("import_ags", file, project=f"P-{next(codes)}", stdout=io.StringIO())

    for file in sys.argv[1:]:
        report(f"Import {Path(file).name}", median(timed(partial(import_ags, file), 3)), 3)

    def record(data: bytes) -> None:
        model, answers = KINDS["lefranc"].model, Answers(sensor_depth="18 m")
        read = read_rows(read_grids(data), model, "readings", Corrections(), "dmy", answers)
        assert not read.problems and len(read.rows) == 100_000

    for name, data in loggers_days().items():
        report(f"Read and convert 100,000 rows: {name}", median(timed(partial(record, data), 5)), 3)

    def table(data: bytes) -> None:
        read_rows(read_grids(data), KINDS["pumping"].model, "wells.0.readings", Corrections())

    def sheet(data: bytes) -> None:
        check_limits(load_json(data))

    def refuse(read: Callable[[bytes], None], data: bytes) -> None:
        with suppress(SheetRefused):
            read(data)
            raise AssertionError("It was not refused.")

    rows = [["Time (s)", "Drawdown (m)"], *([second, 0.5] for second in range(100_001))]
    for name, read, data in (
        ("a file over 50 MB", table, HEADINGS + b"1" * (50 << 20)),
        ("a workbook of 201 MB unpacked", table, packed(201)),
        ("100,001 rows of CSV", table, HEADINGS + b"1,0.5\n" * 100_001),
        ("8 million rows of CSV", table, HEADINGS + b"1,0.5\n" * 8_000_000),
        ("100,001 rows of XLSX", table, xlsx_bytes([Worksheet("Readings", rows)])),  # type: ignore[arg-type]
        ("100,001 readings of JSON", sheet, b'{"a":[' + b'{"time":"1 s"},' * 100_000 + b"{}]}"),
        ("JSON nested 21 deep", sheet, b'{"a":' * 21 + b"1" + b"}" * 21),
    ):
        report(f"Refuse {name}", median(timed(partial(refuse, read, data), 3)), 1)


if __name__ == "__main__":
    with installation():
        main()
