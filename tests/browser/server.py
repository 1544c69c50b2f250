"""A real site. On SQLite it is one `tarava serve`. On PostgreSQL it is two web servers and two
workers, started by docker-compose.yml's own commands, with no folder in common."""

import os
import shlex
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from types import SimpleNamespace

from benchmarks.installation import empty_database, free_port
from tests.browser.balancer import balancing
from tests.deployment.compose import service
from tests.samples import PASSWORD, ROOT

# TARAVA names another installation to test, as scripts/check-install does.
COMMAND = shlex.split(os.environ.get("TARAVA", "")) or [sys.executable, str(ROOT / "manage.py")]


@contextmanager
def running(folder, arguments, variables):
    folder.mkdir(exist_ok=True)
    environment = os.environ | {
        "TARAVA_DEMO_PASSWORD": PASSWORD,
        **variables,
        "TARAVA_DATA_DIR": str(folder),
        "TARAVA_BACKUP_DIR": "",
    }
    environment.pop("DJANGO_SETTINGS_MODULE", None)
    log = folder / "errors.log"
    with log.open("w") as errors:
        process = subprocess.Popen(
            [*COMMAND, *arguments],
            cwd=folder,
            env=environment,
            stdout=subprocess.PIPE,
            stderr=errors,
            text=True,
        )
    try:
        printed = ""
        while arguments[0] == "serve" and "is ready" not in printed:
            line = process.stdout.readline()
            assert line, log.read_text()
            printed += line
        yield SimpleNamespace(printed=printed, environment=environment)
    finally:
        process.terminate()
        process.communicate(timeout=30)
    assert "Traceback" not in log.read_text(), log.read_text()


@contextmanager
def serving(folder, *flags):
    port = free_port()
    url = f"http://127.0.0.1:{port}"
    with empty_database() as database, ExitStack() as stack:
        if database:
            node = _cluster(stack, folder, url, port, database, flags)
        else:
            node = stack.enter_context(
                running(folder, ["serve", "--port", str(port), *flags], {"DATABASE_URL": ""})
            )
        yield SimpleNamespace(url=url, **vars(node))


def _cluster(stack, folder, url, port, database, flags):
    checks = []

    def start(name, node, more=(), **variables):
        found = service(name, TARAVA_URL=url, TARAVA_WEB_PROCESSES=1, **variables)
        program, *arguments = found["command"]
        assert program == "tarava"
        environment = {name: value or "" for name, value in found["environment"].items()} | {
            "DATABASE_URL": database
        }
        started = stack.enter_context(running(folder / node, [*arguments, *more], environment))
        checks.append((found["healthcheck"]["test"][2:], started.environment))
        return started

    ports = [free_port(), free_port()]
    start("web", "web-1", TARAVA_PORT=ports[0])
    for node in ("worker-1", "worker-2"):
        start("worker", node)
    last = start("web", "web-2", flags, TARAVA_PORT=ports[1])
    for arguments, environment in checks[:2]:
        deadline = time.monotonic() + 60
        while subprocess.run([*COMMAND, *arguments], env=environment).returncode:
            assert time.monotonic() < deadline
    stack.enter_context(balancing(port, ports))
    return last
