"""Running the web server and the job worker together, and stopping both."""

import logging
import multiprocessing
import os
import signal
import socket
import time
from collections.abc import Callable
from contextlib import suppress
from http.client import HTTPConnection, HTTPException
from multiprocessing.connection import wait
from multiprocessing.process import BaseProcess
from pathlib import Path
from threading import Thread
from typing import NamedTuple

import django
from django.conf import settings
from django.core.management import call_command
from django.core.management.base import CommandError
from django.db import connections

RESTART_PAUSE = 2  # seconds, so that one that dies at once does not take a whole core

logger = logging.getLogger(__name__)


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
        self.listen().close()

    def listen(self) -> socket.socket:
        family = socket.AF_INET6 if ":" in self.host else socket.AF_INET
        try:
            return socket.create_server(self, family=family, backlog=1024)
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
    """Starts the processes, and starts again any that dies, until it is interrupted."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    _close_database()
    # One thread each: numpy's pools would fight the web processes for the same cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # One heap: otherwise each thread that has drawn a PDF keeps that much memory for itself.
    os.environ.setdefault("MALLOC_ARENA_MAX", "1")
    with address.listen() as listener:
        roles: list[socket.socket | None] = [listener] * max(workers, 1) + [None] * with_worker
        children = [_start(role) for role in roles]
        try:
            while not address.is_healthy():
                if not all(child.is_alive() for child in children):
                    raise CommandError("The web server or its job worker could not start.")
                time.sleep(0.1)
            announce()
            while True:
                wait([child.sentinel for child in children])
                time.sleep(RESTART_PAUSE)
                children = [_running(*each) for each in zip(children, roles, strict=True)]
        except KeyboardInterrupt:
            pass
        finally:
            _stop(children)


def _close_database() -> None:
    for connection in connections.all():
        connection.close()
        if hasattr(connection, "close_pool"):
            connection.close_pool()


def _running(child: BaseProcess, listener: socket.socket | None) -> BaseProcess:
    if child.is_alive():
        return child
    logger.warning("The %s ended with code %s, and is started again.", child.name, child.exitcode)
    return _start(listener)


def _start(listener: socket.socket | None) -> BaseProcess:
    """A web process on that socket, or else the job worker."""
    name = "web process" if listener else "job worker"
    child = multiprocessing.get_context("spawn").Process(target=_run, args=[listener], name=name)
    child.start()
    return child


def _run(listener: socket.socket | None) -> None:
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    Thread(target=_end_with_parent, daemon=True).start()
    with suppress(KeyboardInterrupt):
        django.setup()
        if listener:
            from .web_server import serve_on

            serve_on(listener)
        else:
            call_command("worker")
    # At once, since a thread may still be deep in a solver or a PDF. No change is ever half stored.
    os._exit(0)


def _end_with_parent() -> None:
    """However the parent ends, no child is left to hold the port."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _stop(children: list[BaseProcess]) -> None:
    for child in children:
        child.terminate()
    for child in children:
        child.join(10)
        child.kill()
