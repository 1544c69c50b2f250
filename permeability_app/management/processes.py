"""Running the web server and the job worker together, and stopping both."""

import ctypes
import os
import signal
import socket
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from typing import NamedTuple

from django.conf import settings
from django.core.management.base import CommandError

WORKER_RESTART_PAUSE = 5
_SET_PARENT_DEATH_SIGNAL = 1  # Linux's PR_SET_PDEATHSIG


class Address(NamedTuple):
    host: str
    port: int

    @property
    def local_host(self) -> str:
        return {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(self.host, self.host)

    @property
    def url(self) -> str:
        host = f"[{self.local_host}]" if ":" in self.host else self.local_host
        return f"http://{host}:{self.port}"

    def check_free(self) -> None:
        """The server shares ports, so a second one would silently take half the requests."""
        family = socket.AF_INET6 if ":" in self.host else socket.AF_INET
        try:
            socket.create_server(self, family=family).close()
        except (OSError, OverflowError) as error:
            raise CommandError(f"Cannot listen on {self.url}: {error}. Try --port.") from None

    def is_healthy(self, patience: float = 1) -> bool:
        connection = HTTPConnection(self.local_host, self.port, timeout=patience)
        try:
            connection.request("GET", "/healthz", headers={"Host": "localhost"})
            return connection.getresponse().status == 200
        except (OSError, HTTPException):
            return False
        finally:
            connection.close()


def heartbeat_file() -> Path:
    return settings.DATA_DIR / "worker-heartbeat"


def run_site(
    address: Address, workers: int, with_worker: bool, announce: Callable[[], None]
) -> None:
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    web, worker = _start_web(address, workers), _start_worker() if with_worker else None
    try:
        while web.poll() is None and not address.is_healthy():
            time.sleep(0.1)
        if web.poll() is None:
            announce()
        while web.poll() is None:
            with suppress(subprocess.TimeoutExpired):
                web.wait(WORKER_RESTART_PAUSE)
            if worker and worker.poll() is not None and web.poll() is None:
                worker = _start_worker()
        if web.returncode:
            raise CommandError("The web server stopped unexpectedly.")
    except KeyboardInterrupt:
        pass
    finally:
        _stop(*filter(None, (web, worker)))


def _start_web(address: Address, workers: int) -> subprocess.Popen[bytes]:
    return _start(
        *("granian", "labsite.wsgi:application", "--interface=wsgi", "--log-level=error"),
        *(f"--host={socket.getaddrinfo(*address)[0][4][0]}", f"--port={address.port}"),
        *(f"--workers={workers}", "--blocking-threads=6", "--backpressure=512"),
        *("--respawn-failed-workers", "--workers-kill-timeout=5"),
    )


def _start_worker() -> subprocess.Popen[bytes]:
    return _start("django", "worker")


def _start(*module_and_arguments: str) -> subprocess.Popen[bytes]:
    # One thread each: numpy's pools would fight the web processes for the same cores.
    # One heap: otherwise each thread that has drawn a PDF keeps that much memory for itself.
    environment = {"OPENBLAS_NUM_THREADS": "1", "MALLOC_ARENA_MAX": "1", **os.environ}
    # -P and PYTHONPATH: import this very copy of the code, whatever the working folder holds.
    if (checkout := Path(__file__).parents[2]).joinpath("manage.py").exists():
        environment["PYTHONPATH"] = str(checkout)
    return subprocess.Popen(
        [sys.executable, "-P", "-m", *module_and_arguments],
        env=environment,
        preexec_fn=_stop_with_parent if sys.platform == "linux" else None,
    )


def _stop_with_parent() -> None:
    ctypes.CDLL(None).prctl(_SET_PARENT_DEATH_SIGNAL, signal.SIGTERM)


def _stop(*processes: subprocess.Popen[bytes]) -> None:
    for process in processes:
        process.terminate()
    for process in processes:
        try:
            process.wait(10)
        except subprocess.TimeoutExpired:
            process.kill()
