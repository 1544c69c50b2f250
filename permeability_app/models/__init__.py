"""The stored records. They change only through `workflow`."""

from .accounts import AccessLink, Attempts, Role, User
from .attachments import Attachment, AttachmentFile
from .audit import AuditEntry, AuditHead
from .base import Record
from .instruments import Calibration, Instrument
from .jobs import Job, JobChunk, RequestKey
from .lab import Lab
from .layouts import KnownLayout
from .reported import ReportedResult
from .reports import Report, ReportFile, SealKey, Withdrawal
from .requests import RequestState, TestRequest
from .runs import Standing, Status, TestRun
from .sign_off import Approval, Release
from .sites import Borehole, Client, Project, Sample, Stratum
from .specifications import Specification
from .vitals import Vital

__all__ = [
    "AccessLink",
    "Approval",
    "Attachment",
    "AttachmentFile",
    "Attempts",
    "AuditEntry",
    "AuditHead",
    "Borehole",
    "Calibration",
    "Client",
    "Instrument",
    "Job",
    "JobChunk",
    "KnownLayout",
    "Lab",
    "Project",
    "Record",
    "Release",
    "Report",
    "ReportFile",
    "ReportedResult",
    "RequestKey",
    "RequestState",
    "Role",
    "Sample",
    "SealKey",
    "Specification",
    "Standing",
    "Status",
    "Stratum",
    "TestRequest",
    "TestRun",
    "User",
    "Vital",
    "Withdrawal",
]
