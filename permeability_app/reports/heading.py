"""The names and dates that a report shows around its numbers. Signing freezes them."""

from dataclasses import dataclass, field

from ..sheets.problems import Json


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
    instruments: list[Json] = field(default_factory=list)
    testers: list[str] = field(default_factory=list)

    printout: bool = False  # drawn from signed reports: neither a draft nor signed itself

    # Empty on a draft.
    number: str = ""
    signer: str = ""
    signed_on: str = ""
    self_signed: bool = False
