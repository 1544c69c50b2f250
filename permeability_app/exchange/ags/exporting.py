"""AGS out: a project's holes, strata, samples and results."""

from django.utils import timezone

from ... import __version__
from ...language.script import writing_in
from ...models import Borehole, Lab, Sample
from ...workflow.access import as_seen_by
from ..selection import Progress, Selection
from .keys import FRAMES, hole_ids, sample_keys, sieve_in_ags
from .reported_out import write_reported
from .results_out import write_report
from .writer import Row, Writer


def ags_bytes(selection: Selection, progress: Progress) -> bytes:
    project, writer = selection.project, Writer()
    # Keys are worked out over the whole project, so that no filter changes one.
    ids = hole_ids(list(project.boreholes.all()))
    keys = sample_keys(list(Sample.objects.filter(borehole__project=project)))

    def keys_of(hole: int, sample: int | None) -> Row:
        return {"LOCA_ID": ids[hole], **(keys[sample]._asdict() if sample else {})}

    with writing_in("en"):
        _write_project(writer, selection)
        for hole in selection.boreholes().order_by("key").prefetch_related("strata"):
            _write_hole(writer, as_seen_by(selection.user, hole), ids[hole.pk])
        for sample in selection.samples().order_by("borehole", "pk"):
            if sample.pk in keys:  # or else it was added a moment ago
                shown = as_seen_by(selection.user, sample)
                _write_sample(writer, shown, keys_of(sample.borehole_id, sample.pk))
        reports = selection.reports().select_related("run")
        total = reports.count()
        for done, report in enumerate(reports.iterator(50)):
            write_report(writer, report, keys_of(report.run.borehole_id or 0, report.run.sample_id))
            progress(done, total)
        for other in selection.reported().iterator(50):
            write_reported(writer, other, keys_of(other.borehole_id, other.sample_id))
    return writer.file()


def _write_project(writer: Writer, selection: Selection) -> None:
    project, lab = selection.project, Lab.current()
    writer.add(
        "PROJ",
        PROJ_ID=project.code,
        PROJ_NAME=project.name,
        PROJ_LOC=project.location,
        PROJ_CLNT=project.client.name,
        PROJ_CONT=project.contractor,
        PROJ_ENG=project.engineer,
    )
    writer.add(
        "TRAN",
        TRAN_ISNO="1",
        TRAN_DATE=timezone.localdate(timezone=lab.zone),
        TRAN_PROD=lab.name or "Tarava",
        TRAN_STAT="Final",
        TRAN_AGS="4.1.1",
        TRAN_RECV=project.client.name,
        TRAN_DLIM="|",
        TRAN_RCON="+",
        TRAN_REM=f"Tarava {__version__}. The signed PDF reports prevail.",
    )


def _write_hole(writer: Writer, hole: Borehole, name: str) -> None:
    position = {
        heading: getattr(hole, attribute)
        for frame in FRAMES
        for attribute, heading in (
            frame.local if getattr(hole, frame.flag) else frame.national
        ).items()
    }
    writer.add(
        "LOCA",
        **position,
        LOCA_ID=name,
        LOCA_REM=hole.remarks,
        LOCA_FDEP=hole.depth,
        LOCA_WTAB="dry" if hole.is_dry else hole.water_table,
    )
    if hole.inclination != 90 or hole.azimuth is not None:
        # Other programs take an inclination of 0 as unknown, and a negative one as downward.
        slope = "HORN_INCL" if hole.inclination > 0 else "HORN_RISE"
        writer.add(
            "HORN",
            LOCA_ID=name,
            HORN_TOP=0.0,
            HORN_BASE=hole.depth or 0.0,
            HORN_ORNT=hole.azimuth,
            **{slope: abs(hole.inclination)},
        )
    for (top, base), stratum in {
        (stratum.top, stratum.base): stratum for stratum in hole.strata.all()
    }.items():
        writer.add(
            "GEOL", LOCA_ID=name, GEOL_TOP=top, GEOL_BASE=base, GEOL_DESC=stratum.description
        )


def _write_sample(writer: Writer, sample: Sample, keys: Row) -> None:
    writer.explain(sample.ags_meanings, "SAMP_TYPE")
    writer.add(
        "SAMP",
        **keys,
        SAMP_BASE=sample.base,
        SAMP_DTIM=sample.sampled_on,
        SAMP_WHO=sample.sampled_by,
        SAMP_DESC=sample.description,
    )
    specimen = {**keys, "SPEC_REF": "1", "SPEC_DPTH": sample.depth}
    if sample.grading:
        writer.add("GRAG", **specimen)
    for size, passing in map(sieve_in_ags, sample.grading):
        writer.add("GRAT", **specimen, GRAT_SIZE=size, GRAT_PERP=passing)
