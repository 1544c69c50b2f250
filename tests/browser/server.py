"""A real `tarava serve`, on its own data folder and, under PostgreSQL, its own database."""

import os
import shlex
import socket
import subprocess
import sys
import uuid
from contextlib import contextmanager
from types import SimpleNamespace
from urllib.parse import urlsplit

import psycopg

from tests.samples import PASSWORD, ROOT

# TARAVA names another installation to test, as scripts/check-install does.
COMMAND = shlex.split(os.environ.get("TARAVA", "")) or [sys.executable, str(ROOT / "manage.py")]


@contextmanager
def empty_database():
    url = os.environ.get("DATABASE_URL", "")
    if not url.startswith("postgres"):
        yield ""
        return
    name = f"tarava_test_{uuid.uuid4().hex}"
    with psycopg.connect(url, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
        try:
            yield "postgresql://{0.netloc}/{1}?{0.query}".format(urlsplit(url), name)
        finally:
            connection.execute(f"DROP DATABASE {name} WITH (FORCE)")


@contextmanager
def serving(folder, *flags):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    with empty_database() as database, (folder / "errors.log").open("w+") as errors:
        environment = os.environ | {
            "DATABASE_URL": database,
            "TARAVA_DATA_DIR": str(folder),
            "TARAVA_DEMO_PASSWORD": PASSWORD,
        }
        environment.pop("DJANGO_SETTINGS_MODULE", None)
        process = subprocess.Popen(
            [*COMMAND, "serve", "--port", str(port), *flags],
            cwd=folder,
            env=environment,
            stdout=subprocess.PIPE,
            stderr=errors,
            text=True,
        )
        try:
            printed = ""
            while "is ready" not in printed:
                line = process.stdout.readline()
                assert line, (folder / "errors.log").read_text()
                printed += line
            yield SimpleNamespace(
                url=f"http://127.0.0.1:{port}", printed=printed, environment=environment
            )
        finally:
            process.terminate()
            process.communicate(timeout=30)
        assert "Traceback" not in (folder / "errors.log").read_text(), (
            folder / "errors.log"
        ).read_text()
