import os
import subprocess
import sys

import pytest

from tests.samples import ROOT


@pytest.fixture
def data(settings, tmp_path):
    """A data folder of the test's own."""
    settings.DATA_DIR = tmp_path / "data"
    settings.DATA_DIR.mkdir()
    return settings.DATA_DIR


@pytest.fixture
def command(tmp_path):
    """The real `tarava`, on SQLite in `data` unless the variables say otherwise."""

    def run(*arguments, **variables):
        environment = os.environ | {
            "DJANGO_SETTINGS_MODULE": "labsite.settings.site",
            "DATABASE_URL": "",
            "TARAVA_DATA_DIR": str(tmp_path / "data"),
        }
        done = subprocess.run(
            [sys.executable, ROOT / "manage.py", *map(str, arguments)],
            env=environment | variables,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            timeout=120,
        )
        assert "Traceback" not in done.stdout
        return done.returncode, done.stdout

    return run
