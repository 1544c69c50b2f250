"""Which current reports print a record's name, and which of them still print an earlier one."""

from django.db.models import Q, QuerySet

from ..language.script import writing_in
from ..models import Instrument, Lab, Record, Report, Standing, TestRun, User
from ..models.base import LANGUAGES
from ..reports.names import names_of
from ..sheets.problems import Json
from .records import RUNS_THAT_SHOW


def reports_showing(record: Record) -> QuerySet[Report]:
    reports = Report.objects.filter(run__standing=Standing.CURRENT)
    if isinstance(record, User):
        entered = TestRun.entered_by.through.objects.filter(user=record).values("testrun")
        return reports.filter(Q(run__in=entered) | Q(signed_by=record))
    if isinstance(record, Lab):
        return reports
    return reports.filter(**{f"run__{RUNS_THAT_SHOW[type(record)]}": record})


def printed_names(record: Record) -> dict[str, Json]:
    """What a report would print of this record today, by the report's language."""
    printed = {}
    for language, _label in LANGUAGES:
        with writing_in(language):
            if isinstance(record, User):
                printed[language] = {"name": str(record)}
            elif isinstance(record, Instrument):
                printed[language] = {"name": record.name, "description": record.description}
            else:
                printed[language] = names_of(record)
    return printed


def outdated_reports(record: Record) -> list[int]:
    """Their ids. It reads the heading of each report that shows the record, if that was edited."""
    if record.version == 1:
        return []
    printed = printed_names(record)
    rows = reports_showing(record).order_by("pk").values_list("pk", "language", "heading")
    return [
        pk
        for pk, language, heading in rows.iterator()
        if not _prints(heading, record, printed[language])
    ]


def is_outdated(report: Report, record: Record) -> bool:
    return not _prints(report.heading, record, printed_names(record)[report.language])


def _prints(heading: Json, record: Record, names: Json) -> bool:
    if isinstance(record, User):
        return names["name"] in (heading["signer"], *heading["testers"])
    if isinstance(record, Instrument):
        return any(names.items() <= line.items() for line in heading["instruments"])
    return names.items() <= heading.items()
