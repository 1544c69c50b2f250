"""Writing, importing, exporting and checking AGS files."""

import io
from pathlib import Path

from python_ags4 import AGS4

from permeability_app.exchange.ags.importing import read_ags
from permeability_app.exchange.jobs import Upload
from permeability_app.exchange.package import Export
from permeability_app.exchange.selection import Selection
from permeability_app.exchange.tables.layout import Corrections
from permeability_app.models import Project

FILES = Path(__file__).parent / "files" / "ags"


def ags(**groups):
    """Each group is its lines with | between cells: headings, units, then rows."""
    lines = []
    for name, (headings, units, *rows) in groups.items():
        lines += [f"GROUP|{name}", f"HEADING|{headings}", f"UNIT|{units}"]
        lines += [f"DATA|{row}" for row in rows]
    return "\r\n".join('"' + line.replace("|", '","') + '"' for line in lines).encode()


def imported(data, project):
    return Upload("ags", data, Corrections()).apply(None, project)


def news(plan):
    """What a plan adds or changes."""
    return [
        (step.name, step.changes) for step in plan.steps.values() if step.is_new or step.changes
    ]


def another_project(site):
    return Project.objects.create(client=site.client, code="P-2", name="Copy", language="en")


def exported(project, form="ags", user=None, **filters):
    Export(Selection(user, project, filters), form).write(file := io.BytesIO())
    return file.getvalue()


def checker_errors(data, folder):
    (file := folder / "checked.ags").write_bytes(data)
    found = AGS4.check_file(str(file), standard_AGS4_dictionary="4.1.1")
    return {
        rule: errors[:3]
        for rule, errors in found.items()
        if ("Rule" in rule and "FYI" not in rule and "Warning" not in rule) or "Error" in rule
    }


def sample_keys(data):
    names = ("LOCA_ID", "SAMP_TOP", "SAMP_REF", "SAMP_TYPE", "SAMP_ID")
    rows = getattr(read_ags(data).get("SAMP"), "rows", [])
    return sorted(tuple(row[name] for name in names) for row in rows)
