import io
import json
import os
import socket
import subprocess
import sys

import pytest
from django.core.management import CommandError, call_command

from permeability_app.management.demo import prepare_demo
from permeability_app.models import User
from tests.samples import ROOT, TABLE_3_K, constant_head, pdf_pages, trial


@pytest.fixture
def tarava(tmp_path):
    def run(*arguments):
        # A database that cannot be opened, and a data folder that must not appear.
        settings = {"DATABASE_URL": "sqlite:///no/such/folder/x", "TARAVA_DATA_DIR": "data"}
        done = subprocess.run(
            [sys.executable, ROOT / "manage.py", *arguments],
            cwd=tmp_path,
            env=os.environ | settings,
            capture_output=True,
            text=True,
        )
        assert not (tmp_path / "data").exists()
        return done

    (tmp_path / "good.json").write_text(json.dumps(constant_head()))
    (tmp_path / "bad.json").write_text(json.dumps(constant_head(trials=[trial(head="x")])))
    return run


def test_reduce_prints_a_line_for_each_sheet(tarava):
    assert tarava("reduce", "good.json").returncode == 0
    done = tarava("reduce", "bad.json", "good.json", "absent.json")
    bad, good, absent = map(json.loads, done.stdout.splitlines())
    assert done.returncode == 2
    assert bad["errors"] == [{"path": "trials.0.head", "message": "“x” is not a number."}]
    assert good["k20"] == pytest.approx(TABLE_3_K, rel=1e-5)
    assert "absent.json" in absent["errors"][0]["message"]


def test_report_writes_a_draft_or_says_why_not(tarava, tmp_path):
    done = tarava("report", "good.json", "--language", "fa", "--output", "x.pdf")
    assert (done.returncode, done.stderr) == (0, "")
    assert len(pdf_pages((tmp_path / "x.pdf").read_bytes())) == 1
    done = tarava("report", "bad.json", "--output", "y.pdf")
    assert done.returncode == 2 and "trials.0.head" in done.stderr


def test_token_prints_the_token_alone(people, client):
    call_command("token", "technician", stdout=(printed := io.StringIO()))
    headers = {"Authorization": f"Token {printed.getvalue().removesuffix(chr(10))}"}
    assert client.get("/api/v1/runs/", headers=headers).status_code == 200
    with pytest.raises(CommandError, match="no user"):
        call_command("token", "nobody")


def test_the_demo_leaves_real_records_alone(site):
    with pytest.raises(CommandError, match="real records"):
        prepare_demo("password")
    assert not User.objects.exists()


def test_serve_refuses_a_port_in_use():
    with (
        socket.create_server(("127.0.0.1", 0)) as taken,
        pytest.raises(CommandError, match="--port"),
    ):
        call_command("serve", port=taken.getsockname()[1])


def test_migrations_match_the_models(db):
    call_command("makemigrations", "--check", "--dry-run", stdout=(printed := io.StringIO()))
    assert "No changes" in printed.getvalue()
