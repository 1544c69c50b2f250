"""AGS files imported into an empty database, and files that are past a limit.

python -m benchmarks.exchange FILE.ags...
"""

import io
import sys
import zipfile
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from itertools import count
from pathlib import Path

from django.core.management import call_command

from .installation import installation
from .timing import median, report, timed

HEADINGS = b"Time (s),Drawdown (m)\n"


def packed(megabytes: int) -> bytes:
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(megabytes << 20))
    return buffer.getvalue()


def main() -> None:
    from permeability_app.exchange.spreadsheets import Worksheet, xlsx_bytes
    from permeability_app.exchange.tables.files import read_grids
    from permeability_app.exchange.tables.layout import Corrections
    from permeability_app.exchange.tables.targets import read_rows
    from permeability_app.sheets.documents import check_limits, load_json
    from permeability_app.sheets.problems import SheetRefused
    from permeability_app.sheets.registry import KINDS

    codes = count()

    def import_ags(file: str) -> None:
        call_command("import_ags", file, project=f"P-{next(codes)}", stdout=io.StringIO())

    for file in sys.argv[1:]:
        report(f"Import {Path(file).name}", median(timed(partial(import_ags, file), 3)), 3)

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
