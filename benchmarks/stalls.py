"""Saves while uploads stall and large PDFs are abandoned, then connections under bursts.

python -m benchmarks.stalls    Exit 1 on a miss.
"""

import math
import socket
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from typing import Any

from django.db import connection

from labsite.settings.database import CONNECTIONS

from .installation import Person, Server, installation, serving
from .timing import report, timed

UPLOADS, PDFS, SAVES = 30, 12, 40
BURSTS, IN_A_BURST = 10, 100


def large_sheet(records: int = 10, readings: int = 5000) -> dict[str, Any]:
    rows = [
        {"time": f"{second} s", "head": f"{150 * math.exp(-second / 4000):.2f} cm"}
        for second in range(readings)
    ]
    sizes = {"length": "12 cm", "diameter": "10 cm", "standpipe_diameter": "10 mm"}
    series = [{"temperature": "20 degC", "readings": rows}] * records
    return {"kind": "falling_head", **sizes, "series": series}


def begun(person: Person, request: str, **headers: object) -> socket.socket:
    """A request that is sent and then neither finished nor read."""
    lines = [f"{name}: {value}" for name, value in (person.headers | headers).items()]
    stalled = socket.create_connection((person.connection.host, person.connection.port))
    stalled.sendall(
        "\r\n".join([f"{request} HTTP/1.1", "Host: localhost", *lines, "", ""]).encode()
    )
    return stalled


def stalled_upload(person: Person, run_pk: int) -> socket.socket:
    form = {"Content-Type": "multipart/form-data; boundary=x", "Content-Length": 5_000_000}
    upload = begun(person, f"POST /tests/{run_pk}/attach/", **form)
    upload.sendall(b"--x\r\n" + b"-" * 1000)
    return upload


def slowest_save(lab: Any, server: Server, large: list[Any], hangs_up: bool) -> float:
    person, run = Person(server.port, lab.technician), lab.run()

    def save() -> None:
        run.version = person.save(run, run.version, run.sheet | {"remarks": str(run.version)})

    with ExitStack() as held:
        for _upload in range(UPLOADS):
            held.enter_context(stalled_upload(person, run.pk))
        for each in large:
            request = held.enter_context(begun(person, f"GET /tests/{each.pk}/draft.pdf"))
            time.sleep(0.05)
            if hangs_up:
                request.close()
        seconds = []
        for _save in range(SAVES):
            seconds += timed(save, 1)
            time.sleep(0.2)
    return max(seconds)


def most_connections(lab: Any, server: Server) -> int:
    people = [Person(server.port, lab.technician) for _person in range(IN_A_BURST)]
    connection.close()
    connection.close_pool()  # type: ignore[attr-defined]  # so that only one of them is ours
    counts = []
    with ThreadPoolExecutor(IN_A_BURST) as pool, connection.cursor() as cursor:
        for _burst in range(BURSTS):
            for _ in range(3):
                people[0].json(f"/api/v1/projects/{lab.project.pk}/exports/", {"format": "zip"})
            asked = [pool.submit(person.get, "/tests/") for person in people]
            while not all(each.done() for each in asked):
                cursor.execute(
                    "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() "
                    "AND backend_type = 'client backend' AND pid <> pg_backend_pid()"
                )
                counts.append(cursor.fetchone()[0])
                time.sleep(0.05)
            for each in asked:
                each.result()
            time.sleep(2)
    return max(counts)


def main() -> None:
    from .labs import Laboratory

    lab, is_met = Laboratory(), True
    lab.archive(200)
    large = [lab.run(large_sheet()) for _run in range(PDFS)]
    with serving("--workers=1") as server:
        for hangs_up, how in ((True, "closed"), (False, "left open")):
            slowest = slowest_save(lab, server, large, hangs_up)
            report(
                f"Slowest save, with {UPLOADS} stalled uploads and {PDFS} PDFs {how}", slowest, 1
            )
            is_met &= slowest < 1
    if connection.vendor == "postgresql":
        with serving() as server:
            most, allowed = most_connections(lab, server), 3 * CONNECTIONS
        print(f"Most connections in {BURSTS} bursts of {IN_A_BURST} requests: {most} of {allowed}.")
        is_met &= most <= allowed
    sys.exit(not is_met)


if __name__ == "__main__":
    with installation():
        main()
