"""Lists and searches at 10,000 runs and requests, and at 100,000.

python -m benchmarks.pages
"""

from functools import partial
from typing import Any

from django.db import connection
from django.test.utils import CaptureQueriesContext

from .installation import Person, installation, serving
from .timing import p95, report, timed

PAGES = {
    "Empty view": ("technician", "/session/"),
    "Queue": ("supervisor", "/"),
    "My work": ("technician", "/"),
    "Board": ("supervisor", "/board/"),
    "Project": ("supervisor", "/projects/1/"),
    "Project, for its client": ("client", "/projects/1/"),
    "Requests": ("supervisor", "/requests/"),
    "Projects": ("supervisor", "/projects/"),
    "Client's reports": ("client", "/"),
    "Tests": ("technician", "/tests/"),
    "Tests of one kind": ("technician", "/tests/?kind=lugeon&status=signed&page=5"),
    "Withdrawn tests": ("technician", "/tests/?status=withdrawn"),
    "Samples": ("technician", "/samples/"),
    "Boreholes": ("technician", "/boreholes/"),
    "Search for a reference": ("technician", "/tests/?q=CR004321"),
    "Search for a report": ("technician", "/tests/?q=old-004321"),
    "Search for a project's hole": ("technician", "/tests/?q=J-0012+BH-3"),
    "Search for a common word": ("technician", "/tests/?q=sand"),
    "Search for nothing there": ("technician", "/tests/?q=basalt"),
    "Search of samples": ("technician", "/samples/?q=CR004321"),
    "Borehole page": ("technician", "/boreholes/30/"),
}


def queries(user: Any, path: str) -> int:
    from django.test import Client

    (client := Client(headers={"Host": "localhost"})).force_login(user)
    with CaptureQueriesContext(connection) as captured:
        client.get(path)
    return len(captured)


def main() -> None:
    from .labs import Laboratory

    lab, found = Laboratory(), []
    lab.archive(400, into=lab.project)
    lab.schedule(300)
    for number in range(60):
        lab.run(submitted=number % 2 == 0)
    for total in (10_000, 100_000):
        lab.archive(total)
        with serving("--workers=1") as server:
            measured = {}
            for name, (role, path) in PAGES.items():
                person = Person(server.port, getattr(lab, role))
                measured[name] = (
                    p95(timed(partial(person.get, path), 110)[10:]),
                    queries(person.user, path),
                )
        found.append(measured)
    for name in PAGES:
        (small, few), (large, many) = (each[name] for each in found)
        growth = f"{large / small:.2f} × that at 10,000{', MISSED' * (large > 1.5 * small)}"
        report(f"{name}, p95", large, 0.1, f"{growth}; queries {few} and {many}.")


if __name__ == "__main__":
    with installation():
        main()
