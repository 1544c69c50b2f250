"""Boreholes, samples and instruments, as the entry page offers them."""

from ..language.numbers import trimmed
from ..language.script import figure, parted
from ..models import Borehole, Instrument, Sample
from ..sheets.instruments import INSTRUMENT_TYPES
from ..sheets.parts import fields_of
from ..workflow.drafts import borehole_values


def as_option(record: Borehole | Sample | Instrument) -> dict[str, object]:
    if isinstance(record, Borehole):
        return {"id": record.pk, "label": record.name, "values": borehole_values(record)}
    if isinstance(record, Instrument):
        values = dict.fromkeys(fields_of(INSTRUMENT_TYPES[record.type].model)) | record.values
        return {"id": record.pk, "label": record.name, "type": record.type, "values": values}
    return {
        "id": record.pk,
        "label": parted([f"\u2068{record.name}\u2069", figure(f"{trimmed(record.depth, 6)} m")]),
        "borehole": record.borehole_id,
        "description": record.description,
        "grading": record.grading,
    }
