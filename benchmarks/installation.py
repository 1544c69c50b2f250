"""A throwaway installation, its real server, and people who use it over HTTP.

With DATABASE_URL set, it gets a new database on that PostgreSQL server, and drops it afterwards.
"""

import json
import os
import socket
import subprocess
import sys
import tempfile
import time
import uuid
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from http.client import HTTPConnection
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import urlencode, urlsplit

import django
import psycopg
from django.core.management import call_command
from django.db import connections

TARAVA = [sys.executable, str(Path(__file__).parents[1] / "manage.py")]
PASSWORD = "only for benchmarks"
CSRF = "b" * 32


@contextmanager
def empty_database() -> Iterator[str]:
    """Its URL; or nothing, which means SQLite."""
    url = os.environ.get("DATABASE_URL", "")
    if not url.startswith("postgres"):
        yield ""
        return
    name = f"tarava_trial_{uuid.uuid4().hex}"
    with psycopg.connect(url, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
        try:
            yield "postgresql://{0.netloc}/{1}?{0.query}".format(urlsplit(url), name)
        finally:
            connection.execute(f"DROP DATABASE {name} WITH (FORCE)")


@contextmanager
def installation() -> Iterator[None]:
    with ExitStack() as stack:
        os.environ.update(
            DATABASE_URL=stack.enter_context(empty_database()),
            TARAVA_DATA_DIR=stack.enter_context(tempfile.TemporaryDirectory()),
            TARAVA_URL="",
            TARAVA_SMTP_URL="",
            DJANGO_SETTINGS_MODULE="labsite.settings.site",
        )
        django.setup()
        stack.callback(connections.close_all)
        call_command("migrate", verbosity=0)
        print(f"On {connections['default'].vendor}, with {os.cpu_count()} cores.")
        yield


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


class Server(NamedTuple):
    port: int
    process: subprocess.Popen[str]

    @classmethod
    def start(cls, port: int, *flags: str) -> "Server":
        command = [*TARAVA, "serve", "--port", str(port), *flags]
        process = subprocess.Popen(
            command, stdout=subprocess.PIPE, text=True, start_new_session=True
        )
        assert process.stdout
        if not any("is ready" in line for line in process.stdout):
            raise SystemExit("The server did not start.")
        return cls(port, process)

    def processes(self) -> list[int]:
        found = [self.process.pid]
        for each in found:
            for listed in Path(f"/proc/{each}/task").glob("*/children"):
                found += map(int, listed.read_text().split())
        return found

    def megabytes(self, measure: str = "VmRSS") -> float:
        """Of its largest process. VmHWM is the most that it ever held."""
        return max(megabytes(each, measure) for each in self.processes())


def megabytes(process: int, measure: str) -> float:
    lines = Path(f"/proc/{process}/status").read_text().splitlines()
    return next((int(line.split()[1]) / 1024 for line in lines if line.startswith(measure)), 0)


@contextmanager
def serving(*flags: str) -> Iterator[Server]:
    server = Server.start(free_port(), *flags)
    try:
        yield server
    finally:
        server.process.terminate()
        server.process.wait()


class Person:
    """Signed in, on one connection that stays open as a browser's does."""

    def __init__(self, port: int, user: Any) -> None:
        from django.test import Client

        from permeability_app.workflow.accounts import issue_token

        (client := Client()).force_login(user)
        self.user, self.connection = user, HTTPConnection("127.0.0.1", port, timeout=60)
        self.headers = {
            "Cookie": f"tarava_session={client.session.session_key}; tarava_csrf={CSRF}",
            "X-CSRFToken": CSRF,
            "Authorization": f"Token {issue_token(None, user)}",
        }

    def ask(self, path: str, body: Any = None, as_form: bool = False) -> tuple[int, bytes]:
        media_type = "application/x-www-form-urlencoded" if as_form else "application/json"
        sent = None if body is None else urlencode(body) if as_form else json.dumps(body)
        try:
            self.connection.request(
                "GET" if sent is None else "POST",
                path,
                sent and sent.encode(),
                {**self.headers, "Content-Type": media_type},
            )
            response = self.connection.getresponse()
            return response.status, response.read()
        except BaseException:
            self.connection.close()
            raise

    def get(self, path: str, body: Any = None) -> bytes:
        status, content = self.ask(path, body)
        if status >= 300:
            raise AssertionError(f"{path} answered {status}: {content[:300]!r}")
        return content

    def json(self, path: str, body: Any = None) -> Any:
        return json.loads(self.get(path, body))

    def wait_for(self, job_id: int) -> Any:
        while (job := self.json(f"/api/v1/jobs/{job_id}/"))["state"] not in ("done", "failed"):
            time.sleep(0.2)
        return job

    def save(self, run: Any, version: int, sheet: dict[str, Any]) -> int:
        draft = {"sheet": sheet, "borehole": run.borehole_id, "sample": run.sample_id}
        body = {"user": self.user.pk, "version": version, "draft": draft}
        return self.json(f"/tests/{run.pk}/save/", body)["version"]
