"""Twelve signatures singly and as a batch, a batch that is killed, and the job as one PDF.

python -m benchmarks.batch    Exit 1 if a number is missing, or a test is half signed.
"""

import os
import signal
import subprocess
import sys
import time
from functools import partial
from typing import Any

from .installation import PASSWORD, TARAVA, Person, Server, free_port, installation, serving
from .reports import sign
from .timing import median, report, timed

COUNT = 12
ROUNDS = 7


def submitted(lab: Any) -> list[Any]:
    from .labs import CONSTANT, FALLING

    return [lab.run((CONSTANT, FALLING)[place % 2], submitted=True) for place in range(COUNT)]


def start_batch(person: Person, runs: list[Any]) -> int:
    seen = [{"id": run.pk, "version": run.version} for run in runs]
    return person.json("/api/v1/runs/sign-many/", {"password": PASSWORD, "runs": seen})["id"]


def sign_singly(person: Person, runs: list[Any]) -> None:
    for run in runs:
        sign(person, run)


def sign_together(person: Person, runs: list[Any]) -> None:
    person.wait_for(start_batch(person, runs))


def compare(lab: Any) -> None:
    """The two ways take turns, so that a change in the machine's speed falls on both."""
    singly, together = [], []
    with serving("--workers=1") as server:
        person = Person(server.port, lab.supervisor)
        time.sleep(5)  # or the worker's start would slow the first single signatures
        for _round in range(ROUNDS):
            singly += timed(partial(sign_singly, person, submitted(lab)), 1)
            together += timed(partial(sign_together, person, submitted(lab)), 1)
    ratios = ", ".join(
        f"{batch / singles:.2f}" for batch, singles in zip(together, singly, strict=True)
    )
    ratio = median(together) / median(singly)
    baseline = f"Singly: {median(singly):.2f} s, so {ratio:.2f} of that. By round: {ratios}."
    report(f"A batch of {COUNT}, median", median(together), 0.8 * median(singly), baseline)


def kill_half_way(lab: Any) -> bool:
    from permeability_app.models import ReportFile, TestRun

    runs, server = submitted(lab), Server.start(free_port(), "--workers=1")
    batch = TestRun.objects.filter(pk__in=[run.pk for run in runs])
    job = start_batch(Person(server.port, lab.supervisor), runs)
    while batch.filter(status="signed").count() < COUNT // 2:
        time.sleep(0.01)
    os.killpg(server.process.pid, signal.SIGKILL)  # the session that it was started in
    server.process.wait()
    signed = batch.filter(status="signed", report__in=ReportFile.objects.values("pk")).count()
    waiting = batch.filter(status="submitted", report=None).count()
    print(f"Killed with {signed} wholly signed, and {waiting} still submitted.", flush=True)
    is_whole = signed + waiting == COUNT and verified()
    with serving("--workers=1") as server:
        print("After a restart:", Person(server.port, lab.supervisor).wait_for(job)["message"])
    return is_whole and not batch.exclude(status="signed").exists()


def verified() -> bool:
    """It checks each seal, the log, and that the numbers have no gap."""
    return subprocess.run([*TARAVA, "verify"], check=False).returncode == 0


def bind(lab: Any) -> None:
    for total in (0, 1000):
        if total:
            lab.archive(total - 100, into=lab.project)
        with serving("--workers=1") as server:
            person, address = Person(server.port, lab.client), f"projects/{lab.project.pk}/exports/"
            start = time.perf_counter()
            job = person.wait_for(person.json(f"/api/v1/{address}", {"format": "pdf"})["id"])
            seconds = time.perf_counter() - start
            size = len(person.get(f"/api/v1/jobs/{job['id']}/file/")) / 2**20
            print(
                f"One PDF of {lab.project.runs.count()} reports: {seconds:.1f} s, {size:.0f} MB. "
                f"The largest process peaked at {server.megabytes('VmHWM'):.0f} MB."
            )


def main() -> None:
    from .labs import Laboratory

    lab = Laboratory()
    compare(lab)
    is_sound = kill_half_way(lab) and verified()
    bind(lab)
    sys.exit(not is_sound)


if __name__ == "__main__":
    with installation():
        main()
