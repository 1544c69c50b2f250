"""A job of twelve samples in the middle of its week, with work at every stage."""

from dataclasses import replace
from datetime import timedelta

from django.utils import timezone

from ...models import Project, Sample, TestRequest
from ...sheets.problems import Json
from ...workflow import bench, drafts, review, scheduling
from ...workflow.records import save_record
from .building import Builder, days_ago, rows, stored

_FALL = "head_start:cm head_end:cm time:s temperature:degC"
_TRIAL = "head:cm volume:mL time:s temperature:degC"

# The borehole, the sample, its depth and soil, how quickly it drains, how far its test has come,
# and the days left until it is due.
_SCHEDULE = (
    ("BH-11", "U1", 1.5, "Firm sandy silt", 0.6, "reported", 1),
    ("BH-11", "U2", 3.0, "Soft clayey silt", 0.25, "reported", 1),
    ("BH-11", "B3", 5.0, "Fine sand", 0.7, "reported", 1),
    ("BH-11", "B4", 7.5, "Medium sand", 1.5, "submitted", 2),
    ("BH-12", "U1", 1.0, "Firm sandy silt", 0.9, "reported", 1),
    ("BH-12", "U2", 2.5, "Soft clayey silt", 0.35, "reported", 1),
    ("BH-12", "B3", 4.5, "Fine sand", 0.5, "reported", 2),
    ("BH-12", "B4", 6.0, "Medium sand", 1.2, "submitted", 2),
    ("BH-13", "U1", 2.0, "Firm sandy silt", 0.8, "in_progress", -1),
    ("BH-13", "U2", 3.5, "Soft clayey silt", 0.3, "requested", -1),
    ("BH-13", "B3", 5.5, "Fine sand", 0.6, "requested", 2),
    ("BH-13", "B4", 8.0, "Medium sand", 1.4, "unassigned", 2),
)


def add_job(demo: Builder) -> None:
    project = stored(
        Project(
            client=demo.dam.client,
            code="LEV-12",
            name="Example River Levee",
            location="East bank",
            language="en",
        )
    )
    layers = ((4, "Soft to firm SILT"), (10, "Medium dense SAND"))
    holes = {name: demo.borehole(project, name, *layers) for name in ("BH-11", "BH-12", "BH-13")}
    for hole, name, depth, soil, pace, stage, days_left in _SCHEDULE:
        is_tube = name.startswith("U")
        sample = demo.sample(
            holes[hole], name, depth, soil, type="undisturbed" if is_tube else "bulk"
        )
        sheet = _falling_head(pace) if is_tube else _constant_head(pace)
        _carry_out(demo, _request(demo, sample, sheet["kind"], stage, days_left), sheet, stage)
    spoilt = demo.sample(holes["BH-13"], "U5", 3.9, "Soft clayey silt", type="undisturbed")
    _request(demo, spoilt, "falling_head", "requested", 2)
    spoilt.unsuitable_reason = (
        "The tube arrived without its seal, and the soil had dried and cracked."
    )
    save_record(demo.users["technician"], spoilt)


def _request(demo: Builder, sample: Sample, kind: str, stage: str, days_left: int) -> TestRequest:
    request = TestRequest(
        sample=sample,
        kind=kind,
        due=days_ago(-days_left),
        assignee=None if stage == "unassigned" else demo.users["technician"],
        requested_at=timezone.now() - timedelta(days=3),
    )
    scheduling.add_requests(demo.users["supervisor"], [request])
    return request


def _carry_out(demo: Builder, request: TestRequest, sheet: Json, stage: str) -> None:
    if stage in ("requested", "unassigned"):
        return
    technician = demo.users["technician"]
    run = bench.start(technician, request)
    if stage == "in_progress":
        sheet = sheet | {"trials": sheet["trials"][:1]}
    typed = replace(
        drafts.Draft.of(run),
        sheet=sheet | {"tested_on": days_ago(1).isoformat()},
        instruments=frozenset(),
    )
    run = drafts.save_draft(technician, run, run.version, typed)
    if stage != "in_progress":
        run = review.submit(technician, run, run.version)
    if stage == "reported":
        demo.sign(run)


def _falling_head(pace: float) -> Json:
    sizes = {"length": "14 cm", "diameter": "10 cm", "standpipe_diameter": "5 mm"}
    trials = [(135, 55, round(seconds / pace), 21) for seconds in (182, 185, 179)]
    return {"kind": "falling_head", **sizes, "trials": rows(_FALL, *trials)}


def _constant_head(pace: float) -> Json:
    flows = ((3.0, 128), (3.5, 151), (4.0, 170), (4.5, 194))
    trials = [(head, round(volume * pace), 120, 20.5) for head, volume in flows]
    sizes = {"length": "12.0 cm", "diameter": "114 mm"}
    return {"kind": "constant_head", **sizes, "trials": rows(_TRIAL, *trials)}
