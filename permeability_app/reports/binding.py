"""Binding reports into one PDF, each on the blank pages that were typeset to hold its place.

The typesetter thus makes the bookmarks, the links and the page numbers itself.
"""

import io
from collections.abc import Callable, Sequence
from typing import Any

from .pictures import PDFIUM

_STAMP = "/BoundPage"


def page_count(pdf: bytes) -> int:
    import pypdfium2

    with PDFIUM, pypdfium2.PdfDocument(pdf) as document:
        return len(document)


def bind(frame: bytes, reports: Sequence[bytes], on_bound: Callable[[int], None]) -> bytes:
    """The last pages of `frame` are the places, in the order of the reports and of their pages."""
    from pypdf import PdfReader, PdfWriter

    writer = PdfWriter(clone_from=io.BytesIO(frame), keep_initial_header=True)
    places = iter(list(writer.pages)[len(writer.pages) - sum(map(page_count, reports)) :])
    for count, report in enumerate(reports, 1):
        reader = PdfReader(io.BytesIO(report))
        for page in reader.pages:
            _fill(writer, next(places), page)
        writer.reset_translation(reader)  # it is keyed by the reader's id(), which is used again
        on_bound(count)
    writer.write(bound := io.BytesIO())
    return bound.getvalue()


def _fill(writer: Any, place: Any, page: Any) -> None:
    """Only what the page draws is copied. Its seal could not hold in another file."""
    from pypdf.generic import DictionaryObject, NameObject

    stamp = _as_form(writer, place)
    resources = DictionaryObject(page["/Resources"].clone(writer))
    forms: Any = resources.get("/XObject", DictionaryObject()).get_object()
    resources[NameObject("/XObject")] = DictionaryObject({**forms, NameObject(_STAMP): stamp})
    drawing = b"q\n%s\nQ\n%s Do" % (page.get_contents().get_data(), _STAMP.encode())
    place[NameObject("/Resources")] = resources
    place["/Contents"].set_data(drawing)


def _as_form(writer: Any, place: Any) -> Any:
    """What the blank page itself shows: its number, and that it is a copy."""
    from pypdf.generic import DecodedStreamObject, NameObject

    form = DecodedStreamObject()
    form.set_data(place["/Contents"].get_data())
    form.update(
        {
            NameObject("/Type"): NameObject("/XObject"),
            NameObject("/Subtype"): NameObject("/Form"),
            NameObject("/BBox"): place.mediabox,
            NameObject("/Resources"): place.raw_get("/Resources"),
        }
    )
    return writer._add_object(form)
