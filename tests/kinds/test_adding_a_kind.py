"""The recipe in docs/architecture.md, followed on a copy of the source."""

import os
import shutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path
from typing import get_type_hints

import pytest

from permeability_app.sheets.registry import TESTS
from tests.samples import ROOT

TOY = Path(__file__).parent / "toy"


def test_a_folder_its_templates_and_its_plot_are_all_that_a_kind_needs(tmp_path):
    for folder in ("labsite", "permeability_app", "static", "templates", "tests"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    shutil.copy(ROOT / "pyproject.toml", tmp_path)

    shutil.copytree(TOY / "kind", tmp_path / "permeability_app/sheets/kinds/toy")
    shutil.copytree(TOY / "templates", tmp_path / "templates/kinds/toy")
    shutil.copy(TOY / "plot.py", tmp_path / "permeability_app/plots/toy.py")

    # Its own SQLite database, so that it cannot meet the one that this run uses.
    environment = {name: value for name, value in os.environ.items() if name != "DATABASE_URL"}
    command = [sys.executable, "-m", "pytest", "tests/kinds/test_every_kind.py", "-qk", "toy"]
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    assert "2 passed" in done.stdout


@pytest.mark.parametrize("kind", TESTS.values(), ids=TESTS)
def test_a_plot_and_an_ags_writer_declare_the_result_so_that_mypy_checks_their_keys(kind):
    figures = import_module(f"permeability_app.plots.{kind.name}").figures
    for reader in (figures, kind.ags):
        assert get_type_hints(reader)["result"] is kind.gives
