"""Labels for sample bags and tubes. The QR code of each opens the sample's page."""

from django.db.models import QuerySet
from django.template.loader import render_to_string
from django.utils.translation import gettext_lazy as _

from ..language.script import language_code
from ..models import Sample
from . import rendering
from .codes import qr_uri

STOCKS = {
    "sheet": _("A4 sheets of 21 labels, each 63.5 × 38.1 mm"),
    "roll": _("A label printer, one label of 62 × 38 mm at a time"),
}
ON_A_SHEET = 21
MOST_LABELS = 10 * ON_A_SHEET


def labels_pdf(
    samples: QuerySet[Sample], address: str, stock: str = "sheet", used: int = 0
) -> bytes:
    """`used` is the number of labels that are already gone from the first sheet."""
    samples = samples.select_related("borehole__project").prefetch_related("requests")
    labels: list[dict[str, object] | None] = [None] * used if stock == "sheet" else []
    labels += [_label(sample, address) for sample in samples.order_by("borehole__key", "depth")]
    size = ON_A_SHEET if stock == "sheet" else 1
    pages = [labels[start : start + size] for start in range(0, len(labels), size)]
    context = {"pages": pages, "stock": stock, "language": language_code()}
    return rendering.typeset(render_to_string("reports/labels.html", context))


def _label(sample: Sample, address: str) -> dict[str, object]:
    requests = [request for request in sample.requests.all() if request.is_open]
    return {
        "sample": sample,
        "qr": qr_uri(address + sample.get_absolute_url()),
        "requests": requests,
        "due": min((request.due for request in requests if request.due), default=None),
    }
