"""A data folder as the first release left it: its key file, and its tables with its demo's rows."""

import base64
import hashlib
import json
import os
import sqlite3
import subprocess
import sys
import zipfile
from contextlib import closing
from pathlib import Path

import pytest

from tests.samples import ROOT

BACKUP = Path(__file__).parent / "backups/0.1.0.tarava"

# One process for many commands, since each start takes a second or two.
SCRIPT = """
import sys, django
django.setup()
from django.core.management import CommandError, call_command
from permeability_app.management.commands import serve
serve.run_site = lambda *_: print("served")
for line in sys.argv[1:]:
    try:
        call_command(*line.split("|"))
    except (CommandError, SystemExit) as error:
        print("refused:", error)
"""


def tarava(folder, *commands):
    environment = os.environ | {
        "DJANGO_SETTINGS_MODULE": "labsite.settings.site",
        "TARAVA_DATA_DIR": str(folder),
        "TARAVA_SECRET_KEY": "",
        "DATABASE_URL": "",
    }
    arguments = [sys.executable, "-c", SCRIPT, *commands]
    done = subprocess.run(arguments, env=environment, cwd=ROOT, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def as_sqlite_held_it(value, declared):
    if value is None:
        return None
    if declared == "blob":
        return base64.b64decode(value)
    if declared == "datetime":
        return value.removesuffix("+00:00")
    if declared == "char(32)":
        return value.replace("-", "")
    return json.dumps(value) if declared == "json" else value


@pytest.fixture
def released(tmp_path):
    """The rows go in by plain SQL, so that today's restoring has no part in it."""
    with zipfile.ZipFile(BACKUP) as archive:
        manifest = json.loads(archive.read("manifest.json"))
        (tmp_path / "secret-key").write_text(manifest["secret_key"])
        steps = dict(sorted(manifest["migrations"])) | {"auth": "0012", "sessions": "0001"}
        tarava(tmp_path, *(f"migrate|{app}|{name}" for app, name in steps.items()))
        with closing(sqlite3.connect(tmp_path / "tarava.sqlite3")) as database, database:
            for name, described in manifest["tables"].items():
                table = name.removesuffix(".jsonl").replace(".", "_")
                query = "SELECT sql FROM sqlite_master WHERE name = ?"
                (definition,) = database.execute(query, [table]).fetchone()
                types = {
                    column: "json" if f'JSON_VALID("{column}")' in definition else declared.lower()
                    for _, column, declared, *_ in database.execute(f"PRAGMA table_info({table})")
                }
                columns = described["columns"]
                places = ", ".join("?" * len(columns))
                for line in archive.open(name):
                    row = map(as_sqlite_held_it, json.loads(line), map(types.get, columns))
                    names = ", ".join(f'"{column}"' for column in columns)
                    database.execute(f"INSERT INTO {table} ({names}) VALUES ({places})", [*row])
            database.execute("UPDATE permeability_app_lab SET is_demo = 0")
    (tmp_path / "worker-heartbeat").touch()
    return manifest


def rows_in(backup, file):
    """By column, since a later release may have added some."""
    with zipfile.ZipFile(backup) as archive:
        columns = json.loads(archive.read("manifest.json"))["tables"][file]["columns"]
        return [dict(zip(columns, json.loads(line), strict=True)) for line in archive.open(file)]


def digests(folder):
    return {file.name: hashlib.sha256(file.read_bytes()).digest() for file in folder.iterdir()}


def test_it_opens_whole_and_is_restored_after_losing_its_database(released, tmp_path):
    rows = {name.split(".")[1]: table["rows"] for name, table in released["tables"].items()}
    whole = f"{rows['report']} reports: all intact"
    before = digests(tmp_path)
    assert "earlier release" in tarava(tmp_path, "doctor") and digests(tmp_path) == before

    printed = tarava(tmp_path, "serve|--port|0", "verify", "doctor", f"backup|{tmp_path}/after")
    assert "served" in printed and whole in printed and "No faults" in printed
    assert "one-time link" not in printed and "Warning" not in printed
    with zipfile.ZipFile(tmp_path / "after") as archive:
        after = json.loads(archive.read("manifest.json"))["tables"]
    for name, table in released["tables"].items():
        assert after[name]["rows"] >= table["rows"], name
    for name in ("report", "reportfile", "sealkey", "sample", "attachmentfile"):
        file = f"permeability_app.{name}.jsonl"
        pairs = zip(rows_in(BACKUP, file), rows_in(tmp_path / "after", file), strict=True)
        for old, new in pairs:
            old.pop("search_text", None)  # which is derived, and spelt afresh by the upgrade
            assert old.items() <= new.items(), name

    (backup,) = tmp_path.glob("before-upgrade-*.tarava")
    (tmp_path / "tarava.sqlite3").unlink()
    printed = tarava(tmp_path, "serve|--port|0", f"restore|{backup}", "serve|--port|0")
    refusal, restored, *_, served = printed.splitlines()
    assert "missing or empty" in refusal and str(backup) in refusal
    assert restored.startswith("Restored") and served == "served"
