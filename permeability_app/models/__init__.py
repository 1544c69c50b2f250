"""The stored records. They change only through `workflow`."""

from .accounts import AccessLink, PasswordFailures, Role, User
from .audit import AuditEntry
from .base import Record
from .instruments import Instrument
from .lab import Lab
from .reports import Report, ReportFile
from .runs import Status, TestRun
from .sites import Borehole, Client, Project, Sample, Stratum

__all__ = [
    "AccessLink",
    "AuditEntry",
    "Borehole",
    "Client",
    "Instrument",
    "Lab",
    "PasswordFailures",
    "Project",
    "Record",
    "Report",
    "ReportFile",
    "Role",
    "Sample",
    "Status",
    "Stratum",
    "TestRun",
    "User",
]
