"""Fuzzes the AGS reader with atheris: from bytes to a plan, to the database and out again.

    pip install atheris
    python -m benchmarks.fuzz_ags -max_total_time=600

Flags and corpus folders are libFuzzer's own. The test files are always among the seeds. A refusal
is a right answer. Any other exception is a fault, and so is a second import that changes something.
"""

import os
import random
import sys
import tempfile
import zlib
from importlib import import_module
from pathlib import Path

import django

SEEDS = Path(__file__).parents[1] / "tests" / "exchange" / "files" / "ags"
STORED_ONE_IN = 8  # the database is much slower than the reader
WORDS = (
    *("GROUP", "HEADING", "UNIT", "DATA", "<UNITS>", "<CONT>", "**", "Null", "Tarava ", "dry"),
    *("x10-", "*10E-", "10^-", "E-", "<", ">", "#", "cm/s", "mPD", "ft", "Packer", " (2)", "/2"),
)
CELLS = (
    *(b"", b" ", b"0", b"-1", b"1", b"2", b"0.0000004", b"9999", b"1e99", b"1e-99", b"<5", b"1,5"),
    *(b"(2)", b"Packer", b"1:30", b"2025-03-04T10:00", b"ft", b"cm/s", b"dry", b"A+B", b"\xe9"),
)


def mutated(data: bytes, longest: int, seed: int) -> bytes:
    """Changing bytes seldom leaves a row readable, so whole cells and lines are changed as well."""
    chance = random.Random(seed)
    if chance.random() < 0.4:
        return import_module("atheris").Mutate(data, longest)
    mark = chance.choice((b'","', b'","', b'","', b"\n"))
    parts = data.split(mark)
    place = chance.randrange(len(parts))
    if mark == b"\n":
        parts[place : place + 1] = [parts[place]] * chance.choice((0, 2))
    else:
        _cell, quote, rest = parts[place].partition(b'"')  # the last of a line has more after it
        parts[place] = (
            chance.choice((chance.choice(CELLS), chance.choice(parts)[:40])) + quote + rest
        )
    return mark.join(parts)[:longest]


def read_and_store(data: bytes) -> None:
    # Imported here, since they need Django to be set up and atheris to be watching.
    from django.db import transaction

    from permeability_app.exchange.ags.dialect import is_ags
    from permeability_app.exchange.ags.exporting import ags_bytes
    from permeability_app.exchange.ags.importing import plan_ags, project_for, read_ags
    from permeability_app.exchange.selection import Selection
    from permeability_app.models import Project
    from permeability_app.sheets.problems import SheetRefused
    from permeability_app.workflow.audit import changing
    from permeability_app.workflow.importing import apply_plan

    is_ags(data)
    try:
        groups = read_ags(data)
    except SheetRefused:
        return
    plan_ags(groups, Project())
    if zlib.crc32(data) % STORED_ONE_IN:
        return
    with changing():
        project = project_for(groups, "FUZZ")
        apply_plan(None, plan_ags(groups, project))
        export = ags_bytes(Selection(None, project), lambda _done, _total: None)
        for name, again in (("file", groups), ("export", read_ags(export))):
            steps = plan_ags(again, Project.objects.get(pk=project.pk)).steps.values()
            news = [(step.name, step.changes) for step in steps if step.is_new or step.changes]
            assert not news, f"Importing the {name} again changes {news}"
        transaction.set_rollback(True)


def main() -> None:
    atheris = import_module("atheris")
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(TARAVA_DATA_DIR=folder, DJANGO_SETTINGS_MODULE="labsite.settings.site")
        os.environ.pop("DATABASE_URL", None)
        django.setup()
        with atheris.instrument_imports(include=["permeability_app"]):
            import_module("permeability_app.exchange.ags.importing")
            import_module("permeability_app.exchange.ags.exporting")
        import_module("django.core.management").call_command("migrate", verbosity=0)
        (words := Path(folder, "words")).write_text("".join(f'"{word}"\n' for word in WORDS))
        (found := Path(folder, "corpus")).mkdir()  # libFuzzer adds to the first folder it is given
        arguments = [sys.argv[0], f"-dict={words}", *sys.argv[1:], str(found), str(SEEDS)]
        atheris.Setup(arguments, read_and_store, custom_mutator=mutated)
        atheris.Fuzz()


if __name__ == "__main__":
    main()
