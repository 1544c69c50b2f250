"""Fuzzes the readers of tables with atheris, which must be installed. Any traceback is a fault.

python -m benchmarks.fuzz_tables text|loggers|xlsx|ods|xls [-max_total_time=600 ...]
"""

import io
import os
import sys
import tempfile
import zipfile
from contextlib import suppress
from importlib import import_module
from pathlib import Path

import django

SEEDS = Path(__file__).parents[1] / "tests" / "exchange" / "files" / "tables"
# A damaged archive fails at its checksum, so the worksheet inside it is what is changed.
PARTS = {"xlsx": "xl/worksheets/sheet1.xml", "ods": "content.xml"}
TARGETS = (
    ("lefranc", "readings"),
    ("pumping", "wells.0.readings"),
    ("falling_head", "trials"),
    ("constant_head", "trials"),
    ("falling_head", "series.0.readings"),
    ("lugeon", "stages.0.readings"),
    ("constant_head", "series.0.readings"),
    ("grain_size", "grading"),
)


def seeds(reader: str) -> list[bytes]:
    if reader == "text":
        return [file.read_bytes() for file in sorted(SEEDS.glob("*.csv"))]
    if reader == "loggers":
        return list(import_module("tests.exchange.logger_layouts").FILES)
    files = sorted(SEEDS.glob(f"*.{reader}"))
    if reader == "xls":
        return [file.read_bytes() for file in files]
    return [zipfile.ZipFile(file).read(PARTS[reader]) for file in files]


def packed(reader: str, part: bytes) -> bytes:
    if reader not in PARTS:
        return part
    with (
        zipfile.ZipFile(SEEDS / f"kept-by-hand.{reader}") as whole,
        zipfile.ZipFile(buffer := io.BytesIO(), "w") as changed,
    ):
        for name in whole.namelist():
            changed.writestr(name, part if name == PARTS[reader] else whole.read(name))
    return buffer.getvalue()


def main() -> None:
    reader, *flags = sys.argv[1:]
    atheris = import_module("atheris")
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "labsite.settings.files")
    django.setup()
    with atheris.instrument_imports(include=["permeability_app.exchange.tables"]):
        from permeability_app.exchange.tables import ods, xls, xlsx  # noqa: F401
        from permeability_app.exchange.tables.files import read_grids
        from permeability_app.exchange.tables.layout import Corrections
        from permeability_app.exchange.tables.loggers.answers import Answers, Companion, Dip
        from permeability_app.exchange.tables.targets import read_rows
    from permeability_app.sheets.conversions import conversion_in_words
    from permeability_app.sheets.problems import SheetRefused
    from permeability_app.sheets.registry import KINDS

    def read(data: bytes) -> None:
        choice, file = int.from_bytes(data[:2]), packed(reader, data[2:])
        other = Companion("other", file, "", "m" * (choice & 1))
        answers = (
            Answers(),
            Answers(is_interview=True, end="300 s"),
            Answers(sensor_depth="18 m", clock_changed="yes"),
            Answers(dips=(Dip("", "4 m"), Dip("100 s", "4.3 m")), static_level="4 m"),
            Answers(level_is="absolute", barometer=other, sensor_depth="18 m"),
            Answers(level_is="height", dips_file=other),
            Answers(level_is="height", static_level="start"),
            Answers(start_on_sheet="10:00"),
        )[choice >> 3 & 7]
        corrections = (
            Corrections(),
            Corrections(start="60 s", only="*"),
            Corrections(keeps_dates=True, is_own_workbook=True),
            Corrections(header_row=0, fields={0: "time", 1: "level"}, units={0: "min", 1: "m"}),
        )[choice >> 6 & 3]
        kind, path = TARGETS[choice >> 8 & 7]
        with suppress(SheetRefused):
            table = read_rows(read_grids(file), KINDS[kind].model, path, corrections, None, answers)
            conversion_in_words(table.conversion)

    with tempfile.TemporaryDirectory() as corpus:
        for number, seed in enumerate(seeds(reader)):
            for choice in range(0, 2048, 73):
                Path(corpus, f"{number}-{choice}").write_bytes(choice.to_bytes(2) + seed)
        atheris.Setup([sys.argv[0], corpus, *flags], read)
        atheris.Fuzz()


if __name__ == "__main__":
    main()
