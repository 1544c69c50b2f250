"""The demo's lab, people and projects, made through the same workflow as real ones."""

import io
from collections.abc import Sequence
from datetime import date, timedelta
from typing import Any, TypeVar

from django.db.models import Model
from django.utils import timezone
from PIL import Image, ImageDraw

from ...models import (
    Borehole,
    Calibration,
    Client,
    Instrument,
    Lab,
    Project,
    Record,
    Role,
    Sample,
    Specification,
    Stratum,
    TestRun,
    User,
)
from ...sheets.problems import Json
from ...workflow import compilations, drafts, review, signing
from ...workflow.records import save_record

USERS = {
    "technician": (Role.TECHNICIAN, "Demo technician", "کاردان نمایشی"),
    "supervisor": (Role.SUPERVISOR, "Demo supervisor", "سرپرست نمایشی"),
    "client": (Role.CLIENT, "Demo client", "کارفرمای نمایشی"),
    "other-client": (Role.CLIENT, "Other demo client", "کارفرمای نمایشی دیگر"),
    "admin": (Role.ADMIN, "Demo administrator", "مدیر نمایشی"),
}

Stored = TypeVar("Stored", bound=Record)


def stored(record: Stored, own_rows: Sequence[Model] | None = None) -> Stored:
    save_record(None, record, own_rows)
    return record


def days_ago(days: int) -> date:
    return timezone.localdate() - timedelta(days=days)


def rows(columns: str, *values: tuple[float | str, ...]) -> list[dict[str, str]]:
    """Write a sheet's list from columns such as "time:min volume:L" and a tuple for each row."""
    heads = [column.partition(":")[::2] for column in columns.split()]
    return [
        {name: f"{value} {unit}".strip() for (name, unit), value in zip(heads, row, strict=True)}
        for row in values
    ]


class Builder:
    def __init__(self, site_url: str) -> None:
        self.site_url = site_url
        stored(
            Lab(
                pk=1,
                name="Tarava Demonstration Laboratory",
                name_fa="آزمایشگاه نمایشی تراوا",
                address="Made-up records, for trying the software",
                address_fa="داده‌های ساختگی، برای آشنایی با نرم‌افزار",
                report_prefix="DEMO",
                logo=_logo(),
                is_demo=True,
            )
        )
        water = stored(Client(name="Example Water Authority", address="1 Example Street"))
        roads = stored(Client(name="Example Road Builders", address="2 Example Street"))
        clients = {"client": water, "other-client": roads}
        self.users = {
            name: stored(
                User(
                    username=name,
                    role=role,
                    full_name=en,
                    full_name_fa=fa,
                    client=clients.get(name),
                )
            )
            for name, (role, en, fa) in USERS.items()
        }
        self.dam = stored(
            Project(
                client=water,
                code="DAM-01",
                name="Example Valley Dam",
                location="Left abutment and borrow areas",
                contractor="Example Drilling",
                engineer="Example Consulting",
                language="en",
            ),
            [
                Specification(
                    name="Core clay", limit="1e-7 cm/s", tests="laboratory", words="clay"
                ),
                Specification(name="Grouted rock", limit="3 Lu", top=28),
            ],
        )
        self.canal = stored(
            Project(
                client=water,
                code="103/3",
                name="کانال آبرسانی نمونه",
                location="بازهٔ یکم",
                language="fa",
            )
        )
        self.road = stored(
            Project(client=roads, code="ROAD-07", name="Example Bypass", language="en")
        )

    def borehole(
        self, project: Project, name: str, *layers: tuple[float, str], **more: Any
    ) -> Borehole:
        """Each layer is its base and its description."""
        tops = [0, *(base for base, _description in layers)]
        strata = [
            Stratum(top=top, base=base, description=description)
            for top, (base, description) in zip(tops, layers, strict=False)
        ]
        return stored(Borehole(project=project, name=name, depth=tops[-1], **more), strata)

    def sample(
        self, borehole: Borehole, name: str, depth: float, description: str, **more: Any
    ) -> Sample:
        more |= {
            "sampled_on": days_ago(12),
            "received_on": days_ago(10),
            "sampled_by": "Example Drilling",
        }
        return stored(
            Sample(borehole=borehole, name=name, depth=depth, description=description, **more)
        )

    def run(
        self,
        subject: Sample | Borehole,
        sheet: Json,
        state: str,
        comment: str = "",
        instruments: tuple[Instrument, ...] = (),
    ) -> TestRun:
        """`state` is draft, submitted, returned or signed."""
        technician, supervisor = self.users["technician"], self.users["supervisor"]
        sample, borehole = (
            (subject, subject.borehole) if isinstance(subject, Sample) else (None, subject)
        )
        dated = {**sheet, "tested_on": days_ago(3).isoformat()}
        for instrument in instruments:
            dated = instrument.values | dated
        run = drafts.create_run(
            technician,
            borehole.project,
            drafts.Draft(dated, borehole, sample, {}, frozenset(instruments)),
        )
        if state != "draft":
            run = review.submit(technician, run, run.version)
        if state == "returned":
            run = review.send_back(supervisor, run, run.version, comment)
        if state == "signed":
            run = self.sign(run)
        return run

    def compile(
        self, subject: Sample | Borehole | Project, kind: str, signed: bool = False
    ) -> None:
        technician, run = self.users["technician"], compilations.new_compilation(kind, subject)
        reports = list(compilations.citable(technician, run))
        run = compilations.compile_reports(technician, run, 1, reports, "")
        if signed:
            self.sign(run)

    def sign(self, run: TestRun) -> TestRun:
        return signing.issue(self.users["supervisor"], run, run.version, self.site_url).run

    def instrument(self, type: str, name: str, values: Json, days_left: int = 200) -> Instrument:
        dates = {"done_on": days_ago(365 - days_left), "due_on": days_ago(-days_left)}
        calibration = Calibration(**dates, certificate=f"C-{name}")
        return stored(Instrument(type=type, name=name, values=values), [calibration])


def _logo() -> bytes:
    picture = Image.new("RGBA", (640, 640))
    pen = ImageDraw.Draw(picture)
    pen.rounded_rectangle((0, 0, 639, 639), 120, fill="#0b4a6f")
    pen.polygon([(320, 70), (232, 225), (408, 225)], fill="white")
    pen.ellipse((220, 172, 420, 372), fill="white")
    for row, inset in enumerate((110, 170, 230)):
        pen.rounded_rectangle(
            (inset, 420 + row * 56, 640 - inset, 448 + row * 56), 14, fill="#e0b070"
        )
    buffer = io.BytesIO()
    picture.resize((160, 160), Image.Resampling.LANCZOS).save(buffer, "PNG")
    return buffer.getvalue()
