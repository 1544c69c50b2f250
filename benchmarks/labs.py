"""A made-up laboratory of any size. Import it once Django is set up.

Each project has 10 boreholes, and each borehole 15 tested samples and 5 Lugeon sections. Each test
answers a request. Work in hand goes through the workflow. The archive is written in bulk, copied
from reports really signed, so it has no log and `tarava verify` would not pass it.
"""

import json
import random
from copy import copy
from datetime import timedelta
from pathlib import Path
from typing import Any

from django.contrib.auth.hashers import make_password
from django.db import connection, transaction
from django.utils import timezone

from permeability_app.models import (
    Borehole,
    Client,
    Lab,
    Project,
    Report,
    ReportFile,
    Sample,
    TestRequest,
    TestRun,
    User,
)
from permeability_app.workflow import drafts, first_steps, review, scheduling, signing

from .installation import PASSWORD

EXAMPLES = Path(__file__).parents[1] / "tests" / "examples"
SHEETS = {
    case["name"]: case["sheet"]
    for file in EXAMPLES.glob("*.json")
    for case in json.loads(file.read_text("utf-8"))
}
CONSTANT, FALLING, LUGEON = (
    SHEETS[name] for name in ("table-3-constant", "table-3-falling", "table-8-B")
)
SOILS = ("Brown silty sand", "Grey clay with gravel", "ماسهٔ لای‌دار", "Sandy silt", "رس قهوه‌ای")
RUNS_IN_A_PROJECT = 200


class Laboratory:
    def __init__(self) -> None:
        self.random, self.password = random.Random(188), make_password(PASSWORD)
        Lab.objects.create(pk=1, name="Benchmark Laboratory", report_prefix="B")
        self.technician, self.supervisor = (
            self.person("technician"),
            self.person("supervisor", "supervisor"),
        )
        self.project = self._project()
        self.borehole = Borehole.objects.create(project=self.project, name="BH-0", depth=40)
        self.sample = Sample.objects.create(borehole=self.borehole, name="S-0", depth=3)
        self.client = self.person("client", "client", client=self.project.client)
        self.patterns: list[Report] = []
        first_steps.finish()

    def person(self, name: str, role: str = "technician", **more: Any) -> User:
        return User.objects.create(
            username=name, full_name=name, role=role, password=self.password, **more
        )

    def run(
        self, sheet: dict[str, Any] = CONSTANT, submitted: bool = False, by: User | None = None
    ) -> TestRun:
        by = by or self.technician
        run = drafts.create_run(by, self.project, drafts.Draft(sheet, self.borehole, self.sample))
        return review.submit(by, run, run.version) if submitted else run

    def schedule(self, count: int) -> None:
        """Open requests on the latest samples: a third late, and a quarter not assigned."""
        today, samples = timezone.localdate(), Sample.objects.select_related("borehole")
        requests = [
            TestRequest(
                kind="falling_head",
                sample=sample,
                due=today + timedelta(days=place % 15 - 5),
                assignee=self.technician if place % 4 else None,
            )
            for place, sample in enumerate(samples.order_by("-pk")[:count])
        ]
        scheduling.add_requests(self.supervisor, requests)

    def _project(self) -> Project:
        number = Project.objects.count()
        client = Client.objects.get_or_create(name=f"Client {number // 10:03}")[0]
        return Project.objects.create(
            client=client, code=f"J-{number:04}", name=f"Dam {number}", language="en"
        )

    def archive(self, total: int, into: Project | None = None) -> None:
        """Add signed runs up to about `total`. Only those put `into` a project get PDFs."""
        for sheet in () if self.patterns else (CONSTANT, FALLING, CONSTANT, LUGEON):
            run = self.run(sheet, submitted=True)
            self.patterns.append(signing.issue(self.supervisor, run, run.version))
        with transaction.atomic():
            for _project in range(round((total - TestRun.objects.count()) / RUNS_IN_A_PROJECT)):
                self._fill(into or self._project(), with_pdfs=bool(into))
        with connection.cursor() as cursor:
            cursor.execute("VACUUM ANALYZE" if connection.vendor == "postgresql" else "ANALYZE")

    def _fill(self, project: Project, with_pdfs: bool) -> None:
        first, serial = project.boreholes.count() + 1, Report.objects.count()
        holes = [
            Borehole.objects.create(project=project, name=f"BH-{first + n}", depth=40)
            for n in range(10)
        ]
        samples, runs, reports = [], [], []
        for place in range(RUNS_IN_A_PROJECT):
            hole, pattern, serial = holes[place // 20], self.patterns[place % 4], serial + 1
            run, report = copy(pattern.run), copy(pattern)
            run.pk = report.pk = None
            run.project, run.borehole = project, hole
            if run.sample_id:
                run.sample = Sample(
                    borehole=hole,
                    name=f"U{place % 20}",
                    depth=place % 20 * 2,
                    description=self.random.choice(SOILS),
                    client_reference=f"CR{serial:06}",
                )
                run.sample.derive_keys()
                samples.append(run.sample)
            report.run, report.series, report.serial = run, "OLD", serial
            report.number, report.code = f"OLD-{serial:06}", f"{serial:012}"
            report.heading = pattern.heading | {"job_number": project.code, "borehole": hole.name}
            runs.append(run)
            reports.append(report)
        Sample.objects.bulk_create(samples)
        TestRun.objects.bulk_create(runs)
        Report.objects.bulk_create(reports)
        TestRequest.objects.bulk_create(map(self._answered_by, runs))
        entered = TestRun.entered_by.through
        entered.objects.bulk_create(entered(testrun=run, user=self.technician) for run in runs)
        if with_pdfs:
            pdfs = [ReportFile.objects.get(report=each).pdf for each in self.patterns]
            ReportFile.objects.bulk_create(
                ReportFile(report=each, pdf=pdfs[place % 4]) for place, each in enumerate(reports)
            )

    def _answered_by(self, run: TestRun) -> TestRequest:
        """Reported at some time in the last five years."""
        reported_at = timezone.now() - timedelta(days=self.random.uniform(0, 5 * 365))
        return TestRequest(
            **{name: getattr(run, name) for name in ("kind", "project", "borehole", "sample")},
            top=run.top,
            bottom=run.bottom,
            run=run,
            state="reported",
            assignee=self.technician,
            due=reported_at.date() + timedelta(days=self.random.randint(-2, 6)),
            requested_at=reported_at - timedelta(days=self.random.uniform(1, 12)),
            reported_at=reported_at,
        )
