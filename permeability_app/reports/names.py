"""What a report's heading takes from each record, in the language that is active."""

from ..models import Borehole, Client, Lab, Project, Record, Sample
from ..sheets.problems import Json


def names_of(record: Record) -> Json:
    """By the field of `Heading` that prints each."""
    if isinstance(record, Lab):
        return {
            "lab_name": record.shown_name,
            "lab_address": record.shown_address,
            "lab_contact": record.contact,
        }
    if isinstance(record, Client):
        return {"client": record.name, "client_address": record.address}
    if isinstance(record, Project):
        return {
            "job_number": record.code,
            "project": record.name,
            "location": record.location,
            "contractor": record.contractor,
            "engineer": record.engineer,
        }
    if isinstance(record, Borehole):
        return {"borehole": record.name}
    assert isinstance(record, Sample)
    return {
        "sample": record.name,
        "depth": record.depth,
        "base": record.base,
        "sample_type": str(record.get_type_display()),
        "description": record.description,
        "client_reference": record.client_reference,
        "sampled_on": str(record.sampled_on or ""),
        "sampled_by": record.sampled_by,
        "received_on": str(record.received_on or ""),
        "client_supplied": record.client_supplied,
    }
