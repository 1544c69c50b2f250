"""The names and dates that a report shows around its numbers. Signing freezes them."""

from dataclasses import dataclass, field
from typing import NotRequired, TypedDict

from .. import __version__
from ..sheets.problems import Json
from .codes import qr_uri


class InstrumentLine(TypedDict):
    """An instrument as a report lists it, with the calibration that covered the test."""

    type: str
    name: str
    description: str
    certificate: str
    due_on: str


class Conformity(TypedDict):
    """How a test stands against one specification."""

    name: str
    relation: str
    rule: str
    quantity: str
    limit: float  # in Lu or in m/s, as the value is
    value: float | None
    verdict: str
    in_doubt: NotRequired[bool]
    is_outside: NotRequired[bool]


class AttachmentLine(TypedDict):
    name: str
    sha256: str


@dataclass(frozen=True)
class Heading:
    language: str
    digits: str = "persian"

    lab_name: str = ""
    lab_address: str = ""
    lab_contact: str = ""
    client: str = ""
    client_address: str = ""
    job_number: str = ""
    project: str = ""
    location: str = ""
    contractor: str = ""
    engineer: str = ""
    borehole: str = ""
    sample: str = ""
    depth: float | None = None
    base: float | None = None
    sample_type: str = ""
    description: str = ""
    client_reference: str = ""
    sampled_on: str = ""
    sampled_by: str = ""
    received_on: str = ""
    client_supplied: bool = False
    software: str = __version__
    notices: list[str] = field(default_factory=list)
    attachments: list[AttachmentLine] = field(default_factory=list)
    replaces: str = ""
    amendment_reason: str = ""
    changes: list[list[str]] = field(default_factory=list)
    instruments: list[InstrumentLine] = field(default_factory=list)
    conformity: list[Conformity] = field(default_factory=list)
    cited: list[str] = field(default_factory=list)
    testers: list[str] = field(default_factory=list)

    printout: bool = False  # drawn from signed reports: neither a draft nor signed itself

    # Empty on a draft.
    number: str = ""
    signer: str = ""
    signed_on: str = ""
    self_signed: bool = False
    accepted: dict[str, str] = field(default_factory=dict)  # the signer's reason, by doubt's code
    code: str = ""
    verify_url: str = ""  # also empty if the lab has no public address
    log_head: Json = field(default_factory=dict)  # sealed in, so the log so far cannot be redone

    @property
    def qr(self) -> str:
        return qr_uri(f"{self.verify_url}{self.code}/")
