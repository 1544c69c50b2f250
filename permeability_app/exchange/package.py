"""The client's package: results as XLSX, CSV or AGS, and the reports as a ZIP or one PDF."""

import zipfile
from collections.abc import Iterator
from datetime import date
from typing import Any, NamedTuple

from django.utils.text import slugify
from django.utils.translation import gettext as _

from ..models import ReportFile
from ..models.reported import DescribedResult
from ..reports.analysis_tags import verdict_label
from ..reports.doubt_tags import doubt_label
from ..sheets.ags import scaled
from ..sheets.registry import EVERY_KIND
from ..sheets.results import Infiltration
from ..workflow.guards import enforce
from ..workflow.jobs import CHUNK
from .ags.exporting import ags_bytes
from .selection import Progress, Selection
from .spreadsheets import XLSX, Formatted, Worksheet, csv_bytes, xlsx_bytes
from .whole_job import against_binding, job_pdf

MEDIA_TYPES = {
    "xlsx": XLSX,
    "csv": "text/csv; charset=utf-8",
    "ags": "text/plain",
    "zip": "application/zip",
    "pdf": "application/pdf",
}
PDFS_AT_A_TIME = 20
MOST_AT_ONCE = 300


class Export(NamedTuple):
    selection: Selection
    format: str

    @property
    def file_name(self) -> str:
        stem = slugify(self.selection.project.code.replace("/", "-"), allow_unicode=True)
        return f"{stem or 'project'}.{self.format}"

    @property
    def is_long(self) -> bool:
        """Too long to wait for, so it runs as a job."""
        return (
            self.format in ("zip", "pdf")
            or self.selection.reports().count() > MOST_AT_ONCE
            or (self.format == "ags" and self.selection.samples().count() > 10 * MOST_AT_ONCE)
        )

    def write(self, output: Any, progress: Progress = lambda _done, _total: None) -> None:
        """`output` need only have `write` and `flush`."""
        if self.format == "zip":
            _write_zip(self.selection, output, progress)
        elif self.format == "pdf":
            enforce(against_binding(self.selection))
            pdf = job_pdf(self.selection, progress)
            for start in range(0, len(pdf), CHUNK):
                output.write(pdf[start : start + CHUNK])
        elif self.format == "ags":
            output.write(ags_bytes(self.selection, progress))
        elif self.format == "csv":
            output.write(csv_bytes(_results(self.selection)))
        else:
            output.write(xlsx_bytes([Worksheet(_("Results"), _results(self.selection))]))


def _k(value: float | None, factor: float = 1) -> Formatted | None:
    return None if value is None else Formatted(value * factor, "0.00E+00")


def _or_limit(value: float | None, bound: str, factor: float = 1) -> Formatted | str | None:
    """A limit is text, so that no formula in a spreadsheet takes it for a value."""
    return f"{bound}{value * factor:.2E}" if bound and value else _k(value, factor)


def _what_they_said(other: DescribedResult) -> list[object]:
    median = _("Median of the stages") if other["k_is_median"] else ""
    return [
        other["status"],
        "; ".join(filter(None, [median, other["remarks"]])),
        other["deviations"],
        other["temperature"],
        other["cell"],
        scaled(other["stress"], 1e-3),
    ]


def _rates(rates: Infiltration | None, between: int) -> list[object]:
    """An indicative rate has a column of its own, after any that are about others' results."""
    if not rates:
        return []
    rate = rates["infiltration_rate"]
    drained = _("Yes") if rate else _("No")
    return [_k(rate), *[""] * between, _k(rates["indicative_rate"]), drained]


def _results(selection: Selection) -> Iterator[list[object]]:
    ours, others = selection.ours(), selection.others()
    has_rates = any("infiltration" in line for line in ours)
    about_others = [
        _("Status"),
        _("Remarks"),
        _("Deviations from the method"),
        f"{_('Temperature')} (°C)",
        _("Permeameter"),
        f"{_('Effective stress')} (kPa)",
    ]
    yield [
        _("Borehole"),
        _("Sample"),
        _("Client's reference"),
        f"{_('Top')} (m)",
        f"{_('Base')} (m)",
        _("Test"),
        "k (m/s)",
        "k (cm/s)",
        _("Corrected to 20 °C"),
        f"{_('Lugeon value')} (Lu)",
        _("Lugeon value as reported"),
        _("Date of test"),
        _("Report no."),
        _("Date of issue"),
        _("Reported by others"),
        _("Soil description"),
        _("Specifications"),
        _("Doubts"),
        *([f"{_('Infiltration rate')} (m/s)"] if others or has_rates else []),
        *(about_others if others else []),
        *([f"{_('Indicative rate, not to BRE 365')} (m/s)", _("Drained")] if has_rates else []),
    ]
    doubts = selection.doubts()
    for line in ours:
        kind = EVERY_KIND[line["kind"]]
        yield [
            line["borehole"],
            line["sample"],
            line["client_reference"],
            line["top"],
            line["bottom"],
            str(kind.label),
            _k(line["k"]),
            _k(line["k"], 100),
            _("Yes") if kind.subject == "sample" else _("No"),
            line["lugeon"],
            line["lugeon_reported"],
            line["tested_on"],
            line["number"],
            date.fromisoformat(line["signed_on"]),
            "",
            line["description"],
            "; ".join(
                f"{found['name']}: {verdict_label(found['verdict'])}"
                for found in line["conformity"]
            ),
            doubts.get(line["number"], ""),
            *_rates(line.get("infiltration"), len(about_others) if others else 0),
        ]
    for other in others:
        k, bound = other["k_limit"] or other["k"], other["k_bound"]
        yield [
            other["borehole"],
            other["sample"],
            "",
            other["top"],
            other["bottom"],
            other["label"] if other["family"] == "soakaway" else other["method"] or other["label"],
            _or_limit(k, bound),
            _or_limit(k, bound, 100),
            "",
            None if other["lugeon_bound"] else other["lugeon"],
            other["lugeon_bound"] and f"{other['lugeon_bound']}{other['lugeon']:g}",
            other["tested_on"],
            other["reference"],
            None,
            other["laboratory"] or _("Yes"),
            "",
            "",
            "",
            _or_limit(other["infiltration_rate"], other["infiltration_bound"]),
            *_what_they_said(other),
        ]


def _write_zip(selection: Selection, output: Any, progress: Progress) -> None:
    lines = selection.ours(with_compilations=True)
    index: list[list[Any]] = [
        [
            _("File"),
            _("Test"),
            _("Borehole"),
            _("Sample"),
            f"{_('Top')} (m)",
            _("Date of issue"),
            _("Verification code"),
            "SHA-256",
            _("Doubts"),
        ]
    ]
    with zipfile.ZipFile(output, "w") as archive:  # stored: PDFs are compressed already
        for start in range(0, len(lines), PDFS_AT_A_TIME):
            batch = lines[start : start + PDFS_AT_A_TIME]
            pdfs = dict(
                ReportFile.objects.filter(pk__in=[line["pk"] for line in batch]).values_list(
                    "pk", "pdf"
                )
            )
            for line in batch:
                name, label = f"{line['number']}.pdf", str(EVERY_KIND[line["kind"]].label)
                archive.writestr(name, pdfs[line["pk"]])
                index.append(
                    [
                        name,
                        label,
                        line["borehole"],
                        line["sample"],
                        line["top"],
                        line["signed_on"],
                        line["code"],
                        line["sha256"],
                        doubt_label(line["doubt"]),
                    ]
                )
            progress(start + len(batch), len(lines))
        archive.writestr("index.csv", csv_bytes(index))
