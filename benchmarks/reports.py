"""Typing, signing, downloading, the ZIP and memory.   python -m benchmarks.reports"""

import json
import subprocess
import sys
import tempfile
import time
from functools import partial
from itertools import count
from typing import Any

from django.conf import settings

from .installation import PASSWORD, TARAVA, Person, Server, installation, megabytes, serving
from .timing import median, p95, report, timed


def beside(name: str, seconds: float) -> str:
    return f"{name}: {seconds * 1000:.1f} ms."


def sign(person: Person, run: Any) -> None:
    person.get(f"/api/v1/runs/{run.pk}/sign/", {"password": PASSWORD, "version": run.version})


def signing(lab: Any, server: Server) -> None:
    from permeability_app.models import Lab
    from permeability_app.reports.of_run import heading_of
    from permeability_app.reports.rendering import render_html, typeset

    from .labs import CONSTANT, LUGEON

    person = Person(server.port, lab.supervisor)
    check = median(timed(lambda: lab.supervisor.check_password(PASSWORD), 5))
    for name, sheet in (("constant head", CONSTANT), ("Lugeon", LUGEON)):
        runs = [lab.run(sheet, submitted=True) for _run in range(9)]
        first, *later = (timed(partial(sign, person, run), 1)[0] - check for run in runs)
        html = render_html(runs[0].sheet, runs[0].result, heading_of(runs[0], Lab.current()))
        alone = beside("WeasyPrint alone", median(timed(partial(typeset, html), 6)[1:]))
        report(f"Signing {name}, the first after a start", first, 0.7)
        report(f"Signing {name}, median", median(later), 0.7, alone)


def typing(lab: Any, server: Server) -> None:
    person, run, volumes = Person(server.port, lab.technician), lab.run(), count(300)

    def send(*parts: str) -> None:
        trials = [
            run.sheet["trials"][0] | {"volume": f"{next(volumes)} mL", "head": f"{head} cm"}
            for head in (3, 4, 5, 6, 7)
        ]
        for part in parts:
            person.get(
                f"/tests/{run.pk}/{part}/",
                {"user": person.user.pk, "draft": {"sheet": run.sheet | {"trials": trials}}},
            )

    empty = beside("An empty view", p95(timed(lambda: person.get("/session/"), 200)))
    report("Live result, p95", p95(timed(lambda: send("preview"), 200)), 0.03, empty)
    report("With its plots, p95", p95(timed(lambda: send("preview", "charts"), 100)), 0.15)


def checking(lab: Any, server: Server) -> None:
    """The live result of each kind of test, with every check at work."""
    from permeability_app.management.demo import field, laboratory

    person = Person(server.port, lab.technician)
    sheets = {
        "three sound falling-head records": laboratory.CORE_CLAY,
        "a record that bends": laboratory.CLOGGING_SILT,
        "a Lefranc test": field.FALLING,
        "a Lugeon test": field.TABLE_6,
        "a pumping test": field.pumping(),
    }
    for name, sheet in sheets.items():
        body = {"user": person.user.pk, "draft": {"sheet": sheet}}
        send = partial(person.get, f"/tests/{lab.run(sheet).pk}/preview/", body)
        report(f"Live result of {name}, p95", p95(timed(send, 200)), 0.03)


def downloading(lab: Any, server: Server) -> None:
    person = Person(server.port, lab.client)
    pdf, static = f"/reports/{lab.patterns[0].pk}.pdf", f"{settings.STATIC_URL}css/base.css"
    static_file = beside("A static file", p95(timed(lambda: person.get(static), 200)))
    report("Download, p95", p95(timed(lambda: person.get(pdf), 200)), 0.025, static_file)


def zipping(lab: Any, server: Server, total: int) -> None:
    lab.archive(total, into=lab.project)
    person, start = Person(server.port, lab.client), time.perf_counter()
    job = person.json(f"/api/v1/projects/{lab.project.pk}/exports/", {"format": "zip"})
    job = person.wait_for(job["id"])
    size = len(person.get(f"/api/v1/jobs/{job['id']}/file/")) / 2**20
    peaks = ", ".join(f"{megabytes(each, 'VmHWM'):.0f}" for each in server.processes())
    report(
        f"ZIP of {job['total']} reports, {size:.0f} MB",
        time.perf_counter() - start,
        10 * total / 1000,
        f"Each process's peak: {peaks} MB.",
    )


def memory(lab: Any, server: Server) -> None:
    person, run = Person(server.port, lab.technician), lab.run()
    held = []
    for _hundred in range(5):
        timed(lambda: person.get(f"/tests/{run.pk}/draft.pdf"), 100)
        held.append(f"{server.megabytes():.0f}")
    print(
        f"Largest process after each 100 PDFs: {', '.join(held)} MB; "
        f"peak {server.megabytes('VmHWM'):.0f}, target 300."
    )


def reducing() -> None:
    from .labs import CONSTANT

    def run(*command: str) -> float:
        return median(timed(lambda: subprocess.run(command, check=True, capture_output=True), 7))

    with tempfile.NamedTemporaryFile("w") as file:
        json.dump(CONSTANT, file)
        file.flush()
        numpy = beside("Importing numpy", run(sys.executable, "-c", "import numpy"))
        report("tarava reduce", run(*TARAVA, "reduce", file.name), 1, numpy)


def main() -> None:
    from .labs import Laboratory

    lab = Laboratory()
    lab.archive(0)
    with serving("--workers=1") as server:
        time.sleep(5)  # for the job worker to finish starting
        for measure in (signing, typing, checking, downloading):
            measure(lab, server)
        for total in (1000, 3000):
            zipping(lab, server, total)
        if "--quick" not in sys.argv:
            memory(lab, server)
    reducing()


if __name__ == "__main__":
    with installation():
        main()
