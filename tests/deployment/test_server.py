"""The real web server, with one process so that every request meets the same threads."""

import json
import os
import signal
import socket
import time
from contextlib import ExitStack
from http.client import HTTPConnection
from pathlib import Path
from types import SimpleNamespace

import pytest

from benchmarks.installation import Server, free_port
from benchmarks.stalls import begun
from permeability_app.management.processes import Address
from permeability_app.management.web_server import LARGEST_READ, THREADS
from permeability_app.sheets.documents import MOST_BYTES

pytestmark = pytest.mark.xdist_group("server")


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TARAVA_DATA_DIR", str(tmp_path_factory.mktemp("site")))
        patch.setenv("DATABASE_URL", "")
        patch.delenv("DJANGO_SETTINGS_MODULE")
        server = Server.start(free_port(), "--workers=1")
    yield server
    server.process.terminate()
    server.process.communicate(timeout=30)


def connected(site):
    return HTTPConnection("127.0.0.1", site.port, timeout=20)


def stranger(site):
    return SimpleNamespace(connection=connected(site), headers={})


def eventually(holds):
    deadline = time.monotonic() + 60
    while not holds():
        assert time.monotonic() < deadline
        time.sleep(0.1)


def test_stalled_uploads_take_no_thread(site):
    form = {"Content-Type": "application/x-www-form-urlencoded", "Content-Length": 9999}
    form["Cookie"] = "tarava_csrf=" + "a" * 32  # so that the site would go on to read the body
    with ExitStack() as held:
        for _upload in range(THREADS + 6):
            held.enter_context(begun(stranger(site), "POST /language/", **form)).sendall(b"a=")
        assert Address("127.0.0.1", site.port).is_healthy(patience=20)


def test_a_chunked_body_is_read(site):
    connection, token = connected(site), "a" * 32
    headers = {
        "Content-Type": "application/x-www-form-urlencoded",
        "Cookie": f"tarava_csrf={token}",
    }
    chunks = [f"csrfmiddlewaretoken={token}".encode(), b"&language=fa"]
    connection.request("POST", "/language/", iter(chunks), headers)
    assert "tarava_language=fa" in connection.getresponse().getheader("Set-Cookie")


@pytest.mark.parametrize(("stated", "sent"), [(MOST_BYTES + 1,) * 2, (LARGEST_READ + 1, 0)])
def test_a_body_over_the_limit_gets_413_in_the_usual_shape(site, stated, sent):
    connection = connected(site)
    headers = {"Content-Type": "application/json", "Content-Length": str(stated)}
    connection.request("POST", "/api/v1/sheets/reduce/", b" " * sent, headers)
    response = connection.getresponse()
    assert response.status == 413 and "50" in json.load(response)["errors"][0]["message"]


def is_running(process):
    status = Path(f"/proc/{process}/stat")
    return status.exists() and status.read_text().rpartition(")")[2].split()[0] != "Z"


def test_a_child_that_dies_is_replaced_and_none_outlives_its_parent(site):
    _parent, *children = site.processes()
    first = [
        each for each in children if b"spawn_main" in Path(f"/proc/{each}/cmdline").read_bytes()
    ]
    assert len(first) == 2
    for child in first:
        os.kill(child, signal.SIGKILL)
    eventually(Address("127.0.0.1", site.port).is_healthy)
    family = site.processes()
    assert len(family) == len(children) + 1 and not set(first) & set(family)

    site.process.kill()
    eventually(lambda: not any(map(is_running, family)))
    socket.create_server(("127.0.0.1", site.port)).close()
