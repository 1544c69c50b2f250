"""HTML to PDF. WeasyPrint is imported on first use: it takes a second, and few commands need it."""

import atexit
import base64
import io
import json
from collections.abc import Mapping
from dataclasses import asdict
from functools import cache
from threading import Lock
from typing import TYPE_CHECKING

from django.conf import settings
from django.template.loader import render_to_string

from ..language import fonts
from ..language.script import uses_persian_digits, writing_in
from ..plots import charts_of
from ..plots.collecting import collecting_afterwards
from ..sheets.problems import Json
from ..sheets.registry import EVERY_KIND
from ..sheets.results import Result
from ..sheets.transcript import Transcript
from .heading import Heading

if TYPE_CHECKING:
    from pydyf import PDF
    from weasyprint import CSS, Document
    from weasyprint.text.fonts import FontConfiguration

# Pango's font map is shared between renders, and is not safe to share between threads.
_typesetting = Lock()


def render_html(sheet: Json, result: Result, heading: Heading, logo: bytes = b"") -> str:
    kind = EVERY_KIND[sheet["kind"]]
    with writing_in(heading.language, heading.digits):
        context = {
            "kind": kind,
            "sheet": Transcript.of(kind.model, sheet, result),
            "result": result,
            "heading": heading,
            "accepted": heading.accepted,
            "charts": charts_of(kind.name, result),
            "logo": base64.b64encode(logo).decode(),
            "persian_digits": uses_persian_digits(),
        }
        return render_to_string(f"kinds/{kind.family}/report.html", context)


def render_pdf(sheet: Json, result: Result, heading: Heading, logo: bytes = b"") -> bytes:
    """A report with a number is for keeping, so it is PDF/A-3 with its data inside."""
    data = {"sheet.json": sheet, "result.json": result, "report.json": asdict(heading)}
    return typeset(render_html(sheet, result, heading, logo), data if heading.number else None)


def typeset(html: str, embedded: Mapping[str, object] | None = None) -> bytes:
    pdf, boxed = _typeset(html, embedded)
    if boxed:  # PDF/A forbids a font's own box for a missing letter, so a real one is printed
        pdf, _boxed = _typeset(html.translate(dict.fromkeys(boxed, "□")), embedded)
    return pdf


def _typeset(html: str, embedded: Mapping[str, object] | None) -> tuple[bytes, set[int]]:
    """Return the PDF, and the code points for which no font was found."""
    from weasyprint import HTML, Attachment
    from weasyprint.urls import URLFetcher

    from .searchable import mend_text, with_whole_letters

    missing: set[int] = set()

    def finish(document: "Document", pdf: "PDF") -> None:
        mend_text(document, pdf)
        missing.update(point for font in document.fonts.values() for point in font.missing)

    # A report embeds its pictures, so it has no reason to open a file or the network.
    fetcher = URLFetcher(allowed_protocols={"data"}, fail_on_errors=True)
    files = [
        Attachment(
            file_obj=io.BytesIO(_as_bytes(content)),
            name=name,
            relationship="Source" if name == "sheet.json" else "Data",
        )
        for name, content in (embedded or {}).items()
    ]
    archival = {"pdf_variant": "pdf/a-3b", "attachments": files} if files else {}
    with _typesetting, collecting_afterwards(delay=0.15):
        stylesheets, font_config = _styles()
        pdf = HTML(string=with_whole_letters(html), url_fetcher=fetcher).write_pdf(
            stylesheets=stylesheets, font_config=font_config, finisher=finish, **archival
        )
    return pdf, missing


def _as_bytes(content: object) -> bytes:
    return (
        content if isinstance(content, bytes) else json.dumps(content, ensure_ascii=False).encode()
    )


@cache
def _styles() -> tuple[list["CSS"], "FontConfiguration"]:
    from weasyprint import CSS
    from weasyprint.text.fonts import FontConfiguration

    faces = (
        ("Report", 400, fonts.REGULAR),
        ("Report", 600, fonts.BOLD),
        ("Report Symbols", 400, fonts.symbol_font()),
    )
    rules = "".join(
        f'@font-face {{font-family: "{name}"; font-weight: {weight}; src: url("{file.as_uri()}")}}'
        for name, weight, file in faces
    )
    rules += "".join(
        (settings.ASSET_DIR / "css" / name).read_text("utf-8")
        for name in (
            "formulas.css",
            "report.css",
            "field-reports.css",
            "job-report.css",
            "labels.css",
            "paper-forms.css",
        )
    )
    font_config = FontConfiguration()
    atexit.register(_styles.cache_clear)  # it cannot delete its folder once Python is shutting down
    return [CSS(string=rules, font_config=font_config)], font_config
