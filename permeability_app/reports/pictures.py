"""A PDF's pages as pictures, since phones cannot show a PDF inside a page."""

import io
from threading import Lock

PDFIUM = Lock()  # PDFium allows one caller at a time


def page_pictures(pdf: bytes, most: int = 12, scale: float = 2) -> tuple[list[bytes], int]:
    """The first pages as PNG files, and the number of pages."""
    import pypdfium2

    pictures = []
    with PDFIUM, pypdfium2.PdfDocument(pdf) as document:
        for index in range(min(len(document), most)):
            buffer = io.BytesIO()
            document[index].render(scale=scale).to_pil().save(buffer, "PNG", compress_level=3)
            pictures.append(buffer.getvalue())
        return pictures, len(document)
