"""Kills the server and its worker at random during saves, signatures and exports.

python -m benchmarks.faults [KILLS]    Exit 1 if anything acknowledged is lost or half done.
"""

import hashlib
import io
import os
import random
import signal
import subprocess
import sys
import time
import zipfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from http.client import HTTPException
from typing import Any

from django.core.management import call_command

from .installation import PASSWORD, TARAVA, Person, Server, free_port, installation


class Trial:
    """Each kind of work goes on until its connection breaks, and notes what was acknowledged."""

    def __init__(self, port: int) -> None:
        from .labs import Laboratory

        self.lab = lab = Laboratory()
        self.typists = [(Person(port, lab.technician), lab.run()) for _typist in range(3)]
        self.signers = [Person(port, lab.supervisor) for _signer in range(2)]
        self.client = Person(port, lab.client)
        self.saved: set[tuple[int, str]] = set()
        self.signed: dict[int, str] = {}
        self.jobs: list[int] = []

    def work(self) -> list[Callable[[], None]]:
        return [
            *(partial(self.save, *each) for each in self.typists),
            *(partial(self.sign, each) for each in self.signers),
            self.export,
        ]

    def save(self, person: Person, run: Any) -> None:
        version = person.json(f"/api/v1/runs/{run.pk}/")["version"]
        while True:
            remark = os.urandom(8).hex()
            version = person.save(run, version, run.sheet | {"remarks": remark})
            self.saved.add((run.pk, remark))
            time.sleep(0.02)

    def sign(self, person: Person) -> None:
        while True:
            run = self.lab.run(submitted=True)
            # A guess is counted before it is checked: kills in between would lock the signer out.
            self.forget_guesses()
            reply = person.json(
                f"/api/v1/runs/{run.pk}/sign/", {"password": PASSWORD, "version": run.version}
            )
            self.signed[run.pk] = reply["report_number"]

    def forget_guesses(self) -> None:
        from permeability_app.models import Attempts

        Attempts.objects.all().delete()

    def export(self) -> None:
        while True:
            path = f"/api/v1/projects/{self.lab.project.pk}/exports/"
            self.jobs.append(self.client.json(path, {"format": "zip"})["id"])
            time.sleep(0.5)

    def faults(self) -> list[str]:
        from permeability_app.models import AuditEntry, Job, Report, TestRun
        from permeability_app.workflow.jobs import pieces

        logged = AuditEntry.objects.filter(record_type="testrun").order_by("pk")
        remarks = [
            (entry.record_id, change["after"])
            for entry in logged
            for change in entry.changes
            if change["path"] == "sheet.remarks"
        ]
        faults = [f"Lost a save of run {pk}." for pk, _remark in self.saved - set(remarks)]
        faults += [
            f"Run {pk} is not as last saved."
            for pk, remark in dict(remarks).items()
            if TestRun.objects.get(pk=pk).sheet["remarks"] != remark
        ]
        reports = {each.run_id: each for each in Report.objects.all()}
        faults += [
            f"Lost report {number}."
            for pk, number in self.signed.items()
            if pk not in reports or reports[pk].number != number
        ]
        if set(reports) != set(
            TestRun.objects.filter(status="signed").values_list("pk", flat=True)
        ):
            faults.append("A run is half signed.")
        faults += [
            f"{each} has a wrong PDF."
            for each in reports.values()
            if hashlib.sha256(each.file.pdf).hexdigest() != each.sha256
        ]
        for job in (Job.objects.get(pk=pk) for pk in self.jobs):
            if not job.is_over or (
                job.has_file
                and zipfile.ZipFile(io.BytesIO(b"".join(pieces(job, job.attempt)))).testzip()
            ):
                faults.append(f"Job {job.pk} hangs, or its file is damaged.")
        print(
            f"Acknowledged: {len(self.saved)} saves, {len(self.signed)} signatures, "
            f"{len(self.jobs)} jobs, of which "
            f"{Job.objects.filter(attempt__gt=1).count()} were run again."
        )
        return faults


def until_cut_off(work: Callable[[], None]) -> None:
    from django.db import connection

    with suppress(OSError, HTTPException):
        work()
    connection.close()


def main(kills: int) -> None:
    from permeability_app.workflow.jobs import LEASE

    port, chance = free_port(), random.Random(188)
    trial = Trial(port)
    for _kill in range(kills):
        server = Server.start(port, "--workers=1")
        with ThreadPoolExecutor(10) as pool:
            working = pool.map(until_cut_off, trial.work())
            time.sleep(chance.uniform(0.2, 3.5))
            os.killpg(server.process.pid, signal.SIGKILL)  # the session that it was started in
            server.process.wait()
            list(working)
        time.sleep(0.2)  # for the port to come free
    time.sleep(LEASE.total_seconds())
    call_command("worker", until_idle=True)
    faults = trial.faults()
    print("\n".join(faults) or f"Nothing was lost or half done in {kills} kills.", flush=True)
    sys.exit(subprocess.run([*TARAVA, "verify"], check=False).returncode or bool(faults))


if __name__ == "__main__":
    with installation():
        main(int(sys.argv[1]) if len(sys.argv) > 1 else 50)
