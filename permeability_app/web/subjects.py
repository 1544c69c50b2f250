"""Boreholes and samples, as the entry page offers them."""

from ..language.numbers import trimmed
from ..language.script import figure
from ..models import Borehole, Sample
from ..sheets.problems import Json


def as_option(record: Borehole | Sample) -> Json:
    if isinstance(record, Borehole):
        return {"id": record.pk, "label": record.name}
    return {
        "id": record.pk,
        "label": f"\u2068{record.name}\u2069 · {figure(f'{trimmed(record.depth, 6)} m')}",
        "borehole": record.borehole_id,
        "description": record.description,
    }
