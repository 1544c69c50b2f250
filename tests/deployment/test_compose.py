import os
import subprocess
import sys
from urllib.parse import urlsplit

from tests.deployment.compose import FILE, service
from tests.samples import ROOT


def test_the_file_fits_the_compose_schema():
    command = [
        sys.executable,
        "-m",
        "check_jsonschema",
        "--builtin-schema",
        "vendor.compose-spec",
        FILE,
    ]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def test_its_settings_pass_djangos_checks_for_deployment(tmp_path):
    given = service("web", TARAVA_URL="https://lab.example")["environment"]
    environment = os.environ | {name: value or "" for name, value in given.items()}
    environment |= {
        "DATABASE_URL": "",
        "TARAVA_DATA_DIR": str(tmp_path),
        "DJANGO_SETTINGS_MODULE": "labsite.settings.site",
    }
    done = subprocess.run(
        [sys.executable, ROOT / "manage.py", "check", "--deploy"],
        env=environment,
        capture_output=True,
        text=True,
    )
    assert done.stdout + done.stderr == "System check identified no issues (2 silenced).\n"


def test_tarava_is_not_the_superuser_and_its_worker_keeps_its_backups():
    superuser = service("database", TARAVA_URL="x")["environment"]["POSTGRES_USER"]
    for name in ("web", "worker"):
        found = service(name, TARAVA_URL="x")
        role = urlsplit(found["environment"]["DATABASE_URL"]).username
        assert role != superuser
        assert f"role={role}" in service("database-role", TARAVA_URL="x")["command"]
        assert f"backups:{found['environment']['TARAVA_BACKUP_DIR']}" in found["volumes"]
